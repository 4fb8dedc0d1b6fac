// Package features holds the first halves of the cued decoders, one to a file.
package features

import (
	"fmt"
	"math"

	"headstart/dsp"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("welch", welch{log: true}.feature)
	pipeline.RegisterDecoder("welch-lda", "welch", "lda")
}

// welch is each channel's log spectrum in steps of 2 Hz, after common average and detrending.
type welch struct {
	bins int // so many in the band, in place of steps of 2 Hz
	log  bool
}

func (w welch) feature() pipeline.Feature {
	return &unlearned{w.front, []parameter.Parameter{parameter.Whole("bins", &w.bins, 1, 200), parameter.Bool("log", &w.log)}}
}

type welchFront struct {
	*dsp.Ring
	spectrum             *dsp.Welch
	channels, from, to   int
	log                  bool
	window, trace, power []float64
}

func (w *welch) front(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	low, high := in.BandOr(8, 45)
	spectrum, err := w.spectrum(in, low, high)
	if err != nil {
		return nil, pipeline.Shape{}, err
	}
	f := &welchFront{Ring: dsp.NewRing(len(in.Channels), in.Samples()), spectrum: spectrum, channels: len(in.Channels), log: w.log}
	f.from, f.to = spectrum.Band(low, high)
	if f.from == f.to {
		return nil, pipeline.Shape{}, fmt.Errorf(
			"the spectrum has steps of %.3g Hz, and none lies in %g–%g Hz; widen the band", f.spectrum.Hz(1), low, high)
	}
	return f, pipeline.Shape{Rows: f.channels, Columns: f.to - f.from}, nil
}

// spectrum has segments of half a second, or else the shortest that put the wanted bins in the band.
func (w *welch) spectrum(in pipeline.Input, low, high float64) (*dsp.Welch, error) {
	if w.bins == 0 {
		return dsp.NewWelch(min(int(in.Rate/2), in.Samples()), in.Rate), nil
	}
	tooShort := int(float64(w.bins-1) * in.Rate / (high - low))
	for segment := max(tooShort, 2); segment <= in.Samples(); segment++ {
		spectrum := dsp.NewWelch(segment, in.Rate)
		if from, to := spectrum.Band(low, high); to-from == w.bins {
			return spectrum, nil
		}
	}
	return nil, fmt.Errorf("a window of %.3g s cannot give %d bins in %g–%g Hz; lengthen it, or ask for fewer", in.Seconds, w.bins, low, high)
}

func (f *welchFront) Epoch(dst []float64) []float64 {
	f.window = f.Interleaved(f.window[:0])
	dsp.CommonAverage(f.window, f.channels)
	for c := range f.channels {
		f.trace = appendChannel(f.trace[:0], f.window, c, f.channels)
		dsp.Detrend(f.trace)
		f.power = f.spectrum.Power(f.power, f.trace)
		for _, power := range f.power[f.from:f.to] {
			if f.log {
				power = math.Log(power + 1e-12)
			}
			dst = append(dst, power)
		}
	}
	return dst
}
