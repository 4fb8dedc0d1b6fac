package wire

import (
	"encoding/binary"
	"math"
)

// Number is a way to store one value.
type Number struct {
	Size          int // 1, 2, 4 or 8 bytes; 0 for what is not a number
	Signed, Float bool
}

// Decode reads the value at the start of raw.
func (n Number) Decode(raw []byte, order binary.ByteOrder) float64 {
	var bits uint64
	switch n.Size {
	case 1:
		bits = uint64(raw[0])
	case 2:
		bits = uint64(order.Uint16(raw))
	case 4:
		bits = uint64(order.Uint32(raw))
	default:
		bits = order.Uint64(raw)
	}
	switch {
	case n.Float && n.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case n.Float:
		return math.Float64frombits(bits)
	case n.Signed:
		return float64(SignExtend(bits, 8*n.Size))
	}
	return float64(bits)
}

// SignExtend reads the low width bits as two's complement.
func SignExtend(bits uint64, width int) int64 {
	return int64(bits<<(64-width)) >> (64 - width)
}
