package mobita

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/internal/standin"
)

// These are the frames that buffer_bci's mobita2ft sends.
func TestRequests(t *testing.T) {
	for want, f := range map[string]frame{
		"aaaa00035652": {kind: askFrontEnd}, "aaaa00305625": {kind: askDeltaInfo}, "aaaa022200008000d432": {askID, []byte{0, 0, 128, 0}},
	} {
		if got := hex.EncodeToString(f.encode()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFramerSkipsDamageAndReadsTheLongForm(t *testing.T) {
	damaged := frame{deltaData, []byte{1, 1}}.encode()
	damaged[4]++
	long := []byte{0xAA, 0xAA, longForm, byte(deltaData), 1, 0, 0, 0, 3, 3}
	endless := []byte{0xAA, 0xAA, longForm, 0, 0xFF, 0xFF, 0xFF, 0x7F}
	var f framer
	var got []byte
	for _, b := range slices.Concat([]byte{0xAA, 0}, damaged, endless, frame{deltaData, []byte{2, 2}}.encode(), le.AppendUint16(long, -sum(long))) {
		f.write([]byte{b})
		if frame, ok := f.next(); ok {
			got = append(got, frame.payload...)
		}
	}
	if !bytes.Equal(got, []byte{2, 2, 3, 3}) {
		t.Errorf("payloads %v", got)
	}
}

// packBits fills bytes from their lowest bit, with pairs of a value and its width.
func packBits(fields ...int) (packed []byte) {
	at := 0
	for field := range slices.Chunk(fields, 2) {
		for bit := range field[1] {
			if at%8 == 0 {
				packed = append(packed, 0)
			}
			packed[at/8] |= byte(field[0]>>bit&1) << (at % 8)
			at++
		}
	}
	return packed
}

func TestDeltas(t *testing.T) {
	signed := input{bits: 24, signed: true, scale: 1}
	// Four steps a frame; the second input runs at half speed, and the third has overflowed.
	d, err := newDecoder([]input{signed, signed, signed}, []byte{0, 0, 4, 0, 3, 0, 0, 0, 1, 0, 0, 0})
	if err != nil {
		t.Fatal(err)
	}
	payload := packBits(100, 24, -2, 24, 0x800000, 24,
		3, 4, 0b101, 3, // +5
		3, 4, 0b001, 3, 0, 4, 3, 2, // 1 − 8, and −1 for the second input
		0, 4, 2, 2) // overflow
	const over = -0x800000
	want := []float64{100, -2, over, 105, -2, over, 98, -3, over, over, -3, over}
	if got := d.decode(frame{deltaData, payload}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := d.decode(frame{deltaData, payload[:10]}); got != nil {
		t.Errorf("a short frame gave %v", got)
	}
}

func TestSawtoothThatCountsOtherwiseMakesNoGaps(t *testing.T) {
	s := sawtooth{step: 4}
	for i := range 200 {
		if lost := s.lostBefore([]float64{float64(i % 64)}); lost != 0 {
			t.Fatalf("%d frames lost before frame %d", lost, i)
		}
	}
}

// greeting returns the ID data of the stand-in, and all that it sends up to its first samples.
func greeting(f *testing.F) (id, raw []byte) {
	device, err := standin.Mobita(standin.Shape{Rate: 250, Names: []string{"C3", "C4"}})
	if err != nil {
		f.Fatal(err)
	}
	defer device.Close()
	var capture bytes.Buffer
	dial, _ := Dialer(strings.TrimPrefix(device.Spec, "mobita:"), &capture)
	c, err := dial(f.Context())
	if err != nil {
		f.Fatal(err)
	}
	defer c.Close()
	_, err = c.Read(f.Context())
	if err == nil {
		id, err = c.(*conn).identify(f.Context())
	}
	if err != nil {
		f.Fatal(err)
	}
	return id, slices.Clone(capture.Bytes())
}

func FuzzDevice(f *testing.F) {
	id, raw := greeting(f)
	f.Add(id, []byte{0, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, raw[:100], raw)
	f.Add(id, []byte{0, 0, 4, 0, 3, 0, 0, 0, 1, 0, 3, 0, 3, 0}, raw[:100], raw)
	// The payload is framed here, since chance would hardly ever hit on a checksum.
	f.Fuzz(func(t *testing.T, id, deltas, payload, stream []byte) {
		_, inputs, err := identity(id).parse()
		if err != nil {
			return
		}
		c := conn{info: drivers.Info{Channels: make([]drivers.Channel, len(inputs))}, counter: sawtooth{column: len(inputs) - 1, step: 4}}
		if c.decoder, err = newDecoder(inputs, deltas); err != nil {
			return
		}
		c.framer.write(slices.Concat(frame{deltaData, payload[:min(len(payload), 500)&^1]}.encode(), stream))
		c.collect()
		var end int64
		for b, ok := c.runs.Take(); ok; b, ok = c.runs.Take() {
			if b.First < end || len(b.Samples)%len(inputs) != 0 {
				t.Fatalf("%d values at %d, after %d samples", len(b.Samples), b.First, end)
			}
			end = b.First + int64(len(b.Samples)/len(inputs))
		}
	})
}
