package features

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("wavelet", func() pipeline.Feature { return &waveletPackets{} })
	pipeline.RegisterDecoder("wavelet-lda", "wavelet", "lda")
}

// waveletPackets is each channel's log power in the wavelet packets, about 4 Hz wide, whose
// centres lie in the band.
type waveletPackets struct{}

func (*waveletPackets) Fit(context.Context, pipeline.Input, pipeline.Examples) error { return nil }

func (*waveletPackets) FrontEnd(in pipeline.Input) (pipeline.FrontEnd, error) {
	return newWaveletFront(in)
}

func (*waveletPackets) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	front, err := newWaveletFront(in)
	if err != nil {
		return nil, pipeline.Shape{}, err
	}
	return pipeline.Unchanged, pipeline.Shape{Rows: front.channels, Columns: front.to - front.from}, nil
}

type waveletFront struct {
	*passband
	channels, levels, from, to int
	trace, work                []float64
}

func newWaveletFront(in pipeline.Input) (*waveletFront, error) {
	low, high := in.BandOr(8, 30)
	// Packets overlap in frequency, so slow drift and blinks are taken out first.
	f := &waveletFront{passband: newPassband(in, dsp.HighPass(4, low, in.Rate)), channels: len(in.Channels)}
	f.levels = int(math.Round(math.Log2(in.Rate / 8)))
	width := in.Rate / float64(int(2)<<f.levels)
	if f.from, f.to = int(math.Round(low/width)), int(math.Round(high/width)); f.from >= f.to {
		return nil, errNarrowBand(low, high, width)
	}
	if f.work = make([]float64, in.Samples()>>f.levels<<f.levels); len(f.work) == 0 {
		return nil, fmt.Errorf("wavelet packets need a window of at least %.2g s; lengthen it", 0.5/width)
	}
	return f, nil
}

func (f *waveletFront) Epoch(dst []float64) []float64 {
	size := len(f.work) >> f.levels
	for c := range f.channels {
		f.trace = f.ring.Channel(f.trace[:0], c)
		latest := f.trace[len(f.trace)-len(f.work):]
		dsp.WaveletPackets(latest, f.work, f.levels)
		for band := f.from; band < f.to; band++ {
			packet := latest[band*size:][:size]
			dst = append(dst, math.Log(floats.Dot(packet, packet)/float64(size)+1e-12))
		}
	}
	return dst
}
