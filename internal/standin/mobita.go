package standin

import (
	"io"
	"math"
	"slices"
)

// MobitaStep is the µV in one count of the stand-in. A real Mobita's is not known.
const MobitaStep = 1.0 / 64

type mobita struct {
	server
	divider   uint16
	streaming bool // it does not notice that its client has left
	sawtooth  byte
}

// Mobita starts a TMSi Mobita on a free port. After the shape's channels come "Digi" and "Saw".
// Its base rate is twice the shape's, and it was left streaming.
func Mobita(shape Shape) (*Amplifier, error) {
	m := &mobita{server: server{Amplifier: newAmplifier(shape)}, divider: 1, streaming: true}
	if err := m.listen("127.0.0.1:0", m.serve); err != nil {
		return nil, err
	}
	m.Spec = "mobita:" + m.listener.Addr().String()
	m.run(m)
	return m.Amplifier, nil
}

func (m *mobita) powerOn() { m.divider, m.streaming, m.sawtooth = 0, false, 0 }

func shorts(values ...uint16) (b []byte) {
	for _, v := range values {
		b = le.AppendUint16(b, v)
	}
	return b
}

func checksum(b []byte) (sum uint16) {
	for word := range slices.Chunk(b, 2) {
		sum -= le.Uint16(word)
	}
	return sum
}

func tmsiFrame(kind byte, payload []byte) []byte {
	if len(payload)%2 == 1 {
		payload = append(payload, 0)
	}
	b := append([]byte{0xAA, 0xAA, byte(len(payload) / 2), kind}, payload...)
	return le.AppendUint16(b, checksum(b))
}

func (m *mobita) send(_ int64, values []float64, lost bool) {
	m.sawtooth = (m.sawtooth + 2<<m.divider) % 64
	if !m.streaming || lost {
		return
	}
	var payload []byte
	for _, v := range values {
		if math.Abs(v/MobitaStep) >= 1<<23 {
			v = -MobitaStep * (1 << 23) // overflow, in either direction
		}
		payload = appendNumber(payload, v/MobitaStep, 3, false)
	}
	m.queue(tmsiFrame(0x2F, append(payload, 0, m.sawtooth)))
}

func (m *mobita) serve(p *peer) {
	m.locked(func() { p.subscribed = true })
	for {
		request := make([]byte, 4)
		if _, err := io.ReadFull(p, request); err != nil {
			return
		}
		request = append(request, make([]byte, 2*int(request[2])+2)...)
		if _, err := io.ReadFull(p, request[4:]); err != nil {
			return
		}
		m.locked(func() {
			if m.streaming { // data from before may come ahead of any answer
				p.write(tmsiFrame(0x2F, make([]byte, 3*len(m.shape.Names)+2)))
			}
			if !p.hung {
				p.write(m.answer(request))
			}
		})
	}
}

func (m *mobita) answer(request []byte) []byte {
	acknowledge := func(result uint16) []byte { return tmsiFrame(0x00, shorts(le.Uint16(request[2:]), result)) }
	payload, channels := request[4:len(request)-2], uint16(len(m.shape.Names)+2)
	if checksum(request) != 0 {
		return acknowledge(2)
	}
	switch request[3] {
	case 0x03:
		return tmsiFrame(0x02, m.frontEnd())
	case 0x02:
		return acknowledge(m.configure(payload))
	case 0x22:
		start, count := int(le.Uint16(payload)), int(le.Uint16(payload[2:]))
		if count > 128 {
			return acknowledge(4)
		}
		padded := append(m.identity(), slices.Repeat([]byte{0xFF}, 2*(start+count))...)
		return tmsiFrame(0x23, slices.Concat(payload, padded[2*start:][:2*count]))
	case 0x30:
		return tmsiFrame(0x31, append(shorts(0, 4, 0), make([]byte, 2*channels)...))
	}
	return acknowledge(1)
}

func (m *mobita) frontEnd() []byte {
	channels := uint16(len(m.shape.Names))
	return shorts(channels+2, m.divider, 3, 2000, 0x1234, 0x0071, channels, 0, 1, 1, 256, 256, channels+2, uint16(2*m.shape.Rate), 0xFFFF, 0xFFFF)
}

// configure refuses a change to any word but the divider and the mode, and storage on the card.
func (m *mobita) configure(settings []byte) (result uint16) {
	own := m.frontEnd()
	switch {
	case len(settings) != len(own) || !slices.Equal(settings[:2], own[:2]) || !slices.Equal(settings[6:], own[6:]):
		return 3
	case le.Uint16(settings[2:]) != 1:
		return 0x19
	case settings[4]&2 == 0:
		return 0x12
	}
	m.divider, m.streaming = 1, settings[4]&1 == 0
	return 0
}

// identity lays out the ID data: the device, its channels, and then what they point to.
func (m *mobita) identity() []byte {
	const deviceWords, channelWords = 9, 6
	names := append(slices.Clone(m.shape.Names), "Digi", "Saw")
	var channels, heap []byte
	store := func(record []byte) (pointer uint16) {
		pointer = uint16(deviceWords + channelWords*len(names) + len(heap)/2)
		heap = append(heap, record...)
		return pointer
	}
	text := func(s string) uint16 {
		padded := append([]byte(s), make([]byte, 2-len(s)%2)...)
		return store(append(shorts(uint16(1+len(padded)/2)), padded...))
	}
	kind := func(kind, format uint16, scale float32, unit byte, power int8) uint16 {
		return store(slices.Concat(shorts(9, kind, 0, format), words(math.Float32bits(scale), 0), []byte{unit, byte(power)}))
	}
	kinds := append(slices.Repeat([]uint16{kind(1, 0x118, MobitaStep, 1, -6)}, len(m.shape.Names)), kind(4, 8, 1, 0, 0), kind(10, 8, 1, 0, 0))
	for i, name := range names {
		channels = slices.Concat(channels, shorts(kinds[i], text(name)), words(math.Float32bits(1), 0))
	}
	name := text("Mobita")
	device := shorts(deviceWords, store(nil), 0x1234, 0x0071, 1, name, uint16(len(names)), channelWords, deviceWords)
	return slices.Concat(device, channels, heap)
}
