package onset

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/internal/stats"
	"headstart/model/internal/mixture"
)

// The thesis's search, and its decision rule. Half of the features are for preparation and half
// for execution, so their number is even.
const (
	leastComponents = 2
	mostComponents  = 8
	mostGMMFeatures = 10
	runToFire       = 4
)

// gmm is the weakly supervised mixture of Awwad Shiekh Hasan and Gan, as the thesis on
// Flip-that-Bucket replicated it. Labels choose the features and name the components, but EM never sees them.
type gmm struct {
	Features []int           `json:"features"`
	Centres  []float64       `json:"centres"`
	Spreads  []float64       `json:"spreads"`
	Mixture  mixture.Mixture `json:"mixture"`
	// Baseline and Moving are the share of each class's windows that fell to each component.
	Baseline  []float64 `json:"baseline"`
	Moving    []float64 `json:"moving"`
	Certainty float64   `json:"certainty"` // below which a window takes the class of the one before
}

type gmmSize struct{ features, components int }

func fitGMM(ctx context.Context, d *Data, step func()) (*gmm, error) {
	var sizes []gmmSize
	for features := 2; features <= mostGMMFeatures; features += 2 {
		for components := leastComponents; components <= mostComponents; components++ {
			sizes = append(sizes, gmmSize{features, components})
		}
	}
	epochs, goodChannel := cleanEpochs(d)
	correct := make([]float64, len(sizes))
	err := epochs.eachFold(ctx, paperFolds, func(train *Data, test []row) error {
		defer step()
		ranked := rankFeatures(d.setup, train.rows, goodChannel, mostGMMFeatures)
		var set *gmmSet
		for i, size := range sizes {
			if size.components == leastComponents {
				set = newGMMSet(train.rows, ranked[:min(size.features, len(ranked))])
			}
			// A mixture that cannot be fitted scores nothing.
			if fold, err := set.fit(size.components); err == nil {
				correct[i] += fold.countCorrect(test)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	best := sizes[floats.MaxIdx(correct)]
	return newGMMSet(epochs.rows, rankFeatures(d.setup, epochs.rows, goodChannel, best.features)).fit(best.components)
}

// cleanEpochs keeps the windows within 4 s before and 2 s after each onset, and then finds the
// channels and drops the trials whose power lies more than two deviations from the mean.
func cleanEpochs(d *Data) (epochs *Data, goodChannel func(int) bool) {
	const before, after = 4, 2
	rows := d.usable(func(r row) bool { return r.lead <= before-d.setup.Seconds() || r.since <= after })
	bands := len(d.setup.bands())
	powerBy := func(groups int, group func(r row, channel int) int) []float64 {
		powers, counts := make([]float64, groups), make([]float64, groups)
		for _, r := range rows {
			for feature, power := range r.Values {
				if !d.setup.variant.linear {
					power = math.Exp(power)
				}
				if g := group(r, feature/bands); g >= 0 {
					powers[g] += power
					counts[g]++
				}
			}
		}
		floats.Div(powers, counts)
		return powers
	}
	goodChannel = typical(powerBy(len(d.setup.Channels), func(_ row, channel int) int { return channel }))
	goodTrial := typical(powerBy(len(d.onsets), func(r row, channel int) int {
		if !goodChannel(channel) {
			return -1
		}
		return r.trial
	}))
	rows = slices.DeleteFunc(rows, func(r row) bool { return !goodTrial(r.trial) })
	return &Data{setup: d.setup, rows: rows, onsets: d.onsets}, goodChannel
}

// typical tells which of the powers lie within two deviations of their mean. NaN is no power.
func typical(powers []float64) func(int) bool {
	centre, spread := stat.MeanStdDev(slices.DeleteFunc(slices.Clone(powers), math.IsNaN), nil)
	return func(i int) bool { return !(math.Abs(powers[i]-centre) > 2*spread) }
}

// gmmSet is training data with one choice of features, for mixtures of any size.
type gmmSet struct {
	blank  gmm
	rows   []row
	points mixture.Points
	counts [2]float64 // of baseline and moving rows
}

func newGMMSet(rows []row, features []int) *gmmSet {
	set := &gmmSet{blank: gmm{Features: features}, rows: rows}
	if len(rows) < 2 || len(features) == 0 {
		return set
	}
	column := make([]float64, len(rows))
	for _, feature := range features {
		for i, r := range rows {
			column[i] = r.Values[feature]
		}
		centre, spread := stat.MeanStdDev(column, nil)
		set.blank.Centres = append(set.blank.Centres, centre)
		set.blank.Spreads = append(set.blank.Spreads, max(spread, 1e-6))
	}
	for _, r := range rows {
		set.counts[min(r.phase, 1)]++
	}
	set.points = mixture.NewPoints(tabulate(rows, func(values []float64) []float64 { return set.blank.point(nil, values) }))
	return set
}

func (set *gmmSet) fit(components int) (*gmm, error) {
	if set.counts[0] == 0 || set.counts[1] == 0 {
		return nil, errPhases
	}
	g := set.blank
	fitted, shares, err := set.points.Fit(components, 1)
	if err != nil {
		return nil, fmt.Errorf("%w; record more movements", err)
	}
	g.Mixture = fitted
	g.Baseline, g.Moving = make([]float64, components), make([]float64, components)
	for i, r := range set.rows {
		if k := floats.MaxIdx(shares[i]); r.phase == baseline {
			g.Baseline[k] += 1 / set.counts[0]
		} else {
			g.Moving[k] += 1 / set.counts[1]
		}
	}
	certainties := make([]float64, len(shares))
	for i, posterior := range shares {
		certainties[i] = math.Abs(floats.Dot(g.Moving, posterior) - floats.Dot(g.Baseline, posterior))
	}
	g.Certainty = stats.Median(certainties) - stat.StdDev(certainties, nil)
	return &g, nil
}

func (g *gmm) point(dst, values []float64) []float64 {
	dst = pick(dst, values, g.Features)
	floats.Sub(dst, g.Centres)
	floats.Div(dst, g.Spreads)
	return dst
}

func (g *gmm) read(values []float64, w *workspace) reading {
	posterior := w.classes[:len(g.Moving)]
	g.Mixture.Posterior(posterior, g.point(w.features[:0], values))
	moving, resting := floats.Dot(g.Moving, posterior), floats.Dot(g.Baseline, posterior)
	r := reading{unsure: !(math.Abs(moving-resting) > g.Certainty)}
	if moving+resting > 0 {
		r.score = logOdds(moving / (moving + resting))
	}
	if moving > resting {
		r.phase = execution // standing for all three phases of a movement
	}
	return r
}

func (g *gmm) countCorrect(rows []row) float64 {
	var s Switch
	correct := 0.0
	for _, r := range rows {
		if recent := s.remember(g.read(r.Values, &s.workspace)); (recent[len(recent)-1] == baseline) == (r.phase == baseline) {
			correct++
		}
	}
	return correct
}

func (g *gmm) respond(s *Switch, r reading, _ float64) Output {
	resting, moving, rested := 0, 0, false
	for _, p := range s.remember(r) {
		if p == baseline {
			resting, moving = resting+1, 0
			rested = rested || resting >= runToFire
			continue
		}
		resting = 0
		if rested {
			moving++
		}
	}
	return Output{P: logistic(r.score), Evidence: float64(moving) / runToFire}
}

func (g *gmm) fits(s Setup) bool {
	n, k := len(g.Features), len(g.Mixture.Components)
	return s.hasFeatures(g.Features) && n <= mostGMMFeatures && k <= mostComponents && g.Mixture.Check() == nil &&
		g.Mixture.Dimensions == n && len(g.Centres) == n && len(g.Spreads) == n && slices.Min(g.Spreads) > 0 &&
		len(g.Baseline) == k && len(g.Moving) == k
}

func (g *gmm) describe(s Setup) string {
	return fmt.Sprintf("K = %d, N = %d, certainty threshold %.3f; %s",
		len(g.Moving), len(g.Features), g.Certainty, s.nameSelection(g.Features))
}
