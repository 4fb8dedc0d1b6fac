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
	fixture.Near(t, "trace", []float64{trace}, []float64{3 * math.Log(wide.windowShrinkage+(1-wide.windowShrinkage)/4)}, 0.4)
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
	epoch, weights := noise(montage.Len()), noise(AtlasLen(fourChannels()))
	for _, symmetry := range []Symmetry{Same, Opposite} {
		atlas := NewAtlas(montage, symmetry)
		fixture.Near(t, "score", []float64{floats.Dot(atlas.Weights(weights), epoch)}, []float64{floats.Dot(weights, atlas.Carry(nil, epoch))}, 1e-9)
	}
}

func TestMirroringTheHeadFlipsOnlyOppositeTasks(t *testing.T) {
	in, epoch := fourChannels(), noise(wide.bands()*triangle(4))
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

// The expected values are NumPy's -inv(matrix).
func TestSweepInverts(t *testing.T) {
	matrix := []float64{4, 1, 2, 1, 3, -1, 2, -1, 5}
	sweep(matrix, make([]float64, 3))
	upper := []float64{matrix[0], matrix[1], matrix[2], matrix[4], matrix[5], matrix[8]}
	fixture.Near(t, "inverse", upper, []float64{-0.4000000000, 0.2000000000, 0.2000000000, -0.4571428571, -0.1714285714, -0.3142857143}, 1e-9)
}

func TestFewChannelsKeepEveryDimension(t *testing.T) {
	in := fourChannels()
	in.Narrow = true
	samples := noise(4 * 160 * 200)
	floats.Scale(0.5, samples[len(samples)-4*400:])
	front := NewFront(in)
	front.Push(samples)
	matrix := make([]float64, 16)
	unpack(matrix, front.Epoch(nil)[5*triangle(4):], 4)
	// A quarter of the power gives 2(λ-1)/(λ+1) in all four, the common part among them.
	fixture.Near(t, "trace and common part", []float64{matrix[0] + matrix[5] + matrix[10] + matrix[15], floats.Sum(matrix)}, []float64{-4.8, -4.8}, 0.6)
}

func TestTheRimIsReadOnlyByASmallCap(t *testing.T) {
	fp1, t7, f3, f4 := Place{-0.31, 0.95, -0.03}, Place{-1, 0, -0.03}, Place{-0.55, 0.67, 0.5}, Place{0.55, 0.67, 0.5}
	for _, c := range []struct {
		more []Place
		want []int
	}{
		{[]Place{fp1, t7}, []int{0, 1, 2, 3, 5}},
		{[]Place{fp1, t7, f3, f4}, []int{0, 1, 2, 3, 6, 7}},
	} {
		in := fourChannels()
		in.Narrow, in.Places, in.Channels = true, append(in.Places, c.more...), make([]string, 4+len(c.more))
		if got := Choose(in).Channels; !slices.Equal(got, c.want) {
			t.Errorf("reads %v, want %v", got, c.want)
		}
	}
}
