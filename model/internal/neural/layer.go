package neural

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// A layer owns the batches it returns; they are valid until its next call.
type layer interface {
	// forward trains when it is given random numbers, and predicts without.
	forward(x batch, training *rand.Rand) batch
	// backward takes the gradient of the loss by the outputs of the last
	// training pass, adds to its parameters' gradients, and returns the
	// gradient by the inputs.
	backward(dy batch) batch
	parameters() []*parameter
}

// parameter is a matrix of numbers that is saved with the network. It holds no
// memory until it is initialised or loaded.
type parameter struct {
	rows, cols int
	// Starting values are uniform within spread of centre. Only parameters
	// that start at random are subject to weight decay.
	centre, spread float64
	value, grad    []float64
}

// weights starts with a variance of 1/inputs (LeCun's rule).
func weights(outputs, inputs int) parameter {
	return parameter{rows: outputs, cols: inputs, spread: math.Sqrt(3 / float64(inputs))}
}

func constants(n int, value float64) parameter { return parameter{rows: 1, cols: n, centre: value} }

func (p *parameter) size() int { return p.rows * p.cols }

func (p *parameter) initialise(rng *rand.Rand) {
	p.value, p.grad = make([]float64, p.size()), make([]float64, p.size())
	for i := range p.value {
		p.value[i] = p.centre + p.spread*(2*rng.Float64()-1)
	}
}

func (p *parameter) values() blas64.General    { return matrix(p.rows, p.cols, p.value) }
func (p *parameter) gradients() blas64.General { return matrix(p.rows, p.cols, p.grad) }

// fixed is embedded by layers that have nothing to learn.
type fixed struct{}

func (fixed) parameters() []*parameter { return nil }

// dense applies one affine map to every time step.
type dense struct {
	weight, bias parameter
	// first is set where no layer before this one learns. Backward then spares
	// itself the gradient by the inputs, a third of the work, and returns nothing.
	first    bool
	x, y, dx batch
}

func newDense(inputs, outputs int) *dense {
	return &dense{weight: weights(outputs, inputs), bias: constants(outputs, 0)}
}

func (l *dense) parameters() []*parameter { return []*parameter{&l.weight, &l.bias} }

func (l *dense) forward(x batch, _ *rand.Rand) batch {
	l.x = x
	l.y.reset(x.examples, x.steps, l.weight.rows)
	for i := range l.y.rows() {
		copy(l.y.row(i), l.bias.value)
	}
	addOutputs(l.y.matrix(), x.matrix(), l.weight.values())
	return l.y
}

func (l *dense) backward(dy batch) batch {
	for i := range dy.rows() {
		floats.Add(l.bias.grad, dy.row(i))
	}
	addWeightGradient(l.weight.gradients(), dy.matrix(), l.x.matrix())
	if l.first {
		return batch{}
	}
	l.dx.resetLike(l.x)
	addInputGradient(l.dx.matrix(), dy.matrix(), l.weight.values())
	return l.dx
}

type relu struct {
	fixed
	y, dx batch
}

func (l *relu) forward(x batch, _ *rand.Rand) batch {
	l.y.resetLike(x)
	for i, v := range x.data {
		l.y.data[i] = max(v, 0)
	}
	return l.y
}

func (l *relu) backward(dy batch) batch {
	l.dx.resetLike(dy)
	for i, v := range l.y.data {
		if v > 0 {
			l.dx.data[i] = dy.data[i]
		}
	}
	return l.dx
}

// dropout silences a share of its inputs in training and scales up the others,
// so that prediction needs no correction.
type dropout struct {
	fixed
	share       float64
	mask, y, dx batch
}

func (l *dropout) forward(x batch, training *rand.Rand) batch {
	if training == nil {
		return x
	}
	l.mask.resetLike(x)
	for i := range l.mask.data {
		if training.Float64() >= l.share {
			l.mask.data[i] = 1 / (1 - l.share)
		}
	}
	l.y.resetLike(x)
	floats.MulTo(l.y.data, x.data, l.mask.data)
	return l.y
}

func (l *dropout) backward(dy batch) batch {
	l.dx.resetLike(dy)
	floats.MulTo(l.dx.data, dy.data, l.mask.data)
	return l.dx
}
