package onset

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/internal/stats"
)

const (
	predictorFolds = 5
	temporalRidge  = 0.1
	powerRidge     = 1
	// artefactSwing is in robust deviations of a channel's own swings at rest.
	artefactSwing = 10
)

// readiness is the default detector: a filter matched to the player's readiness potential, plus
// one matched to their desynchronisation, each weighted by how well it does on unseen trials.
type readiness struct {
	projection            // in deviations of its output at rest
	Limits     swingLimit `json:"limits"`
	Threshold  float64    `json:"threshold"`
	SlowShare  float64    `json:"slow_share"`
}

// swing is how far a channel's slow potential has moved: the last 1/4 s against 1 to 2 s ago.
func swing(values []float64, channel, width int) float64 {
	at := func(lag int) float64 { return values[lag*width+channel] }
	return (at(0) + at(1) - at(slowLags-2) - at(slowLags-1)) / 2
}

func swings(width int) func(values []float64) []float64 {
	return func(values []float64) []float64 {
		all := make([]float64, width)
		for c := range all {
			all[c] = swing(values, c, width)
		}
		return all
	}
}

// swingLimit is each channel's largest believable swing; 0 is no limit.
type swingLimit []float64

func fitSwingLimit(s Setup, rows []row) swingLimit {
	limits, sizes := make(swingLimit, len(s.Channels)), make([]float64, len(rows))
	eyes := s.eyes()
	for c := range limits {
		for i, r := range rows {
			sizes[i] = math.Abs(swing(r.Values, c, len(limits)))
		}
		limits[c] = artefactSwing * deviationsPerMedian * stats.Median(sizes)
		if slices.Contains(eyes, c) {
			limits[c] *= 10 // blinks are regressed out, and must not blind the detector
		}
	}
	return limits
}

// deviationsPerMedian turns a normal variable's median absolute value into its deviation.
const deviationsPerMedian = 1.4826

func (l swingLimit) exceeded(values []float64) bool {
	for c, limit := range l {
		if limit > 1e-12 && math.Abs(swing(values, c, len(l))) > limit {
			return true
		}
	}
	return false
}

func fitReadiness(ctx context.Context, d *Data) (*readiness, error) {
	_, idle, err := d.contrast(always)
	if err != nil {
		return nil, err
	}
	limits := fitSwingLimit(d.setup, idle)
	clean := func(r row) bool { return !limits.exceeded(r.Values) }

	var unseen []row // each holds the outputs of the two filters
	err = d.eachFold(ctx, predictorFolds, func(train *Data, test []row) error {
		// A fold may fail for want of rest, which the fit to all the data will report.
		if slow, power, err := fitFilters(train, clean); err == nil {
			for _, r := range (&Data{rows: test}).usable(clean) {
				r.Values = []float64{slow.of(r.Values), power.of(r.Values)}
				unseen = append(unseen, r)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	slow, power, err := fitFilters(d, clean)
	if err != nil {
		return nil, err
	}
	blend := blendOf(&Data{rows: unseen, onsets: d.onsets})
	fitted := &readiness{projection: blend, SlowShare: blend.Weights[0] / floats.Sum(blend.Weights)}
	lowerThreshold(fitted, &fitted.Threshold, 20, readAll(fitted, unseen), d.setup)

	weights := floats.ScaleTo(slow.Weights, blend.Weights[0], slow.Weights)
	floats.AddScaled(weights, blend.Weights[1], power.Weights)
	fitted.projection = projection{Weights: weights, Bias: blend.of([]float64{slow.Bias, power.Bias})}
	fitted.Limits = limits
	return fitted, nil
}

// blendOf weights the two filters by how far each sets imminent movements apart from rest.
func blendOf(outputs *Data) projection {
	const leastSeparation = 0.01
	usual := []float64{1, 0.5} // in deviations
	weights := slices.Clone(usual)
	imminent, idle, err := outputs.contrast(always)
	if err != nil {
		return projection{Weights: weights}
	}
	for i := range weights {
		alone := make([]float64, len(weights))
		alone[i] = 1
		p := standardised(alone, idle)
		weights[i] = p.Weights[i] * max(towards(usual[i], mean(p.ofAll(imminent)), len(outputs.onsets)), leastSeparation)
	}
	if blend := standardised(weights, idle); floats.Sum(blend.Weights) > 0 {
		return blend
	}
	return projection{Weights: usual}
}

func fitFilters(d *Data, clean func(row) bool) (slow, power projection, err error) {
	imminent, idle, err := d.contrast(clean)
	if err != nil {
		return slow, power, err
	}
	slow, err = fitSlowFilter(d.setup, imminent, idle, len(d.onsets))
	if err != nil {
		return slow, power, err
	}
	power, err = fitPowerFilter(d.setup, imminent, idle, len(d.onsets))
	return slow, power, err
}

// fitSlowFilter learns where the potential shows, with its sign, and then its course in time.
// One after the other they take channels + lags weights, where together they would take the product.
func fitSlowFilter(s Setup, imminent, idle []row, trials int) (projection, error) {
	width := len(s.Channels)
	rest := tabulate(idle, swings(width))
	field, err := s.likelyField(difference(tabulate(imminent, swings(width)), rest), rest, trials)
	if err != nil {
		return projection{}, err
	}
	eyes := fitEyeRegression(rest, s.eyes())
	cleanSwings := func(values []float64) []float64 { return eyes.clean(swings(width)(values)) }
	noise := tabulate(idle, cleanSwings)
	// Slow potentials give about one independent observation a second.
	ridge := 2 * float64(width) / (float64(width) + float64(len(idle))*s.stepSeconds())
	spatial, err := matchedFilter(eyes.clean(field), noise, ridge)
	if err != nil {
		return projection{}, err
	}
	spatial = eyes.fold(spatial)

	course := func(values []float64) []float64 {
		lags := make([]float64, slowLags)
		for lag := range lags {
			lags[lag] = floats.Dot(spatial, values[lag*width:][:width])
		}
		return lags
	}
	noise = tabulate(idle, course)
	pattern := difference(tabulate(imminent, course), noise)
	for lag, usual := range usualCourse() {
		pattern[lag] = towards(usual*floats.Dot(spatial, field), pattern[lag], trials)
	}
	temporal, err := matchedFilter(pattern, noise, temporalRidge)
	if err != nil {
		return projection{}, err
	}
	weights := make([]float64, s.frameSize())
	for lag, weight := range temporal {
		floats.ScaleTo(weights[lag*width:][:width], weight, spatial)
	}
	return standardised(weights, idle), nil
}

// fitPowerFilter looks only for a loss of power, away from the rim: muscles add power.
func fitPowerFilter(s Setup, imminent, idle []row, trials int) (projection, error) {
	width := len(s.Channels)
	channels := s.where(func(name string) bool { return !nearEyes(name) && !onRim(name) })
	if len(channels) == 0 {
		channels = s.where(func(string) bool { return true })
	}
	var features []int
	for b := range s.bands() {
		for _, c := range channels {
			features = append(features, (slowLags+b)*width+c)
		}
	}
	chosen := func(values []float64) []float64 { return pick(nil, values, features) }
	noise := tabulate(idle, chosen)
	pattern := difference(tabulate(imminent, chosen), noise)
	for i, change := range pattern {
		pattern[i] = min(towards(s.usualDesync(features[i]%width), change, trials), 0)
	}
	filter, err := matchedFilter(pattern, noise, powerRidge)
	if err != nil {
		return projection{}, err
	}
	weights := make([]float64, s.frameSize())
	for i, feature := range features {
		weights[feature] = filter[i]
	}
	return standardised(weights, idle), nil
}

func (r *readiness) read(values []float64, _ *workspace) reading {
	return reading{score: r.of(values), artefact: r.Limits.exceeded(values)}
}

func (r *readiness) respond(_ *Switch, read reading, strictness float64) Output {
	threshold := r.Threshold * strictness
	return Output{P: logistic(2 * (read.score - threshold)), Evidence: read.score / threshold}
}

func (r *readiness) fits(s Setup) bool {
	return len(r.Weights) == s.frameSize() && len(r.Limits) == len(s.Channels) && r.Threshold > 0
}

func (r *readiness) describe(Setup) string {
	return fmt.Sprintf("%.0f %% readiness potential and %.0f %% desynchronisation, firing at %.1f deviations of rest",
		100*r.SlowShare, 100*(1-r.SlowShare), r.Threshold)
}
