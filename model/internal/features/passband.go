package features

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

// passband filters the signal as it arrives, and keeps the latest epoch of the result.
type passband struct {
	filter  *dsp.Filter
	ring    *dsp.Ring
	scratch []float64
}

func newPassband(in pipeline.Input, sections []dsp.Biquad) *passband {
	return &passband{filter: dsp.NewFilter(sections, len(in.Channels)), ring: dsp.NewRing(len(in.Channels), in.Samples())}
}

func (p *passband) Push(samples []float64) {
	p.scratch = slices.Grow(p.scratch[:0], len(samples))[:len(samples)]
	p.filter.Apply(p.scratch, samples)
	p.ring.Push(p.scratch)
}

// passbands is a filter bank.
type passbands []*passband

func (bank passbands) Push(samples []float64) {
	for _, band := range bank {
		band.Push(samples)
	}
}

// subtractMean centres a trace in place.
func subtractMean(trace []float64) {
	floats.AddConst(-floats.Sum(trace)/float64(len(trace)), trace)
}

func appendChannel(dst, interleaved []float64, channel, channels int) []float64 {
	for i := channel; i < len(interleaved); i += channels {
		dst = append(dst, interleaved[i])
	}
	return dst
}
