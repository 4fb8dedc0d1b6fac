package eegfile

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
)

// Number is a way to store a value, little-endian.
type Number int

// The ways to store a value.
const (
	Int8 Number = iota
	Uint8
	Int16
	Uint16
	Int24
	Uint24
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
)

// Size is the number of bytes in one value.
func (n Number) Size() int { return [...]int{1, 1, 2, 2, 3, 3, 4, 4, 8, 8, 4, 8}[n] }

// Decode converts as many values from raw as dst holds.
func (n Number) Decode(dst []float64, raw []byte) {
	le := binary.LittleEndian
	switch n {
	case Int16:
		for i := range dst {
			dst[i] = float64(int16(le.Uint16(raw[2*i:])))
		}
	case Int24:
		for i := range dst {
			b := raw[3*i : 3*i+3]
			dst[i] = float64(int32(b[0]) | int32(b[1])<<8 | int32(int8(b[2]))<<16)
		}
	case Float32:
		for i := range dst {
			dst[i] = finite(float64(math.Float32frombits(le.Uint32(raw[4*i:]))))
		}
	default:
		size := n.Size()
		for i := range dst {
			dst[i] = n.rare(raw[size*i:])
		}
	}
}

func (n Number) rare(raw []byte) float64 {
	le := binary.LittleEndian
	switch n {
	case Int8:
		return float64(int8(raw[0]))
	case Uint8:
		return float64(raw[0])
	case Uint16:
		return float64(le.Uint16(raw))
	case Uint24:
		return float64(uint32(le.Uint16(raw)) | uint32(raw[2])<<16)
	case Int32:
		return float64(int32(le.Uint32(raw)))
	case Uint32:
		return float64(le.Uint32(raw))
	case Int64:
		return float64(int64(le.Uint64(raw)))
	case Uint64:
		return float64(le.Uint64(raw))
	default:
		return finite(math.Float64frombits(le.Uint64(raw)))
	}
}

// Swap reverses the bytes of each value in raw.
func (n Number) Swap(raw []byte) {
	for value := range slices.Chunk(raw, n.Size()) {
		slices.Reverse(value)
	}
}

// Matrix decodes a file of bare values.
type Matrix struct {
	Source    io.ReaderAt
	Number    Number
	BigEndian bool
	Gains     []float64 // one for each channel
	// ChannelLength is the samples in a channel if each is stored whole, and 0 if they are interleaved.
	ChannelLength int64
	// Values, if not nil, reads the stored values from an index on, in place of Source.
	Values func(dst []float64, first int64) error

	raw    []byte
	column []float64
}

// Decode implements Decoder.
func (m *Matrix) Decode(dst []float64, first int64) error {
	width := len(m.Gains)
	if m.ChannelLength == 0 {
		if err := m.read(dst, first*int64(width)); err != nil {
			return err
		}
		Scale(dst, m.Gains)
		return nil
	}
	m.column = Resize(m.column, len(dst)/width)
	for c, gain := range m.Gains {
		if err := m.read(m.column, int64(c)*m.ChannelLength+first); err != nil {
			return err
		}
		for i, value := range m.column {
			dst[i*width+c] = value * gain
		}
	}
	return nil
}

func (m *Matrix) read(dst []float64, firstValue int64) error {
	if m.Values != nil {
		return m.Values(dst, firstValue)
	}
	m.raw = Resize(m.raw, len(dst)*m.Number.Size())
	if err := ReadFull(m.Source, m.raw, firstValue*int64(m.Number.Size())); err != nil {
		return err
	}
	if m.BigEndian {
		m.Number.Swap(m.raw)
	}
	m.Number.Decode(dst, m.raw)
	return nil
}

// Scale multiplies each channel of interleaved samples by its gain.
func Scale(samples, gains []float64) {
	if !slices.ContainsFunc(gains, func(gain float64) bool { return gain != 1 }) {
		return
	}
	for sample := range slices.Chunk(samples, len(gains)) {
		for c, gain := range gains {
			sample[c] *= gain
		}
	}
}

// SetMissing makes every value NaN.
func SetMissing(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}

// finite turns an infinity, which no filter survives, into a missing value.
func finite(value float64) float64 {
	if math.Abs(value) > math.MaxFloat64 {
		return math.NaN()
	}
	return value
}
