package dsp

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// driftingChirp is 100 + sin(0.7t) + cos(0.013t²) + 0.05t.
func driftingChirp() []float64 {
	x := make([]float64, 64)
	for i := range x {
		t := float64(i)
		x[i] = 100 + math.Sin(0.7*t) + math.Cos(0.013*t*t) + 0.05*t
	}
	return x
}

// Expected values are from scipy.signal: butter or iirnotch, then sosfilt with zi = sosfilt_zi·x[0].
func TestFiltersMatchSciPy(t *testing.T) {
	for name, test := range map[string]struct {
		sections []Biquad
		want     []float64 // at samples 1, 20 and 63
	}{
		"low":           {LowPass(4, 30, 160), []float64{101.0263583, 100.3513387, 101.8722657}},
		"high, odd":     {HighPass(3, 7, 160), []float64{0.5268392021, 1.628623268, 0.760704448}},
		"band":          {BandPass(4, 8, 30, 160), []float64{0.009702194991, 1.166710852, -0.3270331274}},
		"wide odd band": {BandPass(3, 1, 60, 160), []float64{0.2964912451, 1.581771496, 0.9341494515}},
		"notch":         {Notch(50, 10, 160), []float64{101.6318968, 102.4103327, 103.6552786}},
	} {
		x, filter := driftingChirp(), NewFilter(test.sections, 1)
		filter.Apply(x[:7], x[:7])
		filter.Apply(x[7:], x[7:])
		if diff := cmp.Diff(test.want, []float64{x[1], x[20], x[63]}, cmpopts.EquateApprox(0, 1e-7)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

// Expected values are from scipy.signal: welch(detrend(x), 160, nperseg=segment).
func TestWelchMatchesSciPy(t *testing.T) {
	for segment, want := range map[int][]float64{
		8: {0.004818152503, 0.03038726927, 0.0111963498, 0.0006314309397, 3.067956301e-06},
		9: {0.008322795729, 0.03675233139, 0.01608919908, 0.00151024711, 6.917043764e-06},
	} {
		x := driftingChirp()
		Detrend(x)
		if diff := cmp.Diff(want, NewWelch(segment, 160).Power(nil, x), cmpopts.EquateApprox(1e-8, 0)); diff != "" {
			t.Errorf("segment %d (-want +got):\n%s", segment, diff)
		}
	}
}

func TestRingKeepsTheLatestInOrder(t *testing.T) {
	ring := NewRing(2, 3)
	ring.Push([]float64{1, -1, 2, -2})
	ring.Push([]float64{3, -3, 4, -4})
	if diff := cmp.Diff([]float64{2, -2, 3, -3, 4, -4, -2, -3, -4}, ring.Channel(ring.Interleaved(nil), 1)); diff != "" {
		t.Error(diff)
	}
}
