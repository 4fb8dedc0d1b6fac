package mobita

import (
	"errors"
	"slices"

	"headstart/drivers/internal/wire"
)

// decoder turns data frames into samples.
type decoder struct {
	inputs  []input
	steps   int   // samples of the fastest input in a delta frame
	periods []int // by input, the steps from one of its samples to the next
}

// newDecoder reads the delta info, which says how many samples a frame holds.
func newDecoder(inputs []input, info []byte) (*decoder, error) {
	if len(info) < 2*(3+len(inputs)) {
		return nil, errGarbledID
	}
	d := &decoder{inputs: inputs, periods: make([]int, len(inputs))}
	counts := make([]int, len(inputs))
	for i := range counts {
		counts[i] = max(1, (word(info, 2)+1)/(word(info, 3+i)+1))
	}
	d.steps = slices.Max(counts)
	for i, count := range counts {
		d.periods[i] = d.steps / count
	}
	const huffman = 1
	if d.steps > 256 || d.steps > 1 && (word(info, 0)&huffman != 0 || word(info, 1) != 4) {
		return nil, errors.New("it compresses its samples in a way that is not documented")
	}
	return d, nil
}

// decode returns a frame's samples, with slower inputs held, or nil if it is too short.
func (d *decoder) decode(f frame) []float64 {
	bits := bitReader{data: f.payload}
	counts := make([]int64, len(d.inputs))
	silent := make([]bool, len(d.inputs))
	var values []float64
	for i, in := range d.inputs {
		raw := bits.take(in.bits)
		counts[i] = int64(raw)
		if in.signed {
			counts[i] = wire.SignExtend(raw, in.bits)
		}
		silent[i] = in.bits > 8 && wire.SignExtend(raw, in.bits) == in.overflow()
		values = append(values, in.scale*float64(counts[i])+in.offset)
	}
	for step := 1; f.kind == deltaData && step < d.steps; step++ {
		for i, in := range d.inputs {
			value := values[len(values)-len(d.inputs)]
			if !silent[i] && step%d.periods[i] == 0 {
				delta, inRange := bits.delta()
				counts[i] += delta
				value = in.scale*float64(counts[i]) + in.offset
				if !inRange {
					value = in.scale*float64(in.overflow()) + in.offset
				}
			}
			values = append(values, value)
		}
	}
	if bits.position > 8*len(bits.data) {
		return nil
	}
	return values
}

// bitReader reads from the least significant bit of each byte, and zeros past the end.
type bitReader struct {
	data     []byte
	position int
}

func (r *bitReader) take(width int) (value uint64) {
	for got := 0; got < width; {
		skip := r.position % 8
		n := min(8-skip, width-got)
		if at := r.position / 8; at < len(r.data) {
			value |= uint64(r.data[at]>>skip) & (1<<n - 1) << got
		}
		got, r.position = got+n, r.position+n
	}
	return value
}

func (r *bitReader) delta() (delta int64, inRange bool) {
	length := int(r.take(4))
	if length == 0 {
		code := r.take(2)
		return [...]int64{0, 0, 0, -1}[code], code != 2
	}
	delta = int64(r.take(length))
	if delta>>(length-1) == 0 { // the reverse of two's complement
		delta -= 1 << length
	}
	return delta, true
}

// sawtooth counts lost frames by the device's counter channel, which wraps at 64.
type sawtooth struct {
	column int // -1 if there is none
	step   int // expected rise from frame to frame
	last   int
	begun  bool
	// trusted is set once the counter has risen as expected. No real device has been seen, and
	// one that counts otherwise should give EEG, not endless gaps.
	trusted bool
}

const sawtoothPeriod = 64

func (s *sawtooth) lostBefore(values []float64) int {
	if s.column < 0 {
		return 0
	}
	now := int(values[s.column])
	rise := (now - s.last) & (sawtoothPeriod - 1)
	s.trusted = s.trusted || s.begun && rise == s.step
	s.last, s.begun = now, true
	if !s.trusted {
		return 0
	}
	return (rise - s.step) & (sawtoothPeriod - 1) / s.step
}
