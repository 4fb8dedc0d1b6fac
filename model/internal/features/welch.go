// Package features holds the first halves of the cued decoders, one to a file.
package features

import (
	"context"
	"fmt"
	"math"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("welch", func() pipeline.Feature { return &welch{} })
	pipeline.RegisterDecoder("welch-lda", "welch", "lda")
}

// welch is each channel's log spectrum in steps of 2 Hz, after common average and detrending.
type welch struct{}

func (*welch) Fit(context.Context, pipeline.Input, pipeline.Examples) error { return nil }

func (*welch) FrontEnd(in pipeline.Input) (pipeline.FrontEnd, error) { return newWelchFront(in) }

func (*welch) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	front, err := newWelchFront(in)
	if err != nil {
		return nil, pipeline.Shape{}, err
	}
	return pipeline.Unchanged, pipeline.Shape{Rows: front.channels, Columns: front.to - front.from}, nil
}

type welchFront struct {
	*dsp.Ring
	spectrum             *dsp.Welch
	channels, from, to   int
	window, trace, power []float64
}

func newWelchFront(in pipeline.Input) (*welchFront, error) {
	f := &welchFront{
		Ring:     dsp.NewRing(len(in.Channels), in.Samples()),
		spectrum: dsp.NewWelch(min(int(in.Rate/2), in.Samples()), in.Rate),
		channels: len(in.Channels),
	}
	low, high := in.BandOr(8, 45)
	if f.from, f.to = f.spectrum.Band(low, high); f.from == f.to {
		return nil, fmt.Errorf("the spectrum has steps of %.3g Hz, and none lies in %g–%g Hz; widen the band", f.spectrum.Hz(1), low, high)
	}
	return f, nil
}

func (f *welchFront) Epoch(dst []float64) []float64 {
	f.window = f.Interleaved(f.window[:0])
	dsp.CommonAverage(f.window, f.channels)
	for c := range f.channels {
		f.trace = f.trace[:0]
		for i := c; i < len(f.window); i += f.channels {
			f.trace = append(f.trace, f.window[i])
		}
		dsp.Detrend(f.trace)
		f.power = f.spectrum.Power(f.power, f.trace)
		for _, power := range f.power[f.from:f.to] {
			dst = append(dst, math.Log(power+1e-12))
		}
	}
	return dst
}
