package dsp

import (
	"math"
	"math/cmplx"
)

// Biquad is one second-order section, with a0 = 1.
type Biquad struct{ B0, B1, B2, A1, A2 float64 }

// LowPass designs a Butterworth low-pass filter. The cutoff must lie between 0 and rate/2.
func LowPass(order int, hz, rate float64) []Biquad { return butterworth(order, hz, rate, 1) }

// HighPass designs a Butterworth high-pass filter. The cutoff must lie between 0 and rate/2.
func HighPass(order int, hz, rate float64) []Biquad { return butterworth(order, hz, rate, -1) }

// butterworth has unit gain at z = pass, and all its zeros at z = -pass.
func butterworth(order int, hz, rate, pass float64) []Biquad {
	warped := complex(math.Tan(math.Pi*hz/rate), 0)
	var sections []Biquad
	for k := range order / 2 {
		p := warped * prototypePole(k, order)
		sections = append(sections, section(1, 2*pass, 1, p, cmplx.Conj(p)).unitAt(complex(pass, 0)))
	}
	if order%2 == 1 {
		first := Biquad{B0: 1, B1: pass, A1: -real(bilinear(-warped))}
		sections = append(sections, first.unitAt(complex(pass, 0)))
	}
	return sections
}

// BandPass designs a Butterworth band-pass filter of order sections, as scipy.signal.butter does.
// It needs 0 < low < high < rate/2.
func BandPass(order int, low, high, rate float64) []Biquad {
	lo, hi := math.Tan(math.Pi*low/rate), math.Tan(math.Pi*high/rate)
	centre := bilinear(complex(0, math.Sqrt(lo*hi)))
	var sections []Biquad
	add := func(p, q complex128) { sections = append(sections, section(1, 0, -1, p, q).unitAt(centre)) }
	for k := range (order + 1) / 2 {
		mid := prototypePole(k, order) * complex((hi-lo)/2, 0)
		spread := cmplx.Sqrt(mid*mid - complex(lo*hi, 0))
		if 2*k+1 == order {
			add(mid+spread, mid-spread)
			continue
		}
		add(mid+spread, cmplx.Conj(mid+spread))
		add(mid-spread, cmplx.Conj(mid-spread))
	}
	return sections
}

// Notch designs a notch whose -3 dB width is hz/q, as scipy.signal.iirnotch does.
func Notch(hz, q, rate float64) []Biquad {
	w := 2 * math.Pi * hz / rate
	g := 1 / (1 + math.Tan(w/q/2))
	return []Biquad{{B0: g, B1: -2 * g * math.Cos(w), B2: g, A1: -2 * g * math.Cos(w), A2: 2*g - 1}}
}

func prototypePole(k, order int) complex128 {
	return cmplx.Rect(1, math.Pi/2+math.Pi*float64(2*k+1)/float64(2*order))
}

func bilinear(s complex128) complex128 { return (1 + s) / (1 - s) }

// section maps two analogue poles to a digital section.
func section(b0, b1, b2 float64, p, q complex128) Biquad {
	p, q = bilinear(p), bilinear(q)
	return Biquad{B0: b0, B1: b1, B2: b2, A1: -real(p + q), A2: real(p * q)}
}

func (s Biquad) gainAt(z complex128) float64 {
	quadratic := func(a, b, c float64) complex128 { return (complex(a, 0)*z+complex(b, 0))*z + complex(c, 0) }
	return cmplx.Abs(quadratic(s.B0, s.B1, s.B2) / quadratic(1, s.A1, s.A2))
}

func (s Biquad) unitAt(z complex128) Biquad {
	gain := s.gainAt(z)
	return Biquad{B0: s.B0 / gain, B1: s.B1 / gain, B2: s.B2 / gain, A1: s.A1, A2: s.A2}
}

// Filter runs a cascade causally over interleaved channels. It starts as if the first sample had
// always been there, so an electrode's offset causes no transient.
type Filter struct {
	sections []Biquad
	channels int
	state    [][2]float64 // by section, then channel
	started  bool
}

// NewFilter returns a filter for so many channels.
func NewFilter(sections []Biquad, channels int) *Filter {
	return &Filter{sections: sections, channels: channels, state: make([][2]float64, len(sections)*channels)}
}

// Reset forgets the past: the next sample counts as the first.
func (f *Filter) Reset() { f.started = false }

// Apply filters whole samples from src into dst, which may be src itself. They must be finite.
func (f *Filter) Apply(dst, src []float64) {
	if len(src) == 0 {
		return
	}
	if !f.started {
		f.settle(src[:f.channels])
	}
	dst = dst[:len(src)]
	copy(dst, src)
	for k, s := range f.sections {
		state := f.state[k*f.channels:][:f.channels]
		// An odd last channel is paired with itself.
		for c := 0; c < len(state); c += 2 {
			next := min(c+1, len(state)-1)
			s.applyToPair(dst[c:], dst[next:], len(state), &state[c], &state[next])
		}
	}
}

// applyToPair filters every stride-th value of a and b in place. Two channels at once keep the
// processor busy while each waits for its previous output.
func (s *Biquad) applyToPair(a, b []float64, stride int, stateA, stateB *[2]float64) {
	const offset = 1e-100 // keeps the state of a silent channel out of the slow subnormal range
	a = a[:len(b)]
	a0, a1, b0, b1 := stateA[0], stateA[1], stateB[0], stateB[1]
	for i := uint(0); i < uint(len(a)); i += uint(stride) {
		xa, xb := a[i], b[i]
		ya, yb := s.B0*xa+a0, s.B0*xb+b0
		a0, b0 = s.B1*xa+a1-s.A1*ya, s.B1*xb+b1-s.A1*yb
		a1, b1 = s.B2*xa+offset-s.A2*ya, s.B2*xb+offset-s.A2*yb
		a[i], b[i] = ya, yb
	}
	*stateA, *stateB = [2]float64{a0, a1}, [2]float64{b0, b1}
}

func (f *Filter) settle(sample []float64) {
	f.started = true
	for c, x := range sample {
		for k, s := range f.sections {
			y := x * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2)
			f.state[k*f.channels+c] = [2]float64{y - s.B0*x, s.B2*x - s.A2*y}
			x = y
		}
	}
}
