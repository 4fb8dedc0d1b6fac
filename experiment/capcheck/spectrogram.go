package capcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

// spectrogram cuts a channel into half-overlapping Hann pieces, and keeps their spectra apart.
// The power of a coefficient is a density in µV²/Hz.
type spectrogram struct {
	length int
	rate   float64
	fft    *fourier.FFT
	taper  []float64
}

func newSpectrogram(length int, rate float64) *spectrogram {
	taper := make([]float64, length)
	for i := range taper {
		taper[i] = 1 - math.Cos(2*math.Pi*float64(i)/float64(length))
	}
	floats.Scale(math.Sqrt(2/(rate*floats.Dot(taper, taper))), taper)
	return &spectrogram{length: length, rate: rate, fft: fourier.NewFFT(length), taper: taper}
}

// of gives a spectrum for each piece, the newest first.
func (s *spectrogram) of(x []float64) [][]complex128 {
	var spectra [][]complex128
	for end := len(x); end >= s.length; end -= s.length / 2 {
		piece := slices.Clone(x[end-s.length : end])
		dsp.Detrend(piece)
		floats.Mul(piece, s.taper)
		spectra = append(spectra, s.fft.Coefficients(nil, piece))
	}
	return spectra
}

func (s *spectrogram) hz(bin int) float64 { return float64(bin) * s.rate / float64(s.length) }

// bins gives those within a band, as the bounds of a slice.
func (s *spectrogram) bins(band Band) (from, to int) {
	to = min(int(band.High/s.hz(1)), s.length/2) + 1
	from = max(0, int(math.Ceil(band.Low/s.hz(1))))
	return min(from, to), to
}

// levels gives each piece's RMS within a band.
func (s *spectrogram) levels(spectra [][]complex128, band Band) []float64 {
	from, to := s.bins(band)
	levels := make([]float64, len(spectra))
	for i, spectrum := range spectra {
		sum := 0.0
		for _, c := range spectrum[from:to] {
			sum += power(c)
		}
		levels[i] = math.Sqrt(sum * s.hz(1))
	}
	return levels
}

// calmDensity is the mean density of the calmer half of the pieces.
func (s *spectrogram) calmDensity(spectra [][]complex128) []float64 {
	order := make([]int, len(spectra))
	floats.Argsort(s.levels(spectra, Band{0, s.rate / 2}), order)
	calm := order[:(len(order)+1)/2]
	density := make([]float64, s.length/2+1)
	for _, piece := range calm {
		for bin, c := range spectra[piece] {
			density[bin] += power(c) / float64(len(calm))
		}
	}
	return density
}

func power(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }
