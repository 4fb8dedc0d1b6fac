package neural

import (
	"math"
	"math/rand/v2"
)

// forgetBias is added to the forget gate, so that a new cell starts out remembering.
const forgetBias = 1

// lstm is a layer of long short-term memory cells, which start every sequence
// empty. It returns their output at every step.
type lstm struct {
	units     int
	input     *dense // the inputs' share of the gates, for all steps at once
	recurrent parameter
	// gates holds the input, forget, candidate and output gates side by side.
	gates, cell, squashed, hidden batch
	dGates, dCell, dHidden        batch
}

func newLSTM(inputs, units int) *lstm {
	return &lstm{units: units, input: newDense(inputs, 4*units), recurrent: weights(4*units, units)}
}

func (l *lstm) parameters() []*parameter { return append(l.input.parameters(), &l.recurrent) }

func (l *lstm) split(gates []float64) (in, forget, candidate, out []float64) {
	u := l.units
	return gates[:u], gates[u : 2*u], gates[2*u : 3*u], gates[3*u:]
}

func (l *lstm) forward(x batch, training *rand.Rand) batch {
	l.gates = l.input.forward(x, training)
	l.cell.reset(x.examples, x.steps+1, l.units) // step t holds the state before input t
	l.squashed.reset(x.examples, x.steps, l.units)
	l.hidden.reset(x.examples, x.steps, l.units)
	for t := range x.steps {
		if t > 0 {
			addOutputs(l.gates.step(t), l.hidden.step(t-1), l.recurrent.values())
		}
		for e := range x.examples {
			l.advance(e, t)
		}
	}
	return l.hidden
}

// advance turns the summed inputs of one step's gates into their activations,
// and updates the cells.
func (l *lstm) advance(e, t int) {
	in, forget, candidate, out := l.split(l.gates.at(e, t))
	before, after := l.cell.at(e, t), l.cell.at(e, t+1)
	squashed, hidden := l.squashed.at(e, t), l.hidden.at(e, t)
	for u := range l.units {
		in[u], forget[u] = sigmoid(in[u]), sigmoid(forget[u]+forgetBias)
		candidate[u], out[u] = math.Tanh(candidate[u]), sigmoid(out[u])
		after[u] = forget[u]*before[u] + in[u]*candidate[u]
		squashed[u] = math.Tanh(after[u])
		hidden[u] = out[u] * squashed[u]
	}
}

func (l *lstm) backward(dy batch) batch {
	l.dGates.resetLike(l.gates)
	l.dCell.reset(dy.examples, 1, l.units)
	l.dHidden.resetLike(dy)
	copy(l.dHidden.data, dy.data)
	for t := dy.steps - 1; t >= 0; t-- {
		for e := range dy.examples {
			l.retreat(e, t)
		}
		if t > 0 {
			addInputGradient(l.dHidden.step(t-1), l.dGates.step(t), l.recurrent.values())
			addWeightGradient(l.recurrent.gradients(), l.dGates.step(t), l.hidden.step(t-1))
		}
	}
	return l.input.backward(l.dGates)
}

// retreat is the derivative of advance. It leaves in dCell the gradient by the
// cell state of the step before.
func (l *lstm) retreat(e, t int) {
	in, forget, candidate, out := l.split(l.gates.at(e, t))
	dIn, dForget, dCandidate, dOut := l.split(l.dGates.at(e, t))
	before, squashed := l.cell.at(e, t), l.squashed.at(e, t)
	dHidden, dCell := l.dHidden.at(e, t), l.dCell.row(e)
	for u := range l.units {
		d := dCell[u] + dHidden[u]*out[u]*(1-squashed[u]*squashed[u])
		dIn[u] = d * candidate[u] * in[u] * (1 - in[u])
		dForget[u] = d * before[u] * forget[u] * (1 - forget[u])
		dCandidate[u] = d * in[u] * (1 - candidate[u]*candidate[u])
		dOut[u] = dHidden[u] * squashed[u] * out[u] * (1 - out[u])
		dCell[u] = d * forget[u]
	}
}

func sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
