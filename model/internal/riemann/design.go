package riemann

import (
	"math"

	"headstart/model/internal/pipeline"
)

// design is what a model's weights depend on, apart from its channels.
type design struct {
	edges             []float64 // of the bands, in Hz. Below 7 Hz the eyes would give cues away
	windowShrinkage   float64   // towards the running mean
	fewestReferential int       // channels that can spare a dimension for the common average
	logarithm         bool      // or else the Cayley transform
	rim               bool      // of the cap is read, though the eyes, jaw and neck reach it first
}

var (
	// wide is the design of the feature "tangent", of left against right, and of every model of version 1.
	wide = design{
		edges: []float64{7, 13, 20, 30, 45}, windowShrinkage: 0.15, fewestReferential: 3, logarithm: true, rim: true,
	}
	// narrow is the design of a switch. It can tell the mu rhythm from the alpha just below it, which follows attention.
	narrow = design{
		edges: []float64{7, 10, 13, 18, 24, 32, 45}, windowShrinkage: 0.5, fewestReferential: 5,
	}
)

// LeastRate is the lowest sampling rate that carries the usual bands.
const LeastRate = 100

func designOf(in pipeline.Input) design {
	if in.Narrow {
		return narrow
	}
	return wide
}

func (d design) bands() int { return len(d.edges) - 1 }

// UsualBands reports whether the bands are those that pooled models know.
func UsualBands(in pipeline.Input) bool { return in.Band[1] == 0 && in.Rate >= LeastRate }

// edgesFor splits a band that the user chose, or all that a low rate carries, in equal ratios.
func edgesFor(in pipeline.Input) []float64 {
	d := designOf(in)
	if UsualBands(in) {
		return d.edges
	}
	low, high := in.Band[0], in.Band[1]
	if high == 0 {
		low, high = d.edges[0], 0.45*in.Rate
	}
	edges := make([]float64, len(d.edges))
	for i := range edges {
		edges[i] = low * math.Pow(high/low, float64(i)/float64(d.bands()))
	}
	return edges
}
