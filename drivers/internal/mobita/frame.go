package mobita

import "encoding/binary"

var le = binary.LittleEndian

type frameType byte

const (
	acknowledgement frameType = 0x00
	plainData       frameType = 0x01
	frontEndInfo    frameType = 0x02
	askFrontEnd     frameType = 0x03
	askID           frameType = 0x22
	idData          frameType = 0x23
	deltaData       frameType = 0x2F
	askDeltaInfo    frameType = 0x30
	deltaInfo       frameType = 0x31
)

const (
	syncWord     = 0xAAAA
	longForm     = 0xFF
	longestFrame = 2048 // words
)

type frame struct {
	kind    frameType
	payload []byte
}

func (f frame) encode() []byte {
	b := append([]byte{0xAA, 0xAA, byte(len(f.payload) / 2), byte(f.kind)}, f.payload...)
	return le.AppendUint16(b, -sum(b))
}

func sum(b []byte) (total uint16) {
	for ; len(b) >= 2; b = b[2:] {
		total += le.Uint16(b)
	}
	return total
}

// framer finds frames in the byte stream, and skips whatever fails its checksum.
type framer struct{ pending []byte }

func (f *framer) write(b []byte) { f.pending = append(f.pending, b...) }

// next returns false when it needs more bytes.
func (f *framer) next() (frame, bool) {
	for ; len(f.pending) >= 6; f.pending = f.pending[1:] {
		b := f.pending
		if le.Uint16(b) != syncWord {
			continue
		}
		start, words := 4, uint32(b[2])
		if words == longForm {
			if len(b) < 8 {
				break
			}
			start, words = 8, le.Uint32(b[4:])
			if words > longestFrame {
				continue
			}
		}
		end := start + 2*int(words)
		if len(b) < end+2 {
			break
		}
		if sum(b[:end+2]) == 0 {
			f.pending = b[end+2:]
			return frame{frameType(b[3]), b[start:end]}, true
		}
	}
	return frame{}, false
}
