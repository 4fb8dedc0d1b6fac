// Package gdf reads versions 1 and 2 of the General Data Format for biosignals
// (Schlögl, arXiv cs/0608052), which the BCI competitions use.
package gdf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

const blockSize = 256 // of the fixed header, and of each signal's share of the rest

// The versions, times 100, in which the layout changed.
const (
	secondLayout      = 190
	countBeforeRate   = 194 // in the event table
	durationInSeconds = 221 // a float rather than a fraction
	firstUnknown      = 400
)

var le = binary.LittleEndian

var numbers = map[uint32]eegfile.Number{
	0: eegfile.Int8, 1: eegfile.Int8, 2: eegfile.Uint8, 3: eegfile.Int16, 4: eegfile.Uint16,
	5: eegfile.Int32, 6: eegfile.Uint32, 7: eegfile.Int64, 8: eegfile.Uint64,
	16: eegfile.Float32, 17: eegfile.Float64, 255 + 24: eegfile.Int24, 511 + 24: eegfile.Uint24,
}

// voltages are the units by their ISO/IEEE 11073 code.
var voltages = map[uint16]string{4256: "V", 4274: "mV", 4275: drivers.Microvolt, 4276: "nV"}

// Recognise tells GDF from its first bytes.
func Recognise(head []byte) bool {
	return len(head) >= 8 && bytes.HasPrefix(head, []byte("GDF ")) && head[5] == '.'
}

type header struct {
	version int
	signals int
	raw     []byte // all of it: the fixed part, the signals' fields and the tags
}

// Read opens a GDF file.
func Read(source *io.SectionReader) (*eegfile.File, error) {
	h, err := readHeader(source)
	if err != nil {
		return nil, err
	}
	f := &eegfile.File{Format: eegfile.Field(h.raw[:8]), Start: h.start(), UsuallyMicrovolts: true, MayMissValues: true}
	records := &eegfile.Records{Source: source, Offset: int64(len(h.raw))}
	if err := h.layOut(f, records); err != nil {
		return nil, err
	}
	claimed := int64(le.Uint64(h.raw[236:]))
	if err := records.CountWhole(f, claimed, source.Size()-records.Offset); err != nil {
		return nil, err
	}
	if err := records.Attach(f, h.recordSeconds()); err != nil {
		return nil, err
	}
	f.Decoder = newRunBreaks(records)
	if records.Count != claimed {
		f.Warnf("there are no events, since GDF stores them after the last record")
		return f, nil
	}
	end := records.Offset + records.Count*int64(records.Size)
	return f, h.readEvents(f, io.NewSectionReader(source, end, source.Size()-end))
}

func readHeader(source *io.SectionReader) (header, error) {
	fixed := make([]byte, blockSize)
	if err := eegfile.ReadFull(source, fixed, 0); err != nil {
		return header{}, err
	}
	version, err := strconv.ParseFloat(eegfile.Field(fixed[4:8]), 64)
	if err != nil || version*100 >= firstUnknown {
		return header{}, fmt.Errorf("its version is %q, which Headstart does not know; save it as GDF 2", eegfile.Field(fixed[:8]))
	}
	h := header{version: int(math.Round(version * 100))}
	size, signals := int64(le.Uint64(fixed[184:])), int64(le.Uint32(fixed[252:]))
	if h.version >= secondLayout {
		size, signals = int64(le.Uint16(fixed[184:]))*blockSize, int64(le.Uint16(fixed[252:]))
	}
	if err := eegfile.CheckChannels(signals); err != nil {
		return h, err
	}
	if size < (signals+1)*blockSize || size > min(source.Size(), eegfile.MaxRecord) {
		return h, fmt.Errorf("it claims %d signals in a header of %d bytes, and the file has %d; it is cut off or damaged", signals, size, source.Size())
	}
	h.signals, h.raw = int(signals), make([]byte, size)
	return h, eegfile.ReadFull(source, h.raw, 0)
}

// field finds a signal's value of the field that starts at an offset within a signal's share.
func (h header) field(signal, offset, width int) []byte {
	return h.raw[blockSize+offset*h.signals+signal*width:][:width]
}

func (h header) layOut(f *eegfile.File, records *eegfile.Records) error {
	var uncalibrated []string
	for i := range h.signals {
		channel := drivers.Channel{Name: eegfile.Field(h.field(i, 0, 16)), Unit: h.unit(i)}
		count, code := int64(le.Uint32(h.field(i, 216, 4))), le.Uint32(h.field(i, 220, 4))
		if count == 0 {
			f.Warnf("channels without a regular rate were left out")
			continue
		}
		number, known := numbers[code]
		if !known {
			return fmt.Errorf("%q is stored as GDF type %d; save it with whole bytes of integers, or with 32- or 64-bit floats", channel.Name, code)
		}
		signal := eegfile.Signal{Count: int(count), Number: number}
		if err := records.Place(&signal); err != nil {
			return err
		}
		if !h.calibrate(i, &signal, &channel) {
			uncalibrated = append(uncalibrated, channel.Name)
		}
		f.Channels, records.Signals = append(f.Channels, channel), append(records.Signals, signal)
	}
	if len(f.Channels) == 0 {
		return errors.New("it holds no signals, only events; open the recording that it belongs to")
	}
	f.WarnUncalibrated(uncalibrated)
	return nil
}

func (h header) unit(signal int) string {
	if h.version < secondLayout {
		return eegfile.Field(h.field(signal, 96, 8))
	}
	if unit, known := voltages[le.Uint16(h.field(signal, 102, 2))]; known {
		return unit
	}
	return eegfile.Field(h.field(signal, 96, 6))
}

func (h header) calibrate(i int, signal *eegfile.Signal, channel *drivers.Channel) bool {
	float := func(offset int) float64 { return math.Float64frombits(le.Uint64(h.field(i, offset, 8))) }
	low, high, storedLow, storedHigh := float(104), float(112), float(120), float(128)
	if h.version < secondLayout {
		storedLow, storedHigh = float64(int64(le.Uint64(h.field(i, 120, 8)))), float64(int64(le.Uint64(h.field(i, 128, 8))))
	}
	if !signal.Calibrate(storedLow, storedHigh, low, high) {
		channel.Unit = eegfile.Counts
		return false
	}
	// An integer beyond the stated range is the format's way to say that a value is missing.
	// Floats have NaN for that, and their range is often just that of the data.
	if signal.Number < eegfile.Float32 {
		signal.MissingBelow, signal.MissingAbove = min(storedLow, storedHigh), max(storedLow, storedHigh)
		channel.FullScale = max(math.Abs(low), math.Abs(high))
	}
	return true
}

func (h header) recordSeconds() float64 {
	if h.version >= durationInSeconds {
		return math.Float64frombits(le.Uint64(h.raw[244:]))
	}
	return float64(le.Uint32(h.raw[244:])) / float64(le.Uint32(h.raw[248:]))
}

func (h header) start() time.Time {
	if h.version < secondLayout {
		start, _ := time.Parse("20060102150405", strings.ReplaceAll(string(h.raw[168:182]), " ", "0"))
		return start
	}
	// Days since the year 0, with 32 bits of fraction.
	const unixEpoch = 719529
	days := float64(le.Uint64(h.raw[168:]))/(1<<32) - unixEpoch
	if days < 0 || days > 1e5 {
		return time.Time{}
	}
	return time.UnixMilli(int64(math.Round(days * 86400e3))).UTC()
}

// runBreaks treats a sample as missing when every channel holds the lowest 16-bit value.
// That is how BioSig stores the missing values between runs if the range leaves no room below.
type runBreaks struct {
	eegfile.Decoder
	lowest []float64
}

func newRunBreaks(records *eegfile.Records) eegfile.Decoder {
	var lowest []float64
	for _, signal := range records.Signals {
		if signal.Number != eegfile.Int16 || len(records.Signals) == 1 {
			return records
		}
		lowest = append(lowest, (math.MinInt16+0.5)*signal.Gain+signal.Bias)
		if signal.Gain < 0 {
			return records
		}
	}
	return runBreaks{records, lowest}
}

func (r runBreaks) Decode(dst []float64, first int64) error {
	if err := r.Decoder.Decode(dst, first); err != nil {
		return err
	}
	for ; len(dst) > 0; dst = dst[len(r.lowest):] {
		railed := 0
		for railed < len(r.lowest) && dst[railed] < r.lowest[railed] {
			railed++
		}
		if railed == len(r.lowest) {
			eegfile.SetMissing(dst[:railed])
		}
	}
	return nil
}
