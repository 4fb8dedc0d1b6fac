package neural

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Kind is a family of networks.
type Kind string

// The families.
const (
	FeedForward   Kind = "ffnn"
	Convolutional Kind = "cnn"
	Recurrent     Kind = "lstm"
)

// Shape is the size of one example: Steps in time of Width features each. A
// plain feature vector has one step.
type Shape struct {
	Steps int `json:"steps"`
	Width int `json:"width"`
}

// Design holds the hyperparameters of a network.
type Design struct {
	Kind Kind `json:"kind"`
	// Units lists the neurons of each hidden layer, the filters of each
	// convolution block, or the cells of each LSTM layer.
	Units []int `json:"units"`
	// Kernel is the number of steps that a convolution spans, or that an LSTM
	// reads at a time.
	Kernel int `json:"kernel,omitempty"`
	// Crop, unless 0, is the share of the steps that each example shows in training, from
	// a random start. It makes more of few trials. A feed-forward network can't use it.
	Crop         float64 `json:"crop,omitempty"`
	Dropout      float64 `json:"dropout"`
	LearningRate float64 `json:"learning_rate"`
	WeightDecay  float64 `json:"weight_decay"`
	// Committee, unless 0, is how many of the Members are trained.
	Committee int `json:"committee,omitempty"`
}

// Limits that no sound design comes near. They keep a damaged model file from
// asking for all memory.
const (
	MaxLayers = 8
	MaxUnits  = 1024
	MaxKernel = 64
	maxInputs = 1 << 20
)

func (d Design) check(in Shape) error {
	outside := func(n, most int) bool { return n < 1 || n > most }
	switch {
	case d.Kind != FeedForward && d.Kind != Convolutional && d.Kind != Recurrent:
		return fmt.Errorf("unknown kind of network %q", d.Kind)
	case outside(len(d.Units), MaxLayers) || outside(slices.Min(d.Units), MaxUnits) || outside(slices.Max(d.Units), MaxUnits):
		return fmt.Errorf("a network has 1 to %d layers of 1 to %d units, not %v", MaxLayers, MaxUnits, d.Units)
	case d.Kind != FeedForward && outside(d.Kernel, MaxKernel):
		return fmt.Errorf("a network's kernel spans 1 to %d steps, not %d", MaxKernel, d.Kernel)
	case d.Crop < 0 || d.Crop > 1 || d.Crop > 0 && d.Kind == FeedForward:
		return fmt.Errorf("a network of kind %s cannot learn from a share of %g of its steps", d.Kind, d.Crop)
	case outside(in.Steps, maxInputs) || outside(in.Width, maxInputs/in.Steps):
		return fmt.Errorf("a network takes 1 to %d inputs, not %d steps of %d: change the window or the channels", maxInputs, in.Steps, in.Width)
	}
	return nil
}

// stack is a network's layers, from the inputs to one score for each class.
type stack []layer

// build lays out the layers. Their parameters are yet to be initialised or loaded.
func (d Design) build(in Shape, classes int) stack {
	var s stack
	width := in.Width
	switch d.Kind {
	case FeedForward:
		s, width = stack{chunks(in.Steps)}, in.Steps*width
		for _, units := range d.Units {
			s = append(s, &dropout{share: d.Dropout}, newDense(width, units), &relu{})
			width = units
		}
	case Convolutional:
		for _, filters := range d.Units {
			// Pooling first gives the same result as ReLU first, with half the values to rectify.
			s = append(s, neighbourhoods(d.Kernel), newDense(d.Kernel*width, filters), newBatchNorm(filters), &maxPool{size: 2}, &relu{})
			width = filters
		}
		s = append(s, &timeMean{})
	case Recurrent:
		s, width = stack{chunks(d.Kernel)}, d.Kernel*width
		for _, cells := range d.Units {
			s = append(s, &dropout{share: d.Dropout}, newLSTM(width, cells))
			width = cells
		}
		s = append(s, &timeMean{})
	}
	return append(s, &dropout{share: d.Dropout}, newDense(width, classes))
}

func (s stack) forward(x batch, training *rand.Rand) batch {
	for _, l := range s {
		x = l.forward(x, training)
	}
	return x
}

func (s stack) backward(dy batch) batch {
	for _, l := range slices.Backward(s) {
		dy = l.backward(dy)
		if dy.data == nil {
			break
		}
	}
	return dy
}

// markFirst tells the first layer that learns that it is the first.
func (s stack) markFirst() {
	for _, l := range s {
		switch l := l.(type) {
		case *dense:
			l.first = true
			return
		case *lstm:
			l.input.first = true
			return
		}
	}
}

func (s stack) parameters() []*parameter {
	var all []*parameter
	for _, l := range s {
		all = append(all, l.parameters()...)
	}
	return all
}
