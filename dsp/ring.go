package dsp

// Ring keeps the latest samples of an interleaved signal. Before the first sample it holds zeros.
type Ring struct {
	data     []float64
	channels int
	oldest   int
}

// NewRing returns a ring of so many samples.
func NewRing(channels, samples int) *Ring {
	return &Ring{data: make([]float64, channels*samples), channels: channels}
}

// Push adds whole interleaved samples.
func (r *Ring) Push(samples []float64) {
	for len(samples) > 0 {
		n := copy(r.data[r.oldest:], samples)
		samples, r.oldest = samples[n:], (r.oldest+n)%len(r.data)
	}
}

// Interleaved appends all the samples to dst, oldest first.
func (r *Ring) Interleaved(dst []float64) []float64 {
	return append(append(dst, r.data[r.oldest:]...), r.data[:r.oldest]...)
}

// Channel appends one channel's samples to dst, oldest first.
func (r *Ring) Channel(dst []float64, channel int) []float64 {
	for i := r.oldest + channel; i < len(r.data); i += r.channels {
		dst = append(dst, r.data[i])
	}
	for i := channel; i < r.oldest; i += r.channels {
		dst = append(dst, r.data[i])
	}
	return dst
}
