package features

import (
	"slices"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("lowpass", func() pipeline.Feature { return &unlearned{front: lowpassBank} })
	pipeline.RegisterDecoder("lowpass-lda", "lowpass", "lda")
}

var lowpassCutoffs = []float64{0.5, 1, 2, 3, 5, 9, 15}

type lowpassFront struct {
	offset         *dsp.Filter
	bank           passbands
	channels       int
	centred, trace []float64
}

// lowpassBank is the voltage behind each of a bank of low-pass filters, at the middle and the end
// of the epoch. It reads the slow waves around a movement, and eye movements just as well.
func lowpassBank(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	low, high := in.BandOr(0.05, 30)
	f := &lowpassFront{offset: dsp.NewFilter(dsp.HighPass(1, low, in.Rate), len(in.Channels)), channels: len(in.Channels)}
	inside := slices.DeleteFunc(slices.Clone(lowpassCutoffs), func(hz float64) bool { return hz <= low || hz >= high })
	for _, hz := range append(inside, high) {
		f.bank = append(f.bank, newPassband(in, dsp.LowPass(2, hz, in.Rate)))
	}
	return f, pipeline.Shape{Rows: f.channels * len(f.bank), Columns: 2}, nil
}

func (f *lowpassFront) Push(samples []float64) {
	f.centred = append(f.centred[:0], samples...)
	f.offset.Apply(f.centred, f.centred)
	f.bank.Push(f.centred)
}

func (f *lowpassFront) Epoch(dst []float64) []float64 {
	for c := range f.channels {
		for _, band := range f.bank {
			f.trace = band.ring.Channel(f.trace[:0], c)
			dst = append(dst, f.trace[len(f.trace)/2], f.trace[len(f.trace)-1])
		}
	}
	return dst
}
