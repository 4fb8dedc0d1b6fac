package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/ridge"
	"headstart/model/internal/riemann"
)

// Visitor is one person's recordings, which may differ in cap and rate.
type Visitor struct {
	Name       string
	Recordings []Recording
}

// PoolOptions say what to pool.
type PoolOptions struct {
	// Classes are rest and another, or left and right, in that order.
	Classes []Class
	Window  Window // zero is 0.5 to 2.5 s
	// Start is the pooled model to improve on; nil starts from nothing.
	Start *Model
	// Credit is stored with the model, for data that asks for one.
	Credit string
	// HeldOut, if set, is given for each visitor the model pooled from all the others.
	HeldOut func(visitor string, m *Model) error
	// Skipped, if set, hears of each recording that could not be used.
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
	// poolPenalty is the ridge penalty, where a visitor with fullVisit trials or more weighs 1.
	poolPenalty = 1.5
	fullVisit   = 40
	// biasFeature is large, so that the penalty hardly touches the bias.
	biasFeature = 10
	// settledSpread discounts the spread of a pool's rest windows, which include early ones that still
	// hold some of the movement before.
	settledSpread = 0.9
)

// share is what some visitors add to a pool.
type share struct {
	all, rest *ridge.Sums // the windows of both classes, and those of the first
}

func newShare() share {
	return share{ridge.NewSums(riemann.AtlasLen()+1, 1), ridge.NewSums(riemann.AtlasLen()+1, 1)}
}

func (s share) merge(other share, times float64) {
	s.all.Merge(other.all, times)
	s.rest.Merge(other.rest, times)
}

type pooling struct {
	PoolOptions
	header   header
	symmetry riemann.Symmetry
	start    *pooled
}

// Pool fits the default decoder to many people, so that others can play without training, or
// calibrate from it. The model works with any cap that has electrodes near the hand areas.
func Pool(ctx context.Context, visitors []Visitor, opts PoolOptions) (*Model, error) {
	p, err := newPooling(opts)
	if err != nil {
		return nil, err
	}
	total, shares := newShare(), map[string]share{}
	var names []string
	for i, visitor := range visitors {
		one, trials, err := p.learn(ctx, visitor)
		if err != nil {
			return nil, err
		}
		if trials > 0 {
			total.merge(one, 1)
			if names = append(names, visitor.Name); p.HeldOut != nil {
				shares[visitor.Name] = one
			}
		}
		if p.Progress != nil {
			p.Progress(i+1, len(visitors))
		}
	}
	if len(names) == 0 || len(names) == 1 && p.HeldOut != nil {
		return nil, fmt.Errorf("only %d of %d visitors have usable trials of both %s; record more visits, or check the classes",
			len(names), len(visitors), strings.Join(p.header.ClassNames, " and "))
	}
	for i := 0; p.HeldOut != nil && i < len(names); i++ {
		others := newShare()
		others.merge(total, 1)
		others.merge(shares[names[i]], -1)
		m, err := p.solve(others, slices.Delete(slices.Clone(names), i, i+1))
		if err == nil {
			err = p.HeldOut(names[i], m)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.solve(total, names)
}

func newPooling(opts PoolOptions) (*pooling, error) {
	checked, err := Options{Classes: opts.Classes, Window: opts.Window}.withDefaults()
	if err != nil {
		return nil, err
	}
	p := &pooling{PoolOptions: opts, header: header{Kind: pooledKind, DecoderName: DefaultDecoder, Span: checked.Window}}
	for _, class := range opts.Classes {
		p.header.ClassNames = append(p.header.ClassNames, class.Name)
	}
	var reversed bool
	if p.symmetry, reversed = symmetryOf(p.header.ClassNames); p.symmetry == riemann.Unknown || reversed {
		return nil, errors.New("a pooled model has two classes: rest and then another, or left and then right")
	}
	p.start = &pooled{Symmetry: p.symmetry, Weights: make([]float64, riemann.AtlasLen()+1)}
	if opts.Start != nil {
		p.start, err = startingPool(opts.Start, p.symmetry)
	}
	return p, err
}

// learn gives a visitor's share, and the number of trials in it.
func (p *pooling) learn(ctx context.Context, visitor Visitor) (one share, trials int, err error) {
	var sets []*trialSet
	for _, rec := range visitor.Recordings {
		views, err := p.views(ctx, rec)
		switch {
		case ctx.Err() != nil:
			return one, 0, ctx.Err()
		case err == nil:
			sets, trials = append(sets, views...), trials+len(views[0].trials)
		case p.Skipped != nil:
			p.Skipped(rec.Name(), err)
		}
	}
	var windows [2]float64
	for _, set := range sets {
		for _, t := range set.trials {
			windows[t.class] += float64(1 + len(t.extra))
		}
	}
	if windows[0] == 0 || windows[1] == 0 {
		return one, 0, nil
	}
	one = newShare()
	err = inParallel(ctx, 2, func(_ context.Context, class int) error {
		p.addClass([]*ridge.Sums{one.rest, one.all}[class], sets, class, min(1, float64(trials)/fullVisit)/2/windows[class])
		return nil
	})
	one.all.Merge(one.rest, 1)
	return one, trials, err
}

// addClass adds every window of a class, with what the start gets wrong about it as the target.
func (p *pooling) addClass(sums *ridge.Sums, sets []*trialSet, class int, weight float64) {
	var x []float64
	last := riemann.AtlasLen()
	for _, set := range sets {
		atlas := riemann.NewAtlas(set.anchor.montage, p.symmetry)
		for _, t := range set.trials {
			for _, epoch := range t.windows() {
				if t.class == class {
					x = append(atlas.Carry(x[:0], epoch), biasFeature)
					sums.Add(x, weight, float64(2*class-1)-floats.Dot(x[:last], p.start.Weights[:last])-p.start.Weights[last])
				}
			}
		}
	}
}

// views cuts a recording's trials with all its electrodes, and then with those of each cap.
func (p *pooling) views(ctx context.Context, rec Recording) ([]*trialSet, error) {
	layout := rec.Layout()
	caps := [][]string{layout.names(EEG)}
	for _, names := range poolCaps {
		there := slices.DeleteFunc(strings.Fields(names), func(name string) bool { return layout.index(name, EEG) < 0 })
		if 4*len(there) >= 3*len(strings.Fields(names)) && len(there) < len(caps[0]) {
			caps = append(caps, there)
		}
	}
	sets := make([]*trialSet, len(caps))
	errs := make([]error, len(caps))
	err := inParallel(ctx, len(caps), func(ctx context.Context, i int) error {
		opts := Options{Classes: p.Classes, Window: p.Window, Channels: caps[i], FromScratch: true}
		if sets[i], errs[i] = cutTrials(ctx, []Recording{rec}, opts, nil); errs[i] == nil {
			errs[i] = p.start.suits(sets[i].input())
		}
		if errs[i] != nil {
			sets[i] = nil
		}
		return nil
	})
	if err == nil {
		err = errs[0]
	}
	return slices.DeleteFunc(sets, func(s *trialSet) bool { return s == nil }), err
}

func (p *pooling) solve(s share, names []string) (*Model, error) {
	fitted, err := s.all.Solve(poolPenalty)
	if err != nil {
		return nil, err
	}
	weights, last := fitted[0], riemann.AtlasLen()
	floats.Add(weights[:last], p.start.Weights[:last])
	weights[last] += p.start.Weights[last] / biasFeature

	bias := make([]float64, last+1)
	bias[last] = 1.0 / biasFeature
	count := s.rest.Product(bias, bias)
	mean := s.rest.Product(weights, bias) / count
	spread := settledSpread * math.Sqrt(max(0, s.rest.Product(weights, weights)/count-mean*mean))

	weights[last] *= biasFeature
	for i, w := range weights {
		weights[i] = math.Round(w*1e6) / 1e6 // keeps the file short, and the same on every processor
	}
	return &Model{header: p.header, engine: &pooled{
		Visitors: names, Credit: strings.TrimSpace(p.Credit + " " + p.start.Credit), Symmetry: p.symmetry, Weights: weights,
		Switch: restScores{Mean: math.Round(logOdds*mean*1e4) / 1e4, Spread: max(math.Round(logOdds*spread*1e4)/1e4, leastSpread)},
	}}, nil
}
