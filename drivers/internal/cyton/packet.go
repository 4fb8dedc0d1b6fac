package cyton

import (
	"bytes"

	"headstart/drivers/internal/wire"
)

const (
	packetSize  = 33
	startByte   = 0xA0
	boardInputs = 8
	packetRate  = 250
)

type packet [packetSize]byte

func (p *packet) counter() byte { return p[1] }

// count is the reading of one input.
func (p *packet) count(input int) float64 {
	b := p[2+3*input:]
	return float64(wire.SignExtend(uint64(b[0])<<16|uint64(b[1])<<8|uint64(b[2]), 24))
}

func framed(b []byte) bool { return b[0] == startByte && b[packetSize-1]&0xF0 == 0xC0 }

// framer finds packets in the byte stream. They have no checksum, and their first and last bytes
// also occur in data, so any packet but the expected one must be borne out by the next.
type framer struct {
	pending []byte
	last    packet
	aligned bool // pending starts where last ended
}

func (f *framer) write(b []byte) { f.pending = append(f.pending, b...) }

// next returns false when it needs more bytes.
func (f *framer) next() (packet, bool) {
	for ; len(f.pending) >= packetSize; f.pending, f.aligned = f.pending[1:], false {
		b := f.pending
		if !framed(b) {
			continue
		}
		expected := f.aligned && b[1] == f.last.counter()+1 && b[packetSize-1] == f.last[packetSize-1]
		if !expected && len(b) < 2*packetSize {
			break
		}
		if expected && !truncated(b) || !expected && f.confirmed(b) {
			repeat := bytes.Equal(b[:packetSize], f.last[:])
			f.last, f.pending, f.aligned = packet(b), b[packetSize:], true
			if repeat {
				return f.next()
			}
			return f.last, true
		}
	}
	return packet{}, false
}

// truncated spots a packet that lost bytes and ends, by chance, on a fitting byte of the next.
func truncated(b []byte) bool {
	if len(b) == packetSize || b[packetSize] == startByte {
		return false
	}
	return bytes.Contains(b[2:packetSize], []byte{startByte, b[1] + 1})
}

func (f *framer) confirmed(b []byte) bool {
	following := b[packetSize:]
	if !framed(following) {
		return false
	}
	step := following[1] - b[1]
	// With packets missing on both sides, the counter must at least lie between its neighbours'.
	return step == 1 || f.aligned && step > 0 && int(b[1]-f.last.counter())+int(step) < 128
}

// assembler numbers packets, and with a Daisy joins them in pairs.
type assembler struct {
	daisy   bool
	started bool
	index   int64 // of the last packet, counting lost ones
	last    packet
}

// add returns the counts of the sample that p completes, if any, and the sample's index.
func (a *assembler) add(p packet) (counts []float64, sample int64) {
	before, step := a.last, int64(p.counter()-a.last.counter()-1)+1
	if !a.started {
		a.started, a.index, step = true, int64(p.counter()), 0
	}
	a.index, a.last = a.index+step, p
	if !a.daisy {
		return appendCounts(nil, &p), a.index
	}
	// An even packet holds the Daisy's inputs and the odd one after it the board's. Each is a mean
	// of two readings, so the very first is invalid.
	if step != 1 || a.index%2 == 0 || a.index == 1 {
		return nil, 0
	}
	return appendCounts(appendCounts(nil, &p), &before), a.index / 2
}

func appendCounts(counts []float64, p *packet) []float64 {
	for input := range boardInputs {
		counts = append(counts, p.count(input))
	}
	return counts
}
