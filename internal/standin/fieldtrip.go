package standin

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"
	"time"
)

// BufferOptions choose a FieldTrip server's manner. The zero value is the C server, fed with char
// values; most feeders use Float32.
type BufferOptions struct {
	Java       bool
	DataType   uint32
	Resolution float64 // µV a step; 0 leaves the chunk out
	Ring       uint32  // samples; 0 is the server's usual size
	Start      uint32  // samples written before we came
	Unfed      bool    // no header and no samples, until a client writes them
}

// Float32 is the data type of most FieldTrip buffers.
const Float32 = 9

// Buffer is a FieldTrip buffer server with an amplifier that feeds it.
type Buffer struct {
	server
	opts    BufferOptions
	store   buffer
	block   []byte
	changed chan struct{} // closed by each write that wakes waiting clients
	crashed bool
}

// FieldTrip starts a buffer on a free port.
func FieldTrip(shape Shape, opts BufferOptions) (*Buffer, error) {
	b := &Buffer{server: server{Amplifier: newAmplifier(shape)}, opts: opts, changed: make(chan struct{})}
	b.powerOn()
	b.store.samples = opts.Start
	if err := b.listen("127.0.0.1:0", b.serve); err != nil {
		return nil, err
	}
	b.Spec = "fieldtrip:" + b.listener.Addr().String()
	b.run(b)
	return b, nil
}

func (b *Buffer) powerOn() {
	b.store = buffer{sampleRing: cmp.Or(b.opts.Ring, 600_000), eventRing: 100}
	if b.opts.Java {
		b.store = buffer{java: true, sampleRing: cmp.Or(b.opts.Ring, 61_440), eventRing: 6000}
	}
	if !b.opts.Unfed {
		b.store.putHeader(b.header())
	}
}

func (b *Buffer) header() []byte {
	chunk := func(kind uint32, content []byte) []byte { return append(words(kind, uint32(len(content))), content...) }
	chunks := slices.Concat(chunk(4, []byte("maker\x00none\x00\x00")), chunk(1, []byte(strings.Join(b.shape.Names, "\x00")+"\x00")))
	if b.opts.Resolution != 0 {
		chunks = append(chunks, chunk(3, slices.Repeat(appendNumber(nil, b.opts.Resolution, 8, true), len(b.shape.Names)))...)
	}
	head := words(uint32(len(b.shape.Names)), 0, 0, math.Float32bits(float32(b.shape.Rate)), b.opts.DataType, uint32(len(chunks)))
	return append(head, chunks...)
}

// send leaves no trace of a lost sample: the buffer counts only what it is given.
func (b *Buffer) send(_ int64, values []float64, lost bool) {
	if lost || b.opts.Unfed {
		return
	}
	for _, v := range values {
		b.block = appendNumber(b.block, v/cmp.Or(b.opts.Resolution, 1), typeSizes[b.opts.DataType], b.opts.DataType >= Float32)
	}
}

func (b *Buffer) flush() {
	if len(b.block) > 0 && b.store.header != nil {
		b.store.putData(append(words(uint32(len(b.shape.Names)), 0, b.opts.DataType, 0), b.block...))
		b.wake()
	}
	b.block = nil
}

func (b *Buffer) wake() {
	close(b.changed)
	b.changed = make(chan struct{})
}

func (b *Buffer) serve(p *peer) {
	for {
		envelope := make([]byte, 8)
		if _, err := io.ReadFull(p, envelope); err != nil || le.Uint16(envelope) != 1 || u32(envelope, 4) > 1<<24 {
			return
		}
		command, body := le.Uint16(envelope[2:]), make([]byte, u32(envelope, 4))
		if _, err := io.ReadFull(p, body); err != nil {
			return
		}
		if command == waitData {
			b.wait(body)
		}
		b.locked(func() { b.answer(p, command, body) })
	}
}

func (b *Buffer) answer(p *peer, command uint16, body []byte) {
	if p.hung {
		return
	}
	switch code, reply := b.store.handle(command, body); code {
	case crash:
		b.crashed = true
		b.close()
	case noReply:
		p.hung = true
	default:
		p.write(slices.Concat(words(uint32(code)<<16|1, uint32(len(reply))), reply))
	}
	if command == putData || command == putEvents && b.opts.Java { // the C server sleeps through events
		b.wake()
	}
}

func (b *Buffer) wait(body []byte) {
	limit := time.After(time.Duration(u32(body, 8)) * time.Millisecond)
	// The Java server looks at the thresholds only when something is written.
	for look := !b.opts.Java; u32(body, 8) > 0; look = true {
		b.mu.Lock()
		over := b.store.header == nil || look && (b.store.samples > u32(body, 0) || uint32(len(b.store.events)) > u32(body, 4))
		changed := b.changed
		b.mu.Unlock()
		if over {
			return
		}
		select {
		case <-changed:
		case <-limit:
			return
		case <-b.life.Done():
			return
		}
	}
}

// Reset writes the header again, as a feeder does when it starts afresh. The connections stay open.
func (b *Buffer) Reset() { b.locked(func() { b.store.putHeader(b.header()) }) }

// Crashed says whether a request would have ended the real C server.
func (b *Buffer) Crashed() (crashed bool) {
	b.locked(func() { crashed = b.crashed })
	return crashed
}

// Event is one of a buffer's events with text for its type and value.
type Event struct {
	Type, Value      string
	Sample, Duration int32
}

// Put stores an event as another client would. A Sample of -1 is now.
func (b *Buffer) Put(e Event) {
	head := words(0, uint32(len(e.Type)), 0, uint32(len(e.Value)), uint32(e.Sample), 0, uint32(e.Duration), uint32(len(e.Type+e.Value)))
	b.locked(func() { b.store.putEvents(append(head, e.Type+e.Value...)) })
}

// Events lists all that were stored since the header.
func (b *Buffer) Events() (events []Event) {
	b.locked(func() {
		for _, e := range b.store.events {
			value := 32 + u32(e, 4)
			events = append(events, Event{string(e[32:value]), string(e[value:]), int32(u32(e, 16)), int32(u32(e, 24))})
		}
	})
	return events
}
