package riemann

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/fixture"
	"headstart/model/internal/pipeline"
)

func fourChannels() pipeline.Input {
	return pipeline.Input{
		Rate: 160, Seconds: 2, Channels: []string{"C3", "Cz", "Pz", "C4"},
		Places: []Place{handArea(-1), {0, 0, 1}, {0, -0.719, 0.695}, handArea(1)},
	}
}

func noise(n int) []float64 {
	random, x := rand.New(rand.NewPCG(2, 2)), make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func epochOf(samples []float64) []float64 {
	front := NewFront(fourChannels())
	front.Push(samples)
	return front.Epoch(nil)
}

// Halving the amplitude of a white signal quarters the covariance, in the three dimensions that the
// common average leaves.
func TestAQuieterWindowHasTheExpectedLogarithm(t *testing.T) {
	samples := noise(4 * 160 * 200)
	floats.Scale(0.5, samples[len(samples)-4*400:])
	matrix := make([]float64, 16)
	unpack(matrix, epochOf(samples)[2*triangle(4):], 4)
	trace := matrix[0] + matrix[5] + matrix[10] + matrix[15]
	fixture.Near(t, "trace", []float64{trace}, []float64{3 * math.Log(windowShrinkage+(1-windowShrinkage)/4)}, 0.4)
	fixture.Near(t, "common part", []float64{floats.Sum(matrix)}, []float64{0}, 1e-9)
}

func TestSlowWavesAreNotRead(t *testing.T) {
	samples := noise(4 * 160 * 30)
	want := epochOf(samples)
	for i := 160 * 25; i < 160*30; i++ {
		samples[4*i] += 3 * math.Sin(2*math.Pi*2*float64(i)/160)
	}
	fixture.Near(t, "epoch", epochOf(samples), want, 0.01)
}

func TestWeightsCarriedBackScoreTheSame(t *testing.T) {
	montage := Choose(fourChannels())
	epoch, weights := noise(montage.Len()), noise(AtlasLen())
	for _, symmetry := range []Symmetry{Same, Opposite} {
		atlas := NewAtlas(montage, symmetry)
		fixture.Near(t, "score", []float64{floats.Dot(atlas.Weights(weights), epoch)}, []float64{floats.Dot(weights, atlas.Carry(nil, epoch))}, 1e-9)
	}
}

func TestMirroringTheHeadFlipsOnlyOppositeTasks(t *testing.T) {
	in, epoch := fourChannels(), noise(Bands*triangle(4))
	mirrored := in
	mirrored.Places = slices.Clone(in.Places)
	mirrored.Places[0], mirrored.Places[3] = in.Places[3], in.Places[0]
	for _, symmetry := range []Symmetry{Same, Opposite} {
		want := NewAtlas(Choose(in), symmetry).Carry(nil, epoch)
		floats.Scale(float64(symmetry), want)
		fixture.Near(t, "carried", NewAtlas(Choose(mirrored), symmetry).Carry(nil, epoch), want, 1e-9)
	}
}

// Fitting shapes the epochs and decoding shapes the weights, which is the same only for a symmetric map.
func TestPriorIsSymmetric(t *testing.T) {
	montage := Choose(fourChannels())
	both := noise(2 * montage.Len())
	a, b := both[:montage.Len()], both[montage.Len():]
	prior := NewPrior(montage, Opposite)
	fixture.Near(t, "product", []float64{floats.Dot(prior.Shape(nil, a), b)}, []float64{floats.Dot(a, prior.Shape(nil, b))}, 1e-9)
}
