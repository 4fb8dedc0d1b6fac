package capcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

// measures describe one channel, in µV.
type measures struct {
	amplitude, mains, mainsHz float64
	offset, peak              float64
	clipped                   float64 // the share of samples at the lowest or the highest value
}

type meter struct {
	rate    float64
	segment int
	welch   *dsp.Welch
	channel []float64
	power   []float64
}

func newMeter(rate float64, samples int) *meter {
	segment := max(2, min(int(math.Round(rate)), samples))
	return &meter{rate: rate, segment: segment, welch: dsp.NewWelch(segment, rate)}
}

// pick copies one channel out of interleaved samples.
func pick(dst, samples []float64, channel, width int) []float64 {
	dst = dst[:0]
	for i := channel; i < len(samples); i += width {
		dst = append(dst, samples[i])
	}
	return dst
}

// measure takes the median over one-second pieces, so that a blink does not turn an electrode red.
func (m *meter) measure(samples []float64, channel, width int) measures {
	m.channel = pick(m.channel, samples, channel, width)
	x := m.channel
	if len(x) < m.segment {
		return measures{}
	}
	low, high := floats.Min(x), floats.Max(x)
	result := measures{offset: floats.Sum(x) / float64(len(x)), peak: max(high, -low)}
	result.clipped = float64(floats.Count(func(v float64) bool { return v == low || v == high }, x)) / float64(len(x))

	var amplitudes, at50, at60 []float64
	for end := len(x); end >= m.segment; end -= max(1, m.segment/2) {
		piece := slices.Clone(x[end-m.segment : end])
		dsp.Detrend(piece)
		m.power = m.welch.Power(m.power, piece)
		amplitudes, at50, at60 = append(amplitudes, m.rms(2, 40)), append(at50, m.rms(48, 52)), append(at60, m.rms(58, 62))
	}
	result.amplitude, result.mains, result.mainsHz = median(amplitudes), median(at50), 50
	if mains := median(at60); mains > result.mains {
		result.mains, result.mainsHz = mains, 60
	}
	return result
}

func (m *meter) rms(low, high float64) float64 {
	if low >= m.rate/2 {
		return 0
	}
	from, to := m.welch.Band(low, high)
	return math.Sqrt(floats.Sum(m.power[from:max(from, to)]) * m.welch.Hz(1))
}
