package dsp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

// slepianTapers returns the first count discrete prolate spheroidal sequences of length n with
// time-half-bandwidth product nw. Each has unit energy, and a positive first lobe.
func slepianTapers(n int, nw float64, count int) ([][]float64, error) {
	if count < 1 || count > n || !(nw > 0 && nw < float64(n)/2) {
		return nil, fmt.Errorf("%d samples are too few for %d tapers of time-half-bandwidth %g", n, count, nw)
	}
	// The tapers are eigenvectors of a tridiagonal matrix (Percival and Walden, 1993), which
	// takes O(n²) where a dense solver takes O(n³).
	diagonal, beside := make([]float64, n), make([]float64, n-1)
	for i := range diagonal {
		centred := float64(n-1-2*i) / 2
		diagonal[i] = centred * centred * math.Cos(2*math.Pi*nw/float64(n))
	}
	for i := range beside {
		beside[i] = float64((i+1)*(n-i-1)) / 2
	}
	ascending := slices.Clone(diagonal)
	if !(gonum.Implementation{}).Dsterf(n, ascending, slices.Clone(beside)) {
		return nil, errors.New("the tapers did not converge")
	}
	tapers := make([][]float64, count)
	for k := range tapers {
		taper, err := tridiagonalEigenvector(diagonal, beside, ascending[n-1-k])
		if err != nil {
			return nil, err
		}
		lobe := slices.IndexFunc(taper, func(v float64) bool { return v*v > 0.5/float64(n) })
		floats.Scale(math.Copysign(1, taper[lobe]), taper)
		tapers[k] = taper
	}
	return tapers, nil
}

// tridiagonalEigenvector runs inverse iteration, just off the eigenvalue so that the system is regular.
func tridiagonalEigenvector(diagonal, beside []float64, eigenvalue float64) ([]float64, error) {
	n := len(diagonal)
	vector := make([]float64, n)
	for i := range vector {
		vector[i] = float64(i + 1) // neither even nor odd, so it overlaps both kinds of taper
	}
	for range 4 {
		shifted := slices.Clone(diagonal)
		floats.AddConst(-eigenvalue-1e-6, shifted)
		if !(gonum.Implementation{}).Dgtsv(n, 1, slices.Clone(beside), shifted, slices.Clone(beside), vector, 1) {
			return nil, errors.New("the tapers did not converge")
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
	}
	return vector, nil
}

// Multitaper estimates power spectra by Thomson's method, with equal weights.
// It holds a workspace, so it is for one goroutine at a time.
type Multitaper struct {
	rate         float64
	tapers       [][]float64
	fft          *fourier.FFT
	tapered      []float64
	coefficients []complex128
}

// NewMultitaper prepares for windows of n samples, with the 2·nw−1 tapers that leak little.
func NewMultitaper(n int, rate, nw float64) (*Multitaper, error) {
	tapers, err := slepianTapers(n, nw, int(2*nw)-1)
	if err != nil {
		return nil, err
	}
	return &Multitaper{
		rate: rate, tapers: tapers, fft: fourier.NewFFT(n),
		tapered: make([]float64, n), coefficients: make([]complex128, n/2+1),
	}, nil
}

// Density writes the one-sided power spectral density of x, in units² per Hz, and returns it.
// Bin k of the n/2+1 lies at k·rate/n Hz. A nil dst is allocated.
func (m *Multitaper) Density(dst, x []float64) []float64 {
	if dst == nil {
		dst = make([]float64, len(m.coefficients))
	}
	clear(dst)
	for _, taper := range m.tapers {
		for k, c := range m.fft.Coefficients(m.coefficients, floats.MulTo(m.tapered, taper, x)) {
			dst[k] += real(c)*real(c) + imag(c)*imag(c)
		}
	}
	floats.Scale(2/(m.rate*float64(len(m.tapers))), dst)
	dst[0] /= 2
	if len(x)%2 == 0 {
		dst[len(dst)-1] /= 2
	}
	return dst
}
