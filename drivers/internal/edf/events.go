package edf

import (
	"bytes"
	"math"
	"regexp"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// The separators within a time-stamped annotation list, which a zero ends.
const (
	beforeDuration = "\x15"
	afterText      = "\x14"
)

// unendedList finds where a list's time follows the list before it without the zero. A label such as +1 has no text after it.
var unendedList = regexp.MustCompile(`(\x14)([-+]\d+(?:\.\d*)?(?:\x15[\d.]*)?\x14[^\x00])`)

func readEvents(f *eegfile.File, records *eegfile.Records, annotations []eegfile.Signal, discontinuous bool, page textfile.CodePage) error {
	reader := annotationReader{file: f, page: page, perRecord: int64(records.PerRecord()), discontinuous: discontinuous}
	for i, signal := range annotations {
		err := records.Each(signal, func(record int64, raw []byte) error { return reader.read(record, raw, i == 0) })
		if err != nil {
			return err
		}
	}
	if !f.Start.IsZero() && math.Abs(reader.origin) < 1e9 {
		f.Start = f.Start.Add(time.Duration(reader.origin * float64(time.Second)))
	}
	return reader.gaps.Fill(f)
}

type annotationReader struct {
	file          *eegfile.File
	page          textfile.CodePage
	perRecord     int64
	discontinuous bool
	origin        float64 // the first sample's time, in seconds from the header's start time
	gaps          eegfile.Gaps
}

// read takes the lists in one record. In the first annotation signal, the first list dates the record.
func (a *annotationReader) read(record int64, raw []byte, keepsTime bool) error {
	raw = unendedList.ReplaceAll(bytes.TrimRight(raw, "\x00"), []byte("$1\x00$2"))
	for list := range bytes.SplitSeq(raw, []byte{0}) {
		if len(list) == 0 {
			continue
		}
		stamp, texts, _ := bytes.Cut(list, []byte(afterText))
		onsetText, durationText, _ := bytes.Cut(stamp, []byte(beforeDuration))
		onset, err := eegfile.ParseFloat(string(onsetText))
		if err != nil || math.IsNaN(onset) || math.IsInf(onset, 0) {
			a.file.Warnf("annotations without a readable time were left out")
			continue
		}
		if keepsTime && (len(texts) == 0 || texts[0] == afterText[0]) {
			if err := a.placeRecord(record, onset); err != nil {
				return err
			}
		}
		keepsTime = false
		duration := 0.0
		if len(durationText) > 0 {
			duration, _ = eegfile.ParseFloat(string(durationText))
		}
		for text := range bytes.SplitSeq(texts, []byte(afterText)) {
			if len(text) == 0 {
				continue
			}
			event := drivers.Event{Sample: a.file.ToSamples(onset - a.origin), Duration: a.file.ToSamples(duration), Label: a.file.Text(text, a.page)}
			if err := a.file.AddEvent(event); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *annotationReader) placeRecord(record int64, onset float64) error {
	if record == 0 {
		a.origin = onset
	}
	stored := record * a.perRecord
	switch late := a.file.ToSamples(onset-a.origin) - stored - a.gaps.Total(); {
	case late > 0 && a.discontinuous:
		return a.gaps.Add(eegfile.Gap{Before: stored, Length: late})
	case late < -1 || late > 1:
		a.file.Warnf("some records' time stamps disagree with their place in the file; they were read back to back, so events may be shifted")
	}
	return nil
}
