// Package fieldtrip is a client of the FieldTrip buffer, protocol version 1. It suits both the
// C server of the FieldTrip toolbox and the Java server of buffer_bci.
package fieldtrip

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

// Servers answer in the client's byte order, and the C server swaps events wrongly, so the
// order is always little-endian.
var le = binary.LittleEndian

type command uint16

const (
	putEvents command = 0x0103
	getHeader command = 0x0201
	getData   command = 0x0202
	getEvents command = 0x0203
	waitData  command = 0x0402
)

const (
	version      = 1
	largestReply = 32 << 20
	typeChar     = 0

	chunkNames       = 1
	chunkResolutions = 3
)

// numbers lists the data types by their codes.
var numbers = []wire.Number{
	{Size: 1}, {Size: 1}, {Size: 2}, {Size: 4}, {Size: 8},
	{Size: 1, Signed: true}, {Size: 2, Signed: true}, {Size: 4, Signed: true}, {Size: 8, Signed: true},
	{Size: 4, Float: true}, {Size: 8, Float: true},
}

var (
	errRefused = errors.New("the buffer refused the request") // the connection stays usable
	errGarbled = errors.New("its answer is not in the FieldTrip protocol")
)

func encodeRequest(c command, body []byte) []byte {
	message := le.AppendUint16(le.AppendUint16(nil, version), uint16(c))
	return append(le.AppendUint32(message, uint32(len(body))), body...)
}

func words(values ...uint32) (body []byte) {
	for _, v := range values {
		body = le.AppendUint32(body, v)
	}
	return body
}

func readReply(r io.Reader, to command) ([]byte, error) {
	var envelope [8]byte
	if _, err := io.ReadFull(r, envelope[:]); err != nil {
		return nil, err
	}
	code, size := command(le.Uint16(envelope[2:])), le.Uint32(envelope[4:])
	switch {
	case le.Uint16(envelope[:]) != version || size > largestReply:
		return nil, errGarbled
	case code&0xFF == 5 && size == 0: // the Java server does not always use the request's own family
		return nil, errRefused
	case code != to&0xFF00|4:
		return nil, errGarbled
	}
	// Memory is taken as the bytes come, so that a claim alone costs nothing.
	body := bytes.NewBuffer(make([]byte, 0, min(size, 1<<14)+bytes.MinRead))
	_, err := io.CopyN(body, r, int64(size))
	return body.Bytes(), err
}

// counts is how much has been written since the header.
type counts struct{ samples, events uint32 }

type header struct {
	counts
	rate        float64
	dataType    uint32
	names       []string  // one for each channel, possibly empty
	resolutions []float64 // likewise; 1 where none is given
}

func (h header) sampleSize() int { return len(h.names) * numbers[h.dataType].Size }

func parseHeader(body []byte) (header, error) {
	if len(body) < 24 {
		return header{}, errGarbled
	}
	channels := le.Uint32(body)
	h := header{counts: counts{le.Uint32(body[4:]), le.Uint32(body[8:])}, dataType: le.Uint32(body[16:])}
	// By way of decimal, so that 499.83 does not become 499.8299865722656.
	h.rate, _ = strconv.ParseFloat(fmt.Sprint(math.Float32frombits(le.Uint32(body[12:]))), 64)
	if err := wire.CheckShape(int64(channels), h.rate); err != nil {
		return header{}, err
	}
	if h.dataType >= uint32(len(numbers)) {
		return header{}, fmt.Errorf("it announces data type %d, and 0 to 10 are known", h.dataType)
	}
	h.names, h.resolutions = make([]string, channels), make([]float64, channels)
	for i := range h.resolutions {
		h.resolutions[i] = 1
	}
	for chunks := body[24:]; len(chunks) >= 8; {
		size := le.Uint32(chunks[4:])
		if int64(size) > int64(len(chunks)-8) {
			return header{}, errGarbled
		}
		h.readChunk(le.Uint32(chunks), chunks[8:8+size])
		chunks = chunks[8+size:]
	}
	return h, nil
}

func (h *header) readChunk(kind uint32, content []byte) {
	for i := range h.names {
		switch {
		case kind == chunkNames:
			var name []byte
			name, content, _ = bytes.Cut(content, []byte{0})
			h.names[i] = string(name)
		case kind == chunkResolutions && len(content) >= 8*(i+1):
			if r := math.Float64frombits(le.Uint64(content[8*i:])); r != 0 && math.Abs(r) <= math.MaxFloat64 {
				h.resolutions[i] = r
			}
		}
	}
}

// parseData returns the stored values of a block that must hold count samples of the header's shape.
func (h header) parseData(body []byte, count uint32) ([]byte, error) {
	if len(body) < 16 {
		return nil, errGarbled
	}
	if le.Uint32(body) != uint32(len(h.names)) || le.Uint32(body[8:]) != h.dataType {
		return nil, errReset
	}
	if le.Uint32(body[4:]) != count || int64(len(body)-16) != int64(count)*int64(h.sampleSize()) {
		return nil, errGarbled
	}
	return body[16:], nil
}

// decode turns stored values into physical ones.
func (h header) decode(raw []byte) []float64 {
	number := numbers[h.dataType]
	values := make([]float64, len(raw)/number.Size)
	for i := range values {
		values[i] = number.Decode(raw[i*number.Size:], le) * h.resolutions[i%len(h.resolutions)]
	}
	return values
}

// ownType is the type of the events that we write; their value is the label.
const ownType = "headstart"

func encodeEvent(e drivers.Event) []byte {
	head := words(typeChar, uint32(len(ownType)), typeChar, uint32(len(e.Label)),
		uint32(e.Sample), 0, uint32(e.Duration), uint32(len(ownType)+len(e.Label)))
	return append(append(head, ownType...), e.Label...)
}

// parseEvents returns the events of other programs, labelled "type=value".
func parseEvents(body []byte) ([]drivers.Event, error) {
	var events []drivers.Event
	for len(body) > 0 {
		if len(body) < 32 || int64(le.Uint32(body[28:])) > int64(len(body)-32) {
			return nil, errGarbled
		}
		head := body[:32]
		content := body[32 : 32+le.Uint32(head[28:])]
		body = body[32+len(content):]
		kind, content, err := cutField(content, le.Uint32(head), le.Uint32(head[4:]))
		if err != nil {
			return nil, err
		}
		value, _, err := cutField(content, le.Uint32(head[8:]), le.Uint32(head[12:]))
		if err != nil {
			return nil, err
		}
		if kind != ownType {
			signed := func(at int) int64 { return int64(int32(le.Uint32(head[at:]))) }
			events = append(events, drivers.Event{Sample: signed(16) + signed(20), Duration: max(0, signed(24)), Label: kind + "=" + value})
		}
	}
	return events, nil
}

// cutField renders an event's type or value. Some programs send whole matrices; a label keeps the start.
func cutField(content []byte, dataType, count uint32) (text string, rest []byte, err error) {
	const longestText, mostNumbers = 200, 16
	if dataType >= uint32(len(numbers)) || int64(count)*int64(numbers[dataType].Size) > int64(len(content)) {
		return "", nil, errGarbled
	}
	number := numbers[dataType]
	rest = content[int(count)*number.Size:]
	if dataType == typeChar {
		return strings.ToValidUTF8(string(bytes.TrimRight(content[:min(count, longestText)], "\x00")), "?"), rest, nil
	}
	bits := 64
	if number.Float {
		bits = 8 * number.Size
	}
	parts := make([]string, min(count, mostNumbers))
	for i := range parts {
		parts[i] = strconv.FormatFloat(number.Decode(content[i*number.Size:], le), 'g', -1, bits)
	}
	return strings.Join(parts, " "), rest, nil
}
