package neural

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// cosines sets every parameter to cos(0), cos(1), …, a start that Python can repeat.
func cosines(s stack) {
	for _, p := range s.parameters() {
		p.initialise(seeded(1))
		for i := range p.value {
			p.value[i] = math.Cos(float64(i))
		}
	}
}

// sines is sin(0), sin(1.7), sin(3.4), … in the given shape.
func sines(examples, steps, width int) batch {
	var b batch
	b.reset(examples, steps, width)
	for i := range b.data {
		b.data[i] = math.Sin(1.7 * float64(i))
	}
	return b
}

// Expected values: scikit-learn 1.2.1, MLPClassifier((4,), alpha=0, batch_size=6,
// shuffle=False, learning_rate_init=0.05), given the same starting weights and
// a fresh optimiser, after 20 calls of partial_fit.
func TestPerceptronTrainsAsScikitLearnDoes(t *testing.T) {
	layers := Design{Kind: FeedForward, Units: []int{4}}.build(Shape{1, 2}, 3)
	cosines(layers)
	optimiser := newAdam(layers.parameters(), 0.05, 0)
	var loss float64
	var grad batch
	for range 20 {
		loss = crossEntropy(&grad, layers.forward(sines(6, 1, 2), seeded(1)), func(row int) int { return row % 3 })
		layers.backward(grad)
		optimiser.step()
	}
	if want := 0.8840897933792258; math.Abs(loss-want) > 1e-10 {
		t.Errorf("loss is %v, want %v", loss, want)
	}
	scores := layers.forward(sines(2, 1, 2), nil)
	for i, want := range [][]float64{{0.486157213017, 0.137702616542, 0.376140170441}, {0.319956725976, 0.45699873801, 0.223044536014}} {
		got := scores.row(i)
		floats.AddConst(-floats.LogSumExp(got), got)
		for c := range got {
			got[c] = math.Exp(got[c])
		}
		if !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("probabilities are %v, want %v", got, want)
		}
	}
}

func TestLayersComputeWhatTheyShould(t *testing.T) {
	ramp := batch{1, 5, 1, []float64{1, 2, 3, 4, 5}}
	convolution := newDense(3, 1)
	convolution.weight.value, convolution.bias.value = []float64{1, 10, 100}, []float64{0.5}
	memory, norm := stack{newLSTM(2, 2)}, stack{newBatchNorm(1)}
	cosines(memory)
	for _, p := range norm.parameters() {
		p.initialise(seeded(1))
	}
	z := 1 / math.Sqrt(2+normEpsilon) // the ramp has mean 3 and variance 2
	for _, c := range []struct {
		name   string
		layers stack
		x      batch
		want   []float64
	}{
		{"convolution", stack{neighbourhoods(3), convolution}, ramp, []float64{210.5, 321.5, 432.5, 543.5, 54.5}},
		{"max pool", stack{&maxPool{size: 2}}, batch{1, 3, 2, []float64{1, -2, 0, -1, -5, 7}}, []float64{1, -1, -5, 7}},
		{"batch norm", norm, ramp, []float64{-2 * z, -z, 0, z, 2 * z}},
		// The textbook equations, step by step in NumPy, with 1 added to the forget gate.
		{"lstm", memory, sines(1, 3, 2), []float64{-0.551080232066, 0.05465810409, -0.149158599737, 0.451370226477, -0.740205775868, 0.218031311527}},
	} {
		if got := c.layers.forward(c.x, seeded(1)).data; !floats.EqualApprox(got, c.want, 1e-10) {
			t.Errorf("%s gives %v, want %v", c.name, got, c.want)
		}
	}
}

func TestBatchNormPredictsWithWhatItSawInTraining(t *testing.T) {
	norm := newBatchNorm(1)
	for _, p := range norm.parameters() {
		p.initialise(seeded(1))
	}
	for range 100 {
		norm.forward(batch{2, 1, 1, []float64{8, 12}}, seeded(1))
	}
	if got := norm.forward(batch{1, 1, 1, []float64{16}}, nil).data[0]; math.Abs(got-3) > 1e-4 {
		t.Errorf("16 became %v, want (16 - 10) / 2", got)
	}
}

func TestDropoutKeepsTheMeanAndRestsInPrediction(t *testing.T) {
	var ones batch
	ones.reset(1, 1, 10000)
	floats.AddConst(1, ones.data)
	l := dropout{share: 0.3}
	y := l.forward(ones, seeded(1)).data
	if silent := floats.Count(func(v float64) bool { return v == 0 }, y); silent < 2800 || silent > 3200 || math.Abs(floats.Sum(y)-10000) > 300 {
		t.Errorf("%d of 10000 were silenced and the sum is %v", silent, floats.Sum(y))
	}
	if !floats.Equal(l.forward(ones, nil).data, ones.data) {
		t.Error("prediction changed the values")
	}
}
