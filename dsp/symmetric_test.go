package dsp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// gonum's matrix exponential, which uses Padé approximants and no eigenvalues, is the reference.
// A rank of 0 or 1 gives the repeated eigenvalues that dead electrodes cause.
func TestSpectralMatchesGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 33; n++ {
		for _, rank := range []int{0, 1, n / 2, 2 * n} {
			factor, a := make([]float64, n*rank), make([]float64, n*n)
			for i := range factor {
				factor[i] = random.NormFloat64() / math.Sqrt(float64(n))
			}
			SymmetricProducts(a, factor, factor, n)
			var want mat.Dense
			want.Exp(mat.NewDense(n, n, a))
			NewSpectral(n).Apply(a, a, math.Exp)
			if !mat.EqualApprox(&want, mat.NewDense(n, n, a), 1e-6) {
				t.Errorf("the exponential of a %d by %d matrix of rank %d differs", n, n, rank)
			}
		}
	}
}

func TestProductsMatchGonum(t *testing.T) {
	a, b, got := driftingChirp()[:20], driftingChirp()[20:40], make([]float64, 25)
	Products(got, a, b, 5)
	var want mat.Dense
	want.Mul(mat.NewDense(5, 4, a), mat.NewDense(5, 4, b).T())
	if !mat.EqualApprox(&want, mat.NewDense(5, 5, got), 1e-12) {
		t.Errorf("got %v, want %v", got, want.RawMatrix().Data)
	}
}
