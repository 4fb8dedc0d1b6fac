package dsp

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// Welch estimates power spectra from half-overlapping Hann segments, each less its mean: the
// defaults of scipy.signal.welch. It is a workspace, for one goroutine at a time.
type Welch struct {
	rate          float64
	fft           *fourier.FFT
	taper, buffer []float64
	coefficients  []complex128
}

// NewWelch returns an estimator for segments of at least 2 samples.
func NewWelch(segment int, rate float64) *Welch {
	w := &Welch{
		rate: rate, fft: fourier.NewFFT(segment), coefficients: make([]complex128, segment/2+1),
		taper: make([]float64, segment), buffer: make([]float64, segment),
	}
	for i := range w.taper {
		w.taper[i] = 0.5 - 0.5*math.Cos(2*math.Pi*float64(i)/float64(segment))
	}
	return w
}

// bins is the length of a spectrum.
func (w *Welch) bins() int { return len(w.coefficients) }

// Hz is the frequency of a bin.
func (w *Welch) Hz(bin int) float64 { return float64(bin) * w.rate / float64(len(w.taper)) }

// Band gives the bins from low to high Hz inclusive, as the bounds of a slice.
func (w *Welch) Band(low, high float64) (from, to int) {
	const slack = 1e-9
	to = max(0, min(int(high/w.Hz(1)+slack)+1, w.bins()))
	return min(max(0, int(math.Ceil(low/w.Hz(1)-slack))), to), to
}

// Power returns the one-sided density of one channel in units²/Hz, in dst if that has room.
// It is zero if x is shorter than a segment.
func (w *Welch) Power(dst, x []float64) []float64 {
	dst = append(dst[:0], make([]float64, w.bins())...)
	size, segments := len(w.taper), 0
	for ; len(x) >= size; x = x[size-size/2:] {
		mean := floats.Sum(x[:size]) / float64(size)
		for i, taper := range w.taper {
			w.buffer[i] = (x[i] - mean) * taper
		}
		for bin, c := range w.fft.Coefficients(w.coefficients, w.buffer) {
			dst[bin] += real(c)*real(c) + imag(c)*imag(c)
		}
		segments++
	}
	floats.Scale(2/(w.rate*floats.Dot(w.taper, w.taper)*float64(max(segments, 1))), dst)
	dst[0] /= 2
	if size%2 == 0 {
		dst[len(dst)-1] /= 2
	}
	return dst
}

// Detrend subtracts the least-squares line from one channel.
func Detrend(x []float64) {
	n := float64(len(x))
	mean, middle, slope := floats.Sum(x)/n, (n-1)/2, 0.0
	for i, v := range x {
		slope += (float64(i) - middle) * (v - mean)
	}
	if len(x) > 1 {
		slope /= n * (n*n - 1) / 12
	}
	for i := range x {
		x[i] -= mean + slope*(float64(i)-middle)
	}
}

// CommonAverage subtracts from each interleaved sample its mean over the channels.
// A lone channel is left as it is, since nothing would remain of it.
func CommonAverage(samples []float64, channels int) {
	for ; channels > 1 && len(samples) >= channels; samples = samples[channels:] {
		floats.AddConst(-floats.Sum(samples[:channels])/float64(channels), samples[:channels])
	}
}
