package onset

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/discriminant"
)

const (
	timePoints  = 16 // in half a second, enough for 15 Hz
	linearGamma = 0.5
	// mostIdleWindows bounds the cost of a fit; neighbouring windows overlap anyway.
	mostIdleWindows = 200
	// A stream has no rounds, so the sum starts anew after this many negative outputs in a row.
	negativesToRestart = 8
)

// linearFront gives 0.2–15 Hz samples by time and then channel, and after them 5–30 Hz power by
// channel and then band. The reference is the rim, as a common average would remove the potential.
type linearFront struct {
	width  int
	rim    []int
	filter *dsp.Filter
	slow   *dsp.Ring
	powers *bandPowers
	window []float64
}

func newLinearFront(s Setup) (*linearFront, error) {
	width := len(s.Channels)
	powers, err := newBandPowers(s, 1)
	f := &linearFront{
		width: width, powers: powers,
		filter: dsp.NewFilter(append(dsp.HighPass(1, 0.2, s.Rate), dsp.LowPass(4, 15, s.Rate)...), width),
		slow:   dsp.NewRing(width, int(s.Seconds()*s.Rate)),
	}
	if rim := s.where(onRim); len(rim) < width {
		f.rim = rim
	}
	return f, err
}

func (f *linearFront) push(samples []float64) {
	for at := 0; at < len(samples); at += f.width {
		sample, reference := samples[at:at+f.width], 0.0
		for _, c := range f.rim {
			reference += sample[c] / float64(len(f.rim))
		}
		floats.AddConst(-reference, sample)
	}
	f.powers.ring.Push(samples)
	f.filter.Apply(samples, samples)
	f.slow.Push(samples)
}

func (f *linearFront) appendFrame(dst []float64) []float64 {
	f.window = f.slow.Interleaved(f.window[:0])
	for point := 1; point <= timePoints; point++ {
		end := point * (len(f.window) / f.width) / timePoints * f.width
		dst = append(dst, f.window[end-f.width:end]...)
	}
	return f.powers.appendFrame(dst)
}

// linear is the detector of the original Flip-that-Bucket: one linear classifier over the slow
// potential and band power, whose positive outputs add up to a threshold.
type linear struct {
	projection         // log odds
	Threshold  float64 `json:"threshold"`
}

func fitLinear(ctx context.Context, d *Data) (*linear, error) {
	var unseen []heldOut
	err := d.eachFold(ctx, predictorFolds, func(train *Data, test []row) error {
		// A fold may fail for want of rest, which the fit to all the data will report.
		if fold, err := fitLinearWeights(train); err == nil {
			unseen = append(unseen, readAll(fold, test)...)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	fitted, err := fitLinearWeights(d)
	if err != nil {
		return nil, err
	}
	lowerThreshold(fitted, &fitted.Threshold, 300, unseen, d.setup)
	return fitted, nil
}

func fitLinearWeights(d *Data) (*linear, error) {
	imminent, allIdle, err := d.contrast(always)
	if err != nil {
		return nil, err
	}
	var idle []row
	for run := range slices.Chunk(allIdle, 1+len(allIdle)/mostIdleWindows) {
		idle = append(idle, run[0])
	}
	width, bands, eyeChannels := len(d.setup.Channels), len(d.setup.bands()), d.setup.eyes()
	eyes := fitEyeRegression(tabulate(allIdle, func(values []float64) []float64 { return values[:width] }), eyeChannels)
	// overTime applies a map of the channels at every time point, and drops the power near the eyes.
	overTime := func(values []float64, apply func([]float64) []float64) []float64 {
		mapped := slices.Clone(values)
		for sample := range slices.Chunk(mapped[:timePoints*width], width) {
			copy(sample, apply(sample))
		}
		for _, c := range eyeChannels {
			clear(mapped[timePoints*width+c*bands:][:bands])
		}
		return mapped
	}
	x := tabulate(slices.Concat(idle, imminent), func(values []float64) []float64 { return overTime(values, eyes.clean) })
	y := append(make([]int, len(idle)), slices.Repeat([]int{1}, len(imminent))...)
	lda, err := discriminant.Fit(x, y, 2, discriminant.Options{Type: discriminant.Linear, Gamma: linearGamma})
	if err != nil {
		return nil, err
	}
	weights := floats.SubTo(make([]float64, len(x[0])), lda.Weights[1], lda.Weights[0])
	return &linear{projection: projection{Weights: overTime(weights, eyes.fold), Bias: lda.Bias[1] - lda.Bias[0]}}, nil
}

func (l *linear) read(values []float64, _ *workspace) reading {
	return reading{score: l.of(values)}
}

func (l *linear) respond(s *Switch, r reading, strictness float64) Output {
	s.negatives++
	if r.score > 0 {
		s.negatives = 0
	}
	if s.above || s.negatives >= negativesToRestart {
		s.sum = 0
	}
	s.sum += max(r.score, 0)
	return Output{P: logistic(r.score), Evidence: s.sum / (l.Threshold * strictness)}
}

func (l *linear) fits(s Setup) bool { return len(l.Weights) == s.frameSize() && l.Threshold > 0 }

func (l *linear) describe(Setup) string {
	return fmt.Sprintf("%d features, firing when its positive outputs add up to %.1f", len(l.Weights), l.Threshold)
}
