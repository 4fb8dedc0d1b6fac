// Package pool fits the default decoder to many people at once, on an atlas that suits any cap.
package pool

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"headstart/internal/parallel"
	"headstart/model/internal/cued"
	"headstart/model/internal/modelfile"
	"headstart/model/internal/ridge"
	"headstart/model/internal/riemann"
	"headstart/model/internal/signal"
)

// Visitor mirrors model.Visitor.
type Visitor struct {
	Name       string
	Recordings []signal.Recording
	Idle       bool
}

// Options are model.PoolOptions, checked.
type Options struct {
	Task     cued.Options // the classes, the window and the start
	Credit   string
	HeldOut  func(visitor string, m modelfile.Model) error
	Skipped  func(recording string, why error)
	Progress func(done, total int)
}

// poolCaps are the electrodes of the caps that a pooled model should work with. Every recording is
// also learned from as if it had been made with each: the Pong report's fifteen, the Porti, the
// Mobita, the Cyton without and with Daisy, and the three of Graz.
var poolCaps = []string{
	"FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4 CP3 CP1 CPz CP2 CP4",
	"Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 POz",
	"Fp1 Fp2 F3 Fz F4 FC5 FC1 FC2 FC6 T9 C3 Cz C4 T10 CP1 CP2 P3 Pz P4 P7 POz P8",
	"Fp1 Fp2 C3 C4 P7 P8 O1 O2",
	"Fp1 Fp2 C3 C4 P7 P8 O1 O2 F7 F8 F3 F4 T7 T8 P3 P4",
	"C3 Cz C4",
}

const (
	fullVisit = 40 // trials
	// biasFeature is large, so that the penalty hardly touches the bias.
	biasFeature = 10
	// settledSpread discounts the spread of a pool's rest windows, which include early ones that still
	// hold some of the movement before.
	settledSpread = 0.9
	// unitSpread is that of the log-odds at rest, for weights of length 1. It is within a tenth for caps of 2 to 20 electrodes.
	unitSpread = 1.8
)

// share is what some visitors add to a pool.
type share struct {
	all, rest *ridge.Sums // the windows of both classes, and those of the first
}

func (p *pooling) newShare() share {
	return share{ridge.NewSums(len(p.start.Weights), 1), ridge.NewSums(len(p.start.Weights), 1)}
}

func (s share) merge(other share, times float64) {
	s.all.Merge(other.all, times)
	s.rest.Merge(other.rest, times)
}

type pooling struct {
	Options
	header   signal.Header
	symmetry riemann.Symmetry
	start    *cued.Pooled
	seen     map[string][]string // each visitor's fingerprints
}

// Fit pools the visitors. Those of one name are held out together.
func Fit(ctx context.Context, visitors []Visitor, opts Options) (*modelfile.Model, error) {
	p, err := newPooling(opts)
	if err != nil {
		return nil, err
	}
	if p.symmetry != riemann.Same && slices.ContainsFunc(visitors, func(v Visitor) bool { return v.Idle }) {
		return nil, errors.New("people who only rest teach nothing about left and right; leave them out")
	}
	total, shares := p.newShare(), map[string][]share{}
	var names, movers []string
	for i, visitor := range visitors {
		one, trials, err := p.learn(ctx, visitor)
		if err != nil {
			return nil, err
		}
		if trials > 0 {
			total.merge(one, 1)
			if !slices.Contains(names, visitor.Name) {
				names = append(names, visitor.Name)
			}
			if !visitor.Idle {
				movers = append(movers, visitor.Name)
			}
			if p.HeldOut != nil {
				shares[visitor.Name] = append(shares[visitor.Name], one)
			}
		}
		if p.Progress != nil {
			p.Progress(i+1, len(visitors))
		}
	}
	if len(movers) == 0 || len(movers) == 1 && p.HeldOut != nil {
		return nil, fmt.Errorf("only %d of %d visitors have usable trials of both %s; record more visits, or check the classes",
			len(movers), len(visitors), strings.Join(p.header.Classes, " and "))
	}
	for i := 0; p.HeldOut != nil && i < len(names); i++ {
		others := p.newShare()
		others.merge(total, 1)
		for _, own := range shares[names[i]] {
			others.merge(own, -1)
		}
		m, err := p.solve(others, slices.Delete(slices.Clone(names), i, i+1))
		if err == nil {
			err = p.HeldOut(names[i], *m)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.solve(total, names)
}

func newPooling(opts Options) (*pooling, error) {
	p := &pooling{Options: opts, header: opts.Task.Header, seen: map[string][]string{}}
	var reversed bool
	p.symmetry, reversed = cued.SymmetryOf(p.header.Classes)
	if p.symmetry == riemann.Unknown || reversed {
		return nil, errors.New("a pooled model has two classes: rest and then another, or left and then right")
	}
	p.header.Narrow = p.symmetry == riemann.Same
	p.start = &cued.Pooled{Symmetry: p.symmetry, Weights: make([]float64, riemann.AtlasLen(p.header.Input())+1)}
	if opts.Task.Start != nil {
		start, err := cued.StartingPool(opts.Task.Start, p.symmetry)
		if err != nil {
			return nil, err
		}
		p.start, p.header.Narrow = start.Pooled, start.Narrow
	}
	p.Task.Header = p.header
	p.header.Kind = signal.Pooled
	return p, nil
}

// learn gives a visitor's share, and the number of trials in it.
func (p *pooling) learn(ctx context.Context, visitor Visitor) (one share, trials int, err error) {
	var sets []*cued.Training
	for _, rec := range visitor.Recordings {
		views, err := p.views(ctx, rec, visitor.Idle)
		switch {
		case ctx.Err() != nil:
			return one, 0, ctx.Err()
		case err == nil:
			sets, trials = append(sets, views...), trials+len(views[0].Trials)
			p.seen[visitor.Name] = append(p.seen[visitor.Name], signal.Fingerprint(rec))
		case p.Skipped != nil:
			p.Skipped(rec.Name, err)
		}
	}
	var windows [2]float64
	for _, set := range sets {
		for _, t := range set.Trials {
			windows[t.Class] += float64(1 + len(t.Extra))
		}
	}
	if windows[0] == 0 || windows[1] == 0 && !visitor.Idle {
		return one, 0, nil
	}
	weight := min(1, float64(trials)/fullVisit)
	if visitor.Idle {
		weight *= idleWeight
	}
	one = p.newShare()
	err = parallel.Each(ctx, 2, func(_ context.Context, class int) error {
		for _, set := range sets {
			p.addClass([]*ridge.Sums{one.rest, one.all}[class], set, class, weight/2/windows[class])
		}
		return nil
	})
	one.all.Merge(one.rest, 1)
	return one, trials, err
}

// addClass adds every window of a class, with what the start gets wrong about it as the target. A switch finds each
// person's resting level for itself, so its windows are measured from their recording's rest, and it needs no bias.
func (p *pooling) addClass(sums *ridge.Sums, set *cued.Training, class int, weight float64) {
	montage := riemann.Choose(set.Input())
	atlas := riemann.NewAtlas(montage, p.symmetry)
	last := len(p.start.Weights) - 1
	origin, bias, target := make([]float64, montage.Len()), float64(biasFeature), float64(2*class-1)-p.start.Weights[last]
	if p.header.Narrow {
		rests := windowsOf(set, 0)
		if len(rests) == 0 {
			return
		}
		for _, epoch := range rests {
			floats.AddScaled(origin, 1/float64(len(rests)), epoch)
		}
		bias, target = 0, float64(2*class)
	}
	var x []float64
	moved := make([]float64, len(origin))
	for _, epoch := range windowsOf(set, class) {
		x = append(atlas.Carry(x[:0], floats.SubTo(moved, epoch, origin)), bias)
		sums.Add(x, weight, target-floats.Dot(x[:last], p.start.Weights[:last]))
	}
}

func windowsOf(set *cued.Training, class int) (windows [][]float64) {
	for _, t := range set.Trials {
		if t.Class == class {
			windows = append(windows, t.Windows()...)
		}
	}
	return windows
}

// views cuts a recording's trials with all its electrodes, and then with those of each cap.
func (p *pooling) views(ctx context.Context, rec signal.Recording, idle bool) (sets []*cued.Training, err error) {
	layout, labels := rec.Layout, p.Task.Labels
	if idle {
		labels = labels[:1]
		if rec, err = withRestCues(rec, labels[0][0]); err != nil {
			return nil, err
		}
	}
	caps := [][]string{layout.Names(signal.EEG)}
	for _, names := range poolCaps {
		there := slices.DeleteFunc(strings.Fields(names), func(name string) bool { return layout.Index(name, signal.EEG) < 0 })
		if 4*len(there) >= 3*len(strings.Fields(names)) && len(there) < len(caps[0]) {
			caps = append(caps, there)
		}
	}
	sets = make([]*cued.Training, len(caps))
	errs := make([]error, len(caps))
	err = parallel.Each(ctx, len(caps), func(ctx context.Context, i int) error {
		opts := cued.Options{Header: p.Task.Header, Labels: labels, Channels: caps[i], Pooling: true}
		sets[i], errs[i] = cued.Cut(ctx, []signal.Recording{rec}, opts, nil)
		if errs[i] == nil {
			errs[i] = p.start.Suits(sets[i].Input())
		}
		if errs[i] != nil {
			sets[i] = nil
		}
		return nil
	})
	if err == nil {
		err = errs[0]
	}
	return slices.DeleteFunc(sets, func(s *cued.Training) bool { return s == nil }), err
}

func (p *pooling) solve(s share, names []string) (*modelfile.Model, error) {
	fitted, err := s.all.Solve(p.penalty())
	if err != nil {
		return nil, err
	}
	weights, last := fitted[0], len(p.start.Weights)-1
	floats.Add(weights[:last], p.start.Weights[:last])
	weights[last] += p.start.Weights[last] / biasFeature

	rest := p.restScores(s, weights)
	weights[last] *= biasFeature
	for i, w := range weights {
		weights[i] = math.Round(w*1e6) / 1e6 // keeps the file short, and the same on every processor
	}
	seen := slices.Clone(p.start.Seen)
	for _, name := range names {
		seen = append(seen, p.seen[name]...)
	}
	return &modelfile.Model{Header: p.header, Engine: &cued.Pooled{
		Visitors: names, Credit: strings.TrimSpace(p.Credit + " " + p.start.Credit), Symmetry: p.symmetry, Weights: weights,
		Switch: rest, Seen: slices.DeleteFunc(seen, func(fingerprint string) bool { return fingerprint == "" }),
	}}, nil
}

func (p *pooling) restScores(s share, weights []float64) cued.RestScores {
	if p.header.Narrow {
		return cued.RestScores{Spread: unitSpread, ByRate: true}
	}
	bias := make([]float64, len(weights))
	bias[len(bias)-1] = 1.0 / biasFeature
	count := s.rest.Product(bias, bias)
	mean := s.rest.Product(weights, bias) / count
	spread := settledSpread * math.Sqrt(max(0, s.rest.Product(weights, weights)/count-mean*mean))
	rounded := func(score float64) float64 { return math.Round(cued.LogOdds*score*1e4) / 1e4 }
	return cued.RestScores{Mean: rounded(mean), Spread: max(rounded(spread), cued.LeastSpread)}
}

// penalty is the ridge penalty, where a visitor with fullVisit trials or more weighs 1. More bands need more.
func (p *pooling) penalty() float64 {
	if p.header.Narrow {
		return 3
	}
	return 1.5
}
