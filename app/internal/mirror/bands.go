package mirror

import (
	"math"
	"slices"

	"headstart/dsp"
)

// The alpha rhythm lies between these, in Hz. A child's is near the lower.
const alphaLow, alphaHigh = 7.5, 12.5

// levels describe one frame of one electrode, in µV. All but swing are RMS.
type levels struct {
	swing              float64 // the furthest that the slow band went, with its sign
	wave               float64
	theta, alpha, beta float64
	fast               float64 // where muscles outweigh the brain
}

// filterBank splits the EEG into the bands of levels.
type filterBank struct {
	width                          int
	wave                           *dsp.Filter
	slow, theta, alpha, beta, fast *dsp.Filter // of the wave
	waves, scratch                 []float64
}

func newFilterBank(rate float64, width int) *filterBank {
	band := func(order int, low, high float64) *dsp.Filter {
		return dsp.NewFilter(dsp.BandPass(order, low, high, rate), width)
	}
	wave := slices.Concat(dsp.HighPass(2, 1, rate), dsp.LowPass(6, 42, rate))
	for _, mains := range []float64{50, 60} {
		if mains < 0.49*rate {
			wave = append(wave, dsp.Notch(mains, 5, rate)...)
		}
	}
	return &filterBank{
		width: width, wave: dsp.NewFilter(wave, width), slow: dsp.NewFilter(dsp.LowPass(4, 6, rate), width),
		theta: band(3, 3.5, 6.5), alpha: band(3, alphaLow, alphaHigh), beta: band(3, 14, 19), fast: band(3, 25, 45),
	}
}

func (b *filterBank) reset() {
	for _, filter := range []*dsp.Filter{b.wave, b.slow, b.theta, b.alpha, b.beta, b.fast} {
		filter.Reset()
	}
}

// split filters one interleaved frame. The waves are good until the next call.
func (b *filterBank) split(frame []float64) (waves []float64, all []levels) {
	b.waves, b.scratch = append(b.waves[:0], frame...), append(b.scratch[:0], frame...)
	b.wave.Apply(b.waves, frame)
	all = make([]levels, b.width)
	measure := func(filter *dsp.Filter, level func(*levels) *float64) {
		filter.Apply(b.scratch, b.waves)
		for c := range all {
			*level(&all[c]) = b.rms(b.scratch, c)
		}
	}
	measure(b.theta, func(l *levels) *float64 { return &l.theta })
	measure(b.alpha, func(l *levels) *float64 { return &l.alpha })
	measure(b.beta, func(l *levels) *float64 { return &l.beta })
	measure(b.fast, func(l *levels) *float64 { return &l.fast })
	b.slow.Apply(b.scratch, b.waves)
	for c := range all {
		all[c].wave, all[c].swing = b.rms(b.waves, c), b.furthest(b.scratch, c)
	}
	return b.waves, all
}

func (b *filterBank) rms(frame []float64, channel int) float64 {
	sum := 0.0
	for i := channel; i < len(frame); i += b.width {
		sum += frame[i] * frame[i]
	}
	return math.Sqrt(sum / float64(len(frame)/b.width))
}

func (b *filterBank) furthest(frame []float64, channel int) (furthest float64) {
	for i := channel; i < len(frame); i += b.width {
		if math.Abs(frame[i]) > math.Abs(furthest) {
			furthest = frame[i]
		}
	}
	return furthest
}
