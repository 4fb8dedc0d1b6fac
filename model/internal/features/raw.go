package features

import (
	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("raw", func() pipeline.Feature { return &unlearned{front: rawSignal} })
}

// samplesPerCycle is kept of the band's highest frequency. Above 2, it leaves the filter room to roll off.
const samplesPerCycle = 2.6

// leastForAverage is the fewest channels that are re-referenced to their mean. Fewer are often
// bipolar already, and their mean holds much of the signal itself.
const leastForAverage = 8

type rawFront struct {
	*passband
	channels, every int
	block, trace    []float64
}

// rawSignal is each channel's band-passed signal, thinned to as few samples as carry the band.
func rawSignal(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	low, high := in.BandOr(8, 30)
	f := &rawFront{
		passband: newPassband(in, dsp.BandPass(4, low, high, in.Rate)),
		channels: len(in.Channels),
		every:    max(1, int(min(in.Rate/(samplesPerCycle*high), float64(in.Samples())))),
	}
	return f, pipeline.Shape{Rows: f.channels, Columns: (in.Samples() + f.every - 1) / f.every}, nil
}

func (f *rawFront) Push(samples []float64) {
	f.block = append(f.block[:0], samples...)
	if f.channels >= leastForAverage {
		dsp.CommonAverage(f.block, f.channels)
	}
	f.passband.Push(f.block)
}

func (f *rawFront) Epoch(dst []float64) []float64 {
	for c := range f.channels {
		f.trace = f.ring.Channel(f.trace[:0], c)
		// The newest sample is always among those kept.
		for i := (len(f.trace) - 1) % f.every; i < len(f.trace); i += f.every {
			dst = append(dst, f.trace[i])
		}
	}
	return dst
}
