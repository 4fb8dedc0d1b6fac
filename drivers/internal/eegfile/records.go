package eegfile

import (
	"fmt"
	"io"
	"math"
	"slices"
)

// Signal says where one channel lies in a record, and how its values are calibrated.
type Signal struct {
	Offset       int // bytes from the record's start
	Count        int // values in each record
	Number       Number
	Gain, Bias   float64
	Codes        bool // trigger codes: only the low 16 bits count, and they are never interpolated
	MissingBelow float64
	MissingAbove float64 // stored values beyond these two are missing, unless the two are equal
}

// Calibrate maps the stored range onto the physical one, and reports whether the ranges allow that.
// If not, values stay as stored.
func (s *Signal) Calibrate(storedMin, storedMax, physicalMin, physicalMax float64) bool {
	s.Gain = (physicalMax - physicalMin) / (storedMax - storedMin)
	s.Bias = physicalMin - s.Gain*storedMin
	if sum := s.Gain + s.Bias; s.Gain == 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
		s.Gain, s.Bias = 1, 0
		return false
	}
	return true
}

// Records decodes the layout of EDF, BDF and GDF: equal records, each with a stretch of one
// channel after another. Slower channels are interpolated to the rate of the fastest.
type Records struct {
	Source  io.ReaderAt
	Offset  int64 // of the first record
	Size    int   // bytes in a record
	Count   int64
	Signals []Signal

	perRecord int
	raw       []byte // records from firstHeld on
	firstHeld int64
	values    []float64
}

// Place gives a signal the next bytes of the record.
func (r *Records) Place(signal *Signal) error {
	signal.Offset = r.Size
	r.Size += signal.Count * signal.Number.Size()
	if r.Size > MaxRecord {
		return fmt.Errorf("its header claims records larger than the limit of %d MB; it may be damaged", MaxRecord>>20)
	}
	return nil
}

// Attach makes the records f's samples. Each lasts the given seconds.
func (r *Records) Attach(f *File, seconds float64) error {
	for _, signal := range r.Signals {
		r.perRecord = max(r.perRecord, signal.Count)
	}
	f.Rate = TidyRate(float64(r.perRecord)/seconds, 1e-12)
	if err := CheckRate(f.Rate); err != nil {
		return fmt.Errorf("its header is damaged: %w", err)
	}
	f.Samples, f.Decoder = r.Count*int64(r.perRecord), r
	var slower []string
	for i, signal := range r.Signals {
		if signal.Count < r.perRecord {
			slower = append(slower, fmt.Sprintf("%s (%.6g Hz)", f.Channels[i].Name, float64(signal.Count)/seconds))
		}
	}
	if slower != nil {
		f.Warnf("channels have mixed rates; interpolated to %.6g Hz: %s", f.Rate, List(slower))
	}
	return nil
}

// CountWhole settles the number of records from the header's claim, -1 if it makes none,
// and the bytes that are there.
func (r *Records) CountWhole(f *File, claimed, available int64) error {
	whole := available / int64(r.Size)
	switch {
	case whole == 0 && claimed != 0:
		return fmt.Errorf("its header describes records of %d bytes, but only %d follow; it is cut off or damaged", r.Size, available)
	case claimed <= 0 && whole > 0:
		f.Warnf("the header gives no record count, as when a recording was not closed; %d were inferred from the file's size", whole)
	case claimed > whole:
		f.Warnf("the file is cut off: the header claims %d records, and the %d that are whole were read", claimed, whole)
	default:
		whole = max(claimed, 0)
	}
	r.Count = whole
	return nil
}

// PerRecord is the number of samples that a record gives.
func (r *Records) PerRecord() int { return r.perRecord }

// Decode implements Decoder.
func (r *Records) Decode(dst []float64, first int64) error {
	width := len(r.Signals)
	// Channels are written one by one, so work on a tile that stays in the processor's cache.
	tile := max(32, 4096/width)
	for len(dst) > 0 {
		record, from := first/int64(r.perRecord), int(first%int64(r.perRecord))
		n := min(r.perRecord-from, len(dst)/width, tile)
		raw, err := r.load(record)
		if err != nil {
			return err
		}
		for c := range r.Signals {
			r.decodeSignal(dst[c:n*width], &r.Signals[c], raw, from, n)
		}
		dst, first = dst[n*width:], first+int64(n)
	}
	return nil
}

// load returns the bytes from a record's start. They include the next record if there is one.
func (r *Records) load(record int64) ([]byte, error) {
	size := int64(r.Size)
	if record < r.firstHeld || min(record+2, r.Count) > r.firstHeld+int64(len(r.raw))/size {
		count := min(max(2, 256<<10/size), r.Count-record)
		r.raw, r.firstHeld = Resize(r.raw, int(count*size)), record
		if err := ReadFull(r.Source, r.raw, r.Offset+record*size); err != nil {
			r.raw = r.raw[:0]
			return nil, err
		}
	}
	return r.raw[(record-r.firstHeld)*size:], nil
}

func (r *Records) decodeSignal(dst []float64, s *Signal, raw []byte, from, n int) {
	width, gain, bias := len(r.Signals), s.Gain, s.Bias
	if s.Count == r.perRecord {
		r.values = Resize(r.values, n)
		s.decode(r.values, raw[s.Offset+from*s.Number.Size():])
		for i, value := range r.values {
			dst[i*width] = value*gain + bias
		}
		return
	}
	low, high := from*s.Count/r.perRecord, (from+n-1)*s.Count/r.perRecord+1
	r.values = Resize(r.values, high-low+1)
	s.decode(r.values[:min(high+1, s.Count)-low], raw[s.Offset+low*s.Number.Size():])
	if high == s.Count {
		r.values[high-low] = r.values[high-low-1]
		if len(raw) > r.Size {
			s.decode(r.values[high-low:], raw[r.Size+s.Offset:])
		}
	}
	for i := range n {
		at := (from + i) * s.Count
		index, rest := at/r.perRecord-low, at%r.perRecord
		value := r.values[index]
		if rest > 0 && !s.Codes {
			value += (r.values[index+1] - value) * float64(rest) / float64(r.perRecord)
		}
		dst[i*width] = value*gain + bias
	}
}

func (s *Signal) decode(dst []float64, raw []byte) {
	s.Number.Decode(dst, raw)
	switch {
	case s.Codes:
		for i, value := range dst {
			dst[i] = float64(uint16(int64(value)))
		}
	case s.MissingBelow != s.MissingAbove:
		for i, value := range dst {
			if value < s.MissingBelow || value > s.MissingAbove {
				dst[i] = math.NaN()
			}
		}
	}
}

// Each hands visit the bytes of one signal in every record, without reading the others if that saves time.
func (r *Records) Each(s Signal, visit func(record int64, raw []byte) error) error {
	part := make([]byte, s.Count*s.Number.Size())
	for record := range r.Count {
		if r.Size < 4096 {
			raw, err := r.load(record)
			if err != nil {
				return err
			}
			part = raw[s.Offset:][:len(part)]
		} else if err := ReadFull(r.Source, part, r.Offset+record*int64(r.Size)+int64(s.Offset)); err != nil {
			return err
		}
		if err := visit(record, slices.Clip(part)); err != nil {
			return err
		}
	}
	return nil
}
