package classifiers

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/neural"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/search"
)

func init() {
	for name, design := range map[string]func(neural.Shape) neural.Design{
		"ffnn": feedForward, "cnn": convolutional, "lstm": recurrent,
	} {
		pipeline.RegisterClassifier(name, func() pipeline.Classifier { return newNetwork(design, false) })
		pipeline.RegisterDecoder(name, "spectrogram", name)
		pipeline.RegisterDecoder("raw-"+name, "raw", name)
	}
	pipeline.RegisterClassifier("mlp", func() pipeline.Classifier { return newNetwork(perceptron, true) })
	pipeline.RegisterDecoder("ar-mlp", "ar", "mlp")
}

func perceptron(neural.Shape) neural.Design {
	return neural.Design{Kind: neural.FeedForward, Units: []int{20}, LearningRate: 0.003, WeightDecay: 1}
}

func feedForward(neural.Shape) neural.Design {
	return neural.Design{Kind: neural.FeedForward, Units: []int{32, 16}, Dropout: 0.2, LearningRate: 0.003, WeightDecay: 1}
}

// A sequence of more than longSequence steps is taken for a raw signal, whose steps say little one by one.
const longSequence = 48

func convolutional(in neural.Shape) neural.Design {
	d := neural.Design{Kind: neural.Convolutional, Units: []int{8, 8, 8}, Kernel: 3, Crop: 0.5, Dropout: 0.2, LearningRate: 0.01, WeightDecay: 1}
	if in.Steps > longSequence {
		d.Kernel, d.Crop = 5, 0.4
	}
	return d
}

func recurrent(in neural.Shape) neural.Design {
	d := neural.Design{Kind: neural.Recurrent, Units: []int{8}, Kernel: 1, Crop: 0.4, Dropout: 0.2, LearningRate: 0.01, WeightDecay: 1}
	if in.Steps > longSequence {
		d.Kernel = 4
	}
	return d
}

// network is any of the neural classifiers.
type network struct {
	Network *neural.Network `json:"network"`
	// LogPrior is added to the network's scores, which take the classes to be equally common.
	LogPrior []float64 `json:"log_prior"`

	usual          func(neural.Shape) neural.Design
	chosen         neural.Design // but for its crop, and a kernel of 0, which depend on the input's shape
	crop, balanced bool
	flat           bool // the features have no time axis, so each is standardised by itself
}

func newNetwork(usual func(neural.Shape) neural.Design, flat bool) *network {
	n := &network{usual: usual, chosen: usual(neural.Shape{}), crop: true, balanced: true, flat: flat}
	n.chosen.Kernel = 0
	return n
}

func (n *network) Parameters() []parameter.Parameter {
	d := &n.chosen
	all := []parameter.Parameter{
		parameter.Sizes("layers", &d.Units, neural.MaxLayers, neural.MaxUnits),
		parameter.Number("dropout", &d.Dropout, 0, 0.95),
		parameter.Number("rate", &d.LearningRate, 1e-6, 1),
		parameter.Number("decay", &d.WeightDecay, 0, 100),
		parameter.Whole("committee", &d.Committee, 1, neural.Members),
		parameter.Bool("balanced", &n.balanced),
	}
	if d.Kind == neural.FeedForward {
		return all
	}
	return append(all, parameter.Whole("kernel", &d.Kernel, 1, neural.MaxKernel), parameter.Bool("crop", &n.crop))
}

func (n *network) design(in neural.Shape) neural.Design {
	d, usual := n.chosen, n.usual(in)
	d.Kernel, d.Crop = cmp.Or(d.Kernel, usual.Kernel), 0
	if n.crop {
		d.Crop = usual.Crop
	}
	return d
}

func (n *network) shapeOf(shape pipeline.Shape) neural.Shape {
	if n.flat {
		return neural.Shape{Steps: 1, Width: shape.Len()}
	}
	return neural.Shape{Steps: shape.Columns, Width: shape.Rows}
}

func (n *network) Fit(ctx context.Context, ex pipeline.Examples) (err error) {
	examples := neural.Examples{Shape: n.shapeOf(ex.Shape), Classes: ex.Classes, Class: ex.Class, Trial: ex.Trial}
	for _, x := range ex.X {
		examples.X = append(examples.X, stepByStep(make([]float64, len(x)), x, examples.Shape))
	}
	n.LogPrior = make([]float64, ex.Classes)
	if ex.Empirical || !n.balanced {
		for class, count := range search.Counts(ex.Class, ex.Classes) {
			n.LogPrior[class] = math.Log(float64(count) / float64(len(ex.Class)))
		}
	}
	const ticks = 1000
	progress := func(share float64) { ex.Progress(int(share*ticks), ticks) }
	n.Network, err = neural.Search(ctx, examples, n.design(examples.Shape), ex.Search, ex.Seed, progress)
	return err
}

func (n *network) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	in := n.shapeOf(shape)
	if n.Network == nil || !n.Network.Fits(in, classes) || len(n.LogPrior) != classes {
		return nil, pipeline.ErrDamaged
	}
	score, sequence := n.Network.Scorer(), make([]float64, shape.Len())
	return func(p, x []float64) {
		score(p, stepByStep(sequence, x, in))
		floats.Add(p, n.LogPrior)
		pipeline.Softmax(p)
	}, nil
}

// stepByStep reorders a feature vector, in which time runs fastest, so that time runs slowest.
func stepByStep(dst, x []float64, shape neural.Shape) []float64 {
	for feature := range shape.Width {
		for step, v := range x[feature*shape.Steps : (feature+1)*shape.Steps] {
			dst[step*shape.Width+feature] = v
		}
	}
	return dst
}
