package dsp

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func roughSine(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		t := float64(i)
		x[i] = math.Sin(0.4*t) + 0.5*math.Sin(0.37*t*t+1.3*t+1)
	}
	return x
}

func TestYuleWalkerMatchesNitime(t *testing.T) {
	a := make([]float64, 6)
	variance := YuleWalker(a, roughSine(150))
	got := append(a[:6:6], variance, ARSpectrum(a, variance, 1.0/18), ARSpectrum(a, variance, 5.0/18))
	// AR_est_YW's coefficients and variance, then two points of AR_psd.
	want := []float64{0.3531645, 0.32025572, 0.14765443, -0.071237197, -0.25022504, -0.25988519, 0.18275402, 8.5165171, 0.3448756}
	if !floats.EqualApprox(got, want, 1e-7) {
		t.Errorf("got %v, want %v", got, want)
	}
	if variance := YuleWalker(a, make([]float64, 3)); variance != 0 || floats.Norm(a, 1) != 0 {
		t.Errorf("a flat signal gave %v and %v", a, variance)
	}
}
