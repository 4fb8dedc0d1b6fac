package dsp

// The low-pass filter of Daubechies' wavelet with four vanishing moments.
var db4 = [8]float64{
	0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
	-0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
}

// WaveletPackets replaces x by its periodic db4 wavelet-packet transform: 2^levels equal runs of
// coefficients, one for each equal band from 0 Hz up to half the sampling rate. Energy is kept.
// len(x) must be a multiple of 2^levels, and scratch at least as long.
func WaveletPackets(x, scratch []float64, levels int) {
	for level := range levels {
		size := len(x) >> level
		for node := range 1 << level {
			from := x[node*size : (node+1)*size]
			low, high := scratch[:size/2], scratch[size/2:size]
			if node%2 == 1 { // decimation has mirrored this band
				low, high = high, low
			}
			splitBand(low, high, from)
			copy(from, scratch[:size])
		}
	}
}

func splitBand(low, high, x []float64) {
	const taps = len(db4)
	for i := range low {
		var smooth, detail float64
		at, sign := (2*i+taps*len(x)-taps/2+1)%len(x), 1.0
		for k, weight := range db4 {
			smooth += weight * x[at]
			detail += sign * db4[taps-1-k] * x[at]
			sign = -sign
			at++
			if at == len(x) {
				at = 0
			}
		}
		low[i], high[i] = smooth, detail
	}
}
