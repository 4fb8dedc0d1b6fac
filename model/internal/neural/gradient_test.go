package neural

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func noise(rng *rand.Rand, examples, steps, width int) batch {
	var b batch
	b.reset(examples, steps, width)
	for i := range b.data {
		b.data[i] = rng.NormFloat64()
	}
	return b
}

// checkGradient compares got with central differences of loss, which must read values.
func checkGradient(t *testing.T, of string, got, values []float64, loss func() float64) {
	t.Helper()
	original := slices.Clone(values)
	want := fd.Gradient(nil, func(x []float64) float64 {
		copy(values, x)
		return loss()
	}, original, &fd.Settings{Formula: fd.Central, Step: 1e-6})
	copy(values, original)
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-7+1e-6*math.Abs(want[i])) {
			t.Fatalf("gradient by %s[%d] is %g, finite differences give %g", of, i, got[i], want[i])
		}
	}
}

// checkStack checks the gradient by the inputs and by every parameter. loss
// turns the outputs into a number and its gradient.
func checkStack(t *testing.T, s stack, x batch, loss func(y batch) (float64, batch)) {
	t.Helper()
	rng := seeded(2)
	for _, p := range s.parameters() {
		p.spread = 0.5 // also biases and gains, whose usual start would hide mistakes
		p.initialise(rng)
	}
	pass := func() (float64, batch) { return loss(s.forward(x, seeded(3))) } // the same dropout each time
	value := func() float64 { v, _ := pass(); return v }
	_, dy := pass()
	dx := slices.Clone(s.backward(dy).data)
	if floats.Norm(dx, 2) < 1e-4 {
		t.Fatal("no gradient reaches the inputs, so the check would prove nothing")
	}
	checkGradient(t, "input", dx, x.data, value)
	for _, p := range s.parameters() {
		checkGradient(t, "parameter", p.grad, p.value, value)
	}
}

func TestLayerGradientsMatchFiniteDifferences(t *testing.T) {
	for name, l := range map[string]layer{
		"dense": newDense(3, 4), "relu": &relu{}, "dropout": &dropout{share: 0.4},
		"odd kernel": neighbourhoods(3), "even kernel": neighbourhoods(4), "kernel longer than the sequence": neighbourhoods(17),
		"chunks": chunks(3), "max pool": &maxPool{size: 2}, "time mean": &timeMean{},
		"batch norm": newBatchNorm(3), "lstm": newLSTM(3, 4),
	} {
		t.Run(name, func(t *testing.T) {
			checkStack(t, stack{l}, noise(seeded(1), 3, 7, 3), func(y batch) (float64, batch) {
				direction := noise(seeded(4), y.examples, y.steps, y.width)
				return floats.Dot(y.data, direction.data), direction
			})
		})
	}
}

func TestNetworkGradientsMatchFiniteDifferences(t *testing.T) {
	for _, kind := range kinds {
		t.Run(string(kind), func(t *testing.T) {
			design := Design{Kind: kind, Units: []int{5, 4, 6}, Kernel: 3, Dropout: 0.2}
			checkStack(t, design.build(Shape{11, 2}, 3), noise(seeded(1), 4, 11, 2), func(y batch) (float64, batch) {
				var grad batch
				return crossEntropy(&grad, y, func(row int) int { return row % 3 }), grad
			})
		})
	}
}

func TestMarkingTheFirstLayerChangesNoGradient(t *testing.T) {
	for _, kind := range kinds {
		var gradients [2][]float64
		for i := range gradients {
			s, rng := small(kind).build(Shape{8, 2}, 2), seeded(1)
			for _, p := range s.parameters() {
				p.initialise(rng)
			}
			if i == 1 {
				s.markFirst()
			}
			s.backward(s.forward(noise(rng, 4, 8, 2), rng))
			for _, p := range s.parameters() {
				gradients[i] = append(gradients[i], p.grad...)
			}
		}
		if !slices.Equal(gradients[0], gradients[1]) {
			t.Errorf("%s: the gradients differ", kind)
		}
	}
}

func TestProductsLargerThanAStripe(t *testing.T) {
	const rows, inputs, outputs = 70, 200, 195
	x, dy := noise(seeded(1), rows, 1, inputs), noise(seeded(2), rows, 1, outputs)
	l := newDense(inputs, outputs)
	for _, p := range l.parameters() {
		p.initialise(seeded(3))
	}
	xm, dym, w := mat.NewDense(rows, inputs, x.data), mat.NewDense(rows, outputs, dy.data), mat.NewDense(outputs, inputs, l.weight.value)
	for _, c := range []struct {
		name string
		got  []float64
		a, b mat.Matrix
	}{
		{"outputs", l.forward(x, nil).data, xm, w.T()},
		{"input gradient", l.backward(dy).data, dym, w},
		{"weight gradient", l.weight.grad, dym.T(), xm},
	} {
		var want mat.Dense
		want.Mul(c.a, c.b)
		if !floats.EqualApprox(c.got, want.RawMatrix().Data, 1e-10) {
			t.Errorf("%s differ from mat.Dense.Mul", c.name)
		}
	}
}
