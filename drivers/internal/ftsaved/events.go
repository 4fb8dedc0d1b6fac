package ftsaved

import (
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// eventHead precedes an event's type and value, each an array of some data type.
type eventHead struct {
	TypeType, TypeCount, ValueType, ValueCount uint32
	Sample, Offset, Duration                   int32
	Size                                       uint32
}

// readEvents labels each event "type=value", as the live buffer's events are.
func readEvents(f *eegfile.File, source io.Reader, order binary.ByteOrder) error {
	var body []byte
	for {
		var head eventHead
		err := binary.Read(source, order, &head)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil || head.Size > eegfile.MaxRecord {
			break
		}
		body = eegfile.Resize(body, int(head.Size))
		if _, err := io.ReadFull(source, body); err != nil {
			break
		}
		kind, rest, kindOK := cutArray(body, head.TypeType, head.TypeCount, order)
		value, _, valueOK := cutArray(rest, head.ValueType, head.ValueCount, order)
		if !kindOK || !valueOK {
			break
		}
		event := drivers.Event{Sample: int64(head.Sample) + int64(head.Offset), Duration: int64(head.Duration), Label: kind + "=" + value}
		if err := f.AddEvent(event); err != nil {
			return err
		}
	}
	f.Warnf("the events are cut off or damaged; the first %d were read", len(f.Events))
	return nil
}

// cutArray renders the array at the start of raw. Some programs send whole matrices; a label keeps the start.
func cutArray(raw []byte, dataType, count uint32, order binary.ByteOrder) (text string, rest []byte, ok bool) {
	const mostNumbers = 16
	if int(dataType) >= len(numbers) || int64(count)*int64(numbers[dataType].Size()) > int64(len(raw)) {
		return "", nil, false
	}
	number := numbers[dataType]
	rest = raw[int(count)*number.Size():]
	if dataType == 0 {
		return eegfile.Field(raw[:count]), rest, true
	}
	bits := 64
	if number == eegfile.Float32 {
		bits = 32
	}
	var words []string
	for _, value := range decode(raw[:int(min(count, mostNumbers))*number.Size()], number, order) {
		words = append(words, strconv.FormatFloat(value, 'f', -1, bits))
	}
	return strings.Join(words, " "), rest, true
}
