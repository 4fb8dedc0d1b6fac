package neural

import "math"

// Adam's usual constants (Kingma and Ba).
const (
	adamBeta1   = 0.9
	adamBeta2   = 0.999
	adamEpsilon = 1e-8
)

// adam is the Adam optimiser, with weight decay kept apart from the gradient (AdamW).
type adam struct {
	rate, decay  float64
	parameters   []*parameter
	mean, square [][]float64 // running averages of each gradient and of its square
	steps        float64
}

func newAdam(parameters []*parameter, rate, decay float64) *adam {
	a := &adam{rate: rate, decay: decay, parameters: parameters}
	for _, p := range parameters {
		a.mean = append(a.mean, make([]float64, p.size()))
		a.square = append(a.square, make([]float64, p.size()))
	}
	return a
}

// step moves the parameters against their gradients, and clears those.
func (a *adam) step() {
	a.steps++
	// The averages start at zero; this rate makes up for that.
	rate := a.rate * math.Sqrt(1-math.Pow(adamBeta2, a.steps)) / (1 - math.Pow(adamBeta1, a.steps))
	for k, p := range a.parameters {
		keep := 1.0
		if p.spread > 0 {
			keep -= a.rate * a.decay
		}
		mean, square := a.mean[k], a.square[k]
		for i, g := range p.grad {
			mean[i] += (1 - adamBeta1) * (g - mean[i])
			square[i] += (1 - adamBeta2) * (g*g - square[i])
			p.value[i] = keep*p.value[i] - rate*mean[i]/(math.Sqrt(square[i])+adamEpsilon)
		}
		clear(p.grad)
	}
}
