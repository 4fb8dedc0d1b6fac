// Package neural trains and runs small feed-forward, convolutional and LSTM
// networks. It holds one set of layers with their gradients, on gonum's BLAS.
package neural

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Network is a trained classifier: a committee of networks of one design, whose
// class scores are averaged. It is stored as JSON, and only read once trained.
type Network struct {
	Design  Design `json:"design"`
	Shape   Shape  `json:"shape"`
	Classes int    `json:"classes"`
	Scaler  scaler `json:"scaler"`
	// Weights is indexed by member, then by parameter in the order of the layers.
	Weights [][]packed `json:"weights"`
}

// Fits reports whether a loaded network is whole, and made for this input and these classes.
func (n *Network) Fits(in Shape, classes int) bool {
	if n.Shape != in || n.Classes != classes || n.Design.check(in) != nil || len(n.Weights) == 0 ||
		len(n.Scaler.Mean) != in.Width || len(n.Scaler.Gain) != in.Width {
		return false
	}
	parameters := n.Design.build(in, classes).parameters()
	return !slices.ContainsFunc(n.Weights, func(member []packed) bool {
		return !slices.EqualFunc(parameters, member, func(p *parameter, w packed) bool { return p.size() == len(w) })
	})
}

// Scorer returns a function that writes each class's score for example x to dst. The
// scores are log probabilities, apart from a constant, with the classes equally common.
// The function is for one goroutine at a time, and only its first call allocates.
func (n *Network) Scorer() func(dst, x []float64) {
	members := make([]stack, len(n.Weights))
	for i, weights := range n.Weights {
		members[i] = n.Design.build(n.Shape, n.Classes)
		members[i].load(weights)
	}
	var input batch
	input.reset(1, n.Shape.Steps, n.Shape.Width)
	return func(dst, x []float64) {
		n.Scaler.apply(input.data, x)
		clear(dst)
		for _, member := range members {
			floats.AddScaled(dst, 1/float64(len(members)), member.forward(input, nil).data)
		}
	}
}

// clipAt bounds standardised inputs, so that one artefact can't swamp a batch.
const clipAt = 6

// scaler standardises each feature, alike at every time step.
type scaler struct {
	Mean []float64 `json:"mean"`
	Gain []float64 `json:"gain"` // 1 / standard deviation; 0 for a constant feature
}

func fitScaler(examples [][]float64, width int) scaler {
	s := scaler{make([]float64, width), make([]float64, width)}
	n := float64(len(examples) * len(examples[0]) / width)
	for _, x := range examples {
		for step := range slices.Chunk(x, width) {
			floats.AddScaled(s.Mean, 1/n, step)
		}
	}
	variance := make([]float64, width)
	for _, x := range examples {
		for step := range slices.Chunk(x, width) {
			for f, v := range step {
				variance[f] += (v - s.Mean[f]) * (v - s.Mean[f]) / n
			}
		}
	}
	for f, v := range variance {
		if deviation := math.Sqrt(v); deviation > 1e-9*math.Abs(s.Mean[f]) {
			s.Gain[f] = 1 / deviation
		}
	}
	return s
}

func (s scaler) apply(dst, x []float64) {
	for first := 0; first < len(dst); first += len(s.Mean) {
		for f, mean := range s.Mean {
			dst[first+f] = min(max((x[first+f]-mean)*s.Gain[f], -clipAt), clipAt)
		}
	}
}
