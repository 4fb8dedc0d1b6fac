package standin

import (
	"math"
	"slices"
	"time"
)

// Requests and replies of the FieldTrip buffer.
const (
	putHeader, putData, putEvents, putOK, putError = 0x101, 0x102, 0x103, 0x104, 0x105
	getHeader, getData, getEvents, getOK, getError = 0x201, 0x202, 0x203, 0x204, 0x205
	flushHeader, flushOK                           = 0x301, 0x304
	waitData, waitOK                               = 0x402, 0x404

	noReply = 0 // the socket stays open
	crash   = 1
)

var typeSizes = []int{1, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8}

// buffer is the store of a FieldTrip server, in the manner of the C or of the Java one.
type buffer struct {
	java                  bool
	sampleRing, eventRing uint32

	header  []byte // nil when there is none
	ring    []byte
	samples uint32
	events  [][]byte
	lastPut time.Time
}

func u32(b []byte, at int) uint32 { return le.Uint32(b[at:]) }

func words(values ...uint32) (b []byte) {
	for _, v := range values {
		b = le.AppendUint32(b, v)
	}
	return b
}

func (b *buffer) sampleSize() int { return int(u32(b.header, 0)) * typeSizes[u32(b.header, 16)] }

func (b *buffer) slot(index uint32) []byte {
	return b.ring[int(index%b.sampleRing)*b.sampleSize():][:b.sampleSize()]
}

func (b *buffer) handle(command uint16, body []byte) (code uint16, reply []byte) {
	switch {
	case command == putHeader:
		return b.putHeader(body), nil
	case b.header == nil && b.java && (command == getData || command == flushHeader):
		return noReply, nil
	case b.header == nil:
		return command&0xFF00 | 5, nil
	}
	switch command {
	case putData:
		return b.putData(body), nil
	case putEvents:
		return b.putEvents(body), nil
	case getHeader:
		return getOK, slices.Concat(b.header[:4], b.counts(), b.header[12:])
	case getData:
		return b.getData(body)
	case getEvents:
		return b.getEvents(body)
	case flushHeader:
		b.header, b.samples, b.events = nil, 0, nil
		return flushOK, nil
	case waitData:
		return waitOK, b.counts()
	}
	return noReply, nil
}

func (b *buffer) counts() []byte { return words(b.samples, uint32(len(b.events))) }

func (b *buffer) putHeader(body []byte) uint16 {
	if b.java && b.header != nil && (u32(body, 0) != u32(b.header, 0) || u32(body, 16) != u32(b.header, 16)) {
		return putError
	}
	if !b.java {
		b.events = nil
	}
	b.header, b.samples = body, 0
	b.ring = make([]byte, int(b.sampleRing)*b.sampleSize())
	return putOK
}

func (b *buffer) putData(body []byte) uint16 {
	if u32(body, 0) != u32(b.header, 0) || u32(body, 8) != u32(b.header, 16) {
		if b.java {
			return getError
		}
		return putError
	}
	for sample := range slices.Chunk(body[16:], b.sampleSize()) {
		copy(b.slot(b.samples), sample)
		b.samples++
	}
	b.lastPut = time.Now()
	return putOK
}

func (b *buffer) putEvents(body []byte) uint16 {
	for len(body) >= 32 {
		size := int(u32(body, 28))
		needed := int(u32(body, 4))*typeSizes[u32(body, 0)] + int(u32(body, 12))*typeSizes[u32(body, 8)]
		if size > len(body)-32 || needed > size || b.java && needed != size {
			return putError
		}
		event := slices.Clone(body[:32+size])
		switch sample := int32(u32(event, 16)); {
		case b.java && sample <= 0:
			le.PutUint32(event[16:], b.samples)
		case sample == -1:
			le.PutUint32(event[16:], b.samples+uint32(time.Since(b.lastPut).Seconds()*b.rate()))
		}
		b.events, body = append(b.events, event), body[32+size:]
	}
	return putOK
}

// span reads the range of a request, which includes both ends, and says whether the ring holds it.
func span(body []byte, count, ring uint32) (first, last uint32, held bool) {
	first, last = count-min(count, ring), count-1
	if len(body) == 8 {
		first, last = u32(body, 0), u32(body, 4)
	}
	return first, last, first < count && last < count && count-first <= ring
}

func (b *buffer) getData(body []byte) (uint16, []byte) {
	if !b.java && len(body) == 8 && u32(body, 4) == 1<<32-1 {
		body = words(u32(body, 0), b.samples-1)
	}
	first, last, held := span(body, b.samples, b.sampleRing)
	switch {
	case !held || b.java && first > last:
		return getError, nil
	case first > last:
		return crash, nil
	case !b.java && uint32(float32(first)/float32(b.sampleRing)) > first/b.sampleRing:
		return crash, nil // it finds its place in the ring in single precision
	}
	count := last - first + 1
	reply := words(u32(b.header, 0), count, u32(b.header, 16), count*uint32(b.sampleSize()))
	for i := range count {
		reply = append(reply, b.slot(first+i)...)
	}
	return getOK, reply
}

func (b *buffer) getEvents(body []byte) (uint16, []byte) {
	first, last, held := span(body, uint32(len(b.events)), b.eventRing)
	if !held || first > last {
		return getError, nil
	}
	return getOK, slices.Concat(b.events[first : last+1]...)
}

func (b *buffer) rate() float64 { return float64(math.Float32frombits(u32(b.header, 12))) }
