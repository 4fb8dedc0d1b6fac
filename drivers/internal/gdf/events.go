package gdf

import (
	"bytes"
	"io"
	"math"
	"strconv"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

const (
	tableHead     = 8
	withDurations = 2      // a bit of the table's mode
	endBit        = 0x8000 // added to a code, marks the end of that event
	sparseSample  = 0x7fff // not an event, but a value of a channel without a regular rate
)

func uint24(raw []byte) int { return int(raw[0]) | int(le.Uint16(raw[1:]))<<8 }

// readEvents labels each event with its code, such as 769, unless the header describes the code.
func (h header) readEvents(f *eegfile.File, table *io.SectionReader) error {
	if table.Size() == 0 {
		return nil
	}
	head := make([]byte, tableHead)
	if eegfile.ReadFull(table, head, 0) != nil || head[0] > 7 || head[0]%2 == 0 {
		f.Warnf("the event table is cut off or damaged, so there are no events")
		return nil
	}
	count, rate := int64(uint24(head[1:])), float64(math.Float32frombits(le.Uint32(head[4:])))
	if h.version < countBeforeRate {
		count, rate = int64(le.Uint32(head[4:])), float64(uint24(head[1:]))
	}
	// The table's rate is rounded, to a whole number in early versions.
	if eegfile.CheckRate(rate) != nil || math.Abs(rate-f.Rate) < 1 && (h.version < countBeforeRate || float32(rate) == float32(f.Rate)) {
		rate = f.Rate
	}
	if count > eegfile.MaxEvents {
		return eegfile.ErrTooManyEvents
	}
	// The table holds all positions, then all codes, then perhaps all channels and all durations.
	size := 6 * count
	if head[0]&withDurations != 0 {
		size *= 2
	}
	raw := make([]byte, min(size, table.Size()-tableHead))
	if err := eegfile.ReadFull(table, raw, tableHead); err != nil {
		return err
	}
	if int64(len(raw)) < size {
		f.Warnf("the event table is cut off; of its %d events, %d were read, and durations may be missing",
			count, max(0, min(count, (int64(len(raw))-4*count)/2)))
	}
	return h.addEvents(f, raw, int(count), rate)
}

func (h header) addEvents(f *eegfile.File, raw []byte, count int, rate float64) error {
	labels := h.descriptions()
	unended := map[uint16]int{} // for a code, its latest event
	for i := 0; i < count && 4*count+2*i+2 <= len(raw); i++ {
		code := le.Uint16(raw[4*count+2*i:])
		if code == sparseSample {
			continue
		}
		// Positions count from 1, though some programs put the first at 0.
		event := drivers.Event{Sample: f.ToSamples(float64(max(le.Uint32(raw[4*i:]), 1)-1) / rate), Label: strconv.Itoa(int(code))}
		if int(code) < len(labels) && len(labels[code]) > 0 {
			event.Label = eegfile.Field(labels[code])
		}
		if at := 8*count + 4*i; at+4 <= len(raw) {
			event.Duration = f.ToSamples(float64(le.Uint32(raw[at:])) / rate)
		} else if code < endBit {
			unended[code] = len(f.Events)
		} else if start, found := unended[code-endBit]; found {
			f.Events[start].Duration = event.Sample - f.Events[start].Sample
			delete(unended, code-endBit)
		}
		if err := f.AddEvent(event); err != nil {
			return err
		}
	}
	return nil
}

// descriptions lists the texts of the user's own event codes, by code.
func (h header) descriptions() [][]byte {
	const eventTag, userCodes = 1, 256
	tags := h.raw[(h.signals+1)*blockSize:]
	for h.version >= secondLayout && len(tags) >= 4 && tags[0] != 0 && 4+uint24(tags[1:]) <= len(tags) {
		value := tags[4:][:uint24(tags[1:])]
		if tags[0] == eventTag {
			// Code 0 means no event; its empty text may or may not be stored.
			texts := bytes.SplitN(bytes.TrimPrefix(value, []byte{0}), []byte{0}, userCodes-1)
			return append([][]byte{nil}, texts...)
		}
		tags = tags[4+len(value):]
	}
	return nil
}
