package capcheck

import (
	"math"

	"headstart/drivers"
	"headstart/dsp"
)

// Band is a range of frequencies in Hz.
type Band struct{ Low, High float64 }

// UsualBand shows the EEG without drift or mains.
var UsualBand = Band{1, 40}

// Trace band-passes one input, counted from 1. Its first second or so holds the filter's start.
func Trace(info drivers.Info, samples []float64, input int, band Band) []float64 {
	x := pick(samples, input-1, len(info.Channels))
	high := min(band.High, 0.45*info.Rate)
	sections := append(dsp.HighPass(2, min(band.Low, high/2), info.Rate), dsp.LowPass(6, high, info.Rate)...)
	sections = append(sections, mainsNotches(info.Rate, high)...)
	dsp.NewFilter(sections, 1).Apply(x, x)
	return x
}

var mainsFrequencies = []float64{50, 60}

// mainsNotches remove the hum that a band's gentle edge would let through.
func mainsNotches(rate, above float64) (sections []dsp.Biquad) {
	for _, hz := range mainsFrequencies {
		if hz > above && hz < 0.49*rate {
			sections = append(sections, dsp.Notch(hz, 10, rate)...)
		}
	}
	return sections
}

// Spectrum is one input's amplitude density in µV/√Hz, at steps of about 1 Hz within a band.
func Spectrum(info drivers.Info, samples []float64, input int, band Band) (hz, density []float64) {
	x := pick(samples, input-1, len(info.Channels))
	dsp.Detrend(x)
	welch := dsp.NewWelch(max(2, int(math.Round(info.Rate))), info.Rate)
	power := welch.Power(nil, x)
	from, to := welch.Band(band.Low, band.High)
	for bin := from; bin < to; bin++ {
		hz, density = append(hz, welch.Hz(bin)), append(density, math.Sqrt(power[bin]))
	}
	return hz, density
}
