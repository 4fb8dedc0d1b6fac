package features

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("wavelet", func() pipeline.Feature { return &unlearned{front: waveletPackets} })
	pipeline.RegisterDecoder("wavelet-lda", "wavelet", "lda")
}

type waveletFront struct {
	*passband
	channels, levels, from, to int
	trace, work                []float64
}

// waveletPackets is each channel's log power in the wavelet packets, about 4 Hz wide, whose
// centres lie in the band.
func waveletPackets(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	low, high := in.BandOr(8, 30)
	// Packets overlap in frequency, so slow drift and blinks are taken out first.
	f := &waveletFront{passband: newPassband(in, dsp.HighPass(4, low, in.Rate)), channels: len(in.Channels)}
	f.levels = int(math.Round(math.Log2(in.Rate / 8)))
	width := in.Rate / float64(int(2)<<f.levels)
	f.from, f.to = int(math.Round(low/width)), int(math.Round(high/width))
	if f.from >= f.to {
		return nil, pipeline.Shape{}, fmt.Errorf(
			"this decoder needs a band at least %.3g Hz wide, and %g–%g Hz is not; widen it", width, low, high)
	}
	f.work = make([]float64, in.Samples()>>f.levels<<f.levels)
	if len(f.work) == 0 {
		return nil, pipeline.Shape{}, fmt.Errorf("wavelet packets need a window of at least %.2g s; lengthen it", 0.5/width)
	}
	return f, pipeline.Shape{Rows: f.channels, Columns: f.to - f.from}, nil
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
