package features

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("spectrogram", func() pipeline.Feature { return &unlearned{front: spectrogram} })
}

// binsPerBand joins neighbouring bins, which a Hann taper makes much alike.
const binsPerBand = 2

type spectrogramFront struct {
	*dsp.Ring
	spectrum                *dsp.Welch
	channels, bands, frames int
	frame, hop              int // in samples
	from, to                int // in bins
	window, trace, power    []float64
}

// spectrogram is each channel's log power in bands of 4 Hz, in Hann frames of half a second that
// start an eighth of a second apart. It has a row for each band of each channel.
func spectrogram(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	f := &spectrogramFront{channels: len(in.Channels), frame: min(int(in.Rate/2), in.Samples())}
	f.Ring, f.spectrum = dsp.NewRing(f.channels, in.Samples()), dsp.NewWelch(f.frame, in.Rate)
	f.hop = max(1, f.frame/4)
	f.frames = (in.Samples()-f.frame)/f.hop + 1
	low, high := in.BandOr(8, 31)
	f.from, f.to = f.spectrum.Band(low, high)
	if f.from == f.to {
		return nil, pipeline.Shape{}, fmt.Errorf(
			"the spectrogram has steps of %.3g Hz, and none lies in %g–%g Hz; widen the band", f.spectrum.Hz(1), low, high)
	}
	f.bands = (f.to - f.from + binsPerBand - 1) / binsPerBand
	return f, pipeline.Shape{Rows: f.channels * f.bands, Columns: f.frames}, nil
}

func (f *spectrogramFront) Epoch(dst []float64) []float64 {
	f.window = f.Interleaved(f.window[:0])
	if f.channels >= leastForAverage {
		dsp.CommonAverage(f.window, f.channels)
	}
	for c := range f.channels {
		f.trace = appendChannel(f.trace[:0], f.window, c, f.channels)
		start, size := len(dst), f.bands*f.frames
		dst = slices.Grow(dst, size)[:start+size]
		f.describe(dst[start:], f.trace)
	}
	return dst
}

// describe fills in one channel's rows. The last frame ends on the newest sample.
func (f *spectrogramFront) describe(rows, trace []float64) {
	for t := range f.frames {
		end := len(trace) - (f.frames-1-t)*f.hop
		f.power = f.spectrum.Power(f.power, trace[end-f.frame:end])
		for band := range f.bands {
			first := f.from + band*binsPerBand
			rows[band*f.frames+t] = math.Log(stat.Mean(f.power[first:min(first+binsPerBand, f.to)], nil) + 1e-12)
		}
	}
}
