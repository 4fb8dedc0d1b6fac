package dsp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// YuleWalker fits x[t] = Σ dst[k]·x[t-1-k] + noise, and returns the noise's variance. The order is
// len(dst), and x should have zero mean. Autocorrelations are divided by len(x) whatever their lag,
// which keeps the model stable. A flat signal gives zeros.
func YuleWalker(dst, x []float64) (variance float64) {
	var room [16]float64 // spares the usual orders an allocation
	r := room[:0]
	for lag := range len(dst) + 1 {
		overlap := max(len(x)-lag, 0)
		r = append(r, floats.Dot(x[:overlap], x[len(x)-overlap:])/float64(len(x)))
	}
	clear(dst)
	// The Levinson-Durbin recursion.
	variance = r[0]
	for order := 0; order < len(dst) && variance > 1e-14*r[0]; order++ {
		reflection := r[order+1]
		for k, a := range dst[:order] {
			reflection -= a * r[order-k]
		}
		reflection /= variance
		for i, j := 0, order-1; i <= j; i, j = i+1, j-1 {
			dst[i], dst[j] = dst[i]-reflection*dst[j], dst[j]-reflection*dst[i]
		}
		dst[order] = reflection
		variance *= 1 - reflection*reflection
	}
	return variance
}

// ARSpectrum is the one-sided power density of an autoregressive model at a frequency given in
// cycles per sample. Divide it by the sampling rate for a density per Hz.
func ARSpectrum(coefficients []float64, variance, frequency float64) float64 {
	sin, cos := math.Sincos(-2 * math.Pi * frequency)
	response, turn := complex(1, 0), complex(1, 0)
	for _, a := range coefficients {
		turn *= complex(cos, sin)
		response -= complex(a, 0) * turn
	}
	return 2 * variance / (real(response)*real(response) + imag(response)*imag(response))
}
