// Package edf reads and writes the European Data Format and its 24-bit twin BDF, with their
// "plus" extensions (Kemp et al., 1992; Kemp and Olivan, 2003).
package edf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

const (
	blockSize  = 256 // of the fixed header, and of each signal's share of the rest
	edfVersion = "0       "
	bdfVersion = "\xffBIOSEMI"
)

// The fields that describe a signal, in the header's order, and their widths.
const (
	label = iota
	transducer
	dimension
	physicalMin
	physicalMax
	digitalMin
	digitalMax
	prefilter
	samplesPerRecord
	reserved
)

var fieldWidths = [...]int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32}

type signalFields [len(fieldWidths)]string

// Recognise tells EDF and BDF from their first bytes.
func Recognise(head []byte) bool {
	if bytes.HasPrefix(head, []byte(bdfVersion)) {
		return true
	}
	// A table of numbers may start with the same zero, but not without a line end.
	if len(head) < len(edfVersion) || bytes.ContainsAny(head[:min(len(head), blockSize)], "\r\n") {
		return false
	}
	return eegfile.Field(head[:len(edfVersion)]) == "0" || sizesAgree(head)
}

// sizesAgree recognises a header with something else for a version, as Emotiv's has a date.
func sizesAgree(head []byte) bool {
	if len(head) < blockSize {
		return false
	}
	size, _ := strconv.Atoi(eegfile.Field(head[184:192]))
	signals, _ := strconv.Atoi(eegfile.Field(head[252:256]))
	return signals > 0 && size == blockSize*(signals+1)
}

// Read opens an EDF or BDF file.
func Read(source *io.SectionReader, page textfile.CodePage) (*eegfile.File, error) {
	head := make([]byte, blockSize)
	if err := eegfile.ReadFull(source, head, 0); err != nil {
		return nil, err
	}
	f, number := &eegfile.File{Format: "EDF", Start: startTime(head), UsuallyMicrovolts: true}, eegfile.Int16
	if head[0] == bdfVersion[0] {
		f.Format, number = "BDF", eegfile.Int24
	}
	variant := string(head[195:197])
	if variant == "+C" || variant == "+D" {
		f.Format += variant
	}
	signals, err := readSignalFields(source, eegfile.Field(head[252:256]))
	if err != nil {
		return nil, err
	}
	records := &eegfile.Records{Source: source, Offset: int64(blockSize * (len(signals) + 1))}
	annotations, err := layOut(f, records, signals, number)
	if err != nil {
		return nil, err
	}
	claimed, err := strconv.ParseInt(eegfile.Field(head[236:244]), 10, 64)
	if err != nil {
		claimed = -1
	}
	available := source.Size() - records.Offset
	if err := records.CountWhole(f, claimed, available); err != nil {
		return nil, err
	}
	if extra := available/int64(records.Size) - records.Count; extra > 0 {
		f.Warnf("the file holds %s more than its header claims, which were left out", eegfile.Count(extra, "record"))
	}
	seconds, err := eegfile.ParseFloat(eegfile.Field(head[244:252]))
	if err != nil || seconds <= 0 {
		return nil, fmt.Errorf("its header is damaged: the record duration is %q", eegfile.Field(head[244:252]))
	}
	if err := records.Attach(f, seconds); err != nil {
		return nil, err
	}
	_, length, _ := strings.Cut(eegfile.Field(head[88:168]), trueLength)
	if samples, err := strconv.ParseInt(length, 10, 64); err == nil && samples < f.Samples && samples > f.Samples-int64(records.PerRecord()) {
		f.Samples = samples
	}
	err = readEvents(f, records, annotations, variant == "+D", page)
	f.CodesListed = signals[0][reserved] == fittedRange
	return f, err
}

func readSignalFields(source io.ReaderAt, countField string) ([]signalFields, error) {
	count, err := strconv.ParseInt(countField, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("its header is damaged: the number of signals is %q", countField)
	}
	if err := eegfile.CheckChannels(count); err != nil {
		return nil, err
	}
	raw := make([]byte, count*blockSize)
	if err := eegfile.ReadFull(source, raw, blockSize); err != nil {
		return nil, fmt.Errorf("its header claims %d signals, but %w", count, err)
	}
	signals := make([]signalFields, count)
	for field, width := range fieldWidths {
		for i := range signals {
			signals[i][field], raw = eegfile.Field(raw[:width]), raw[width:]
		}
	}
	return signals, nil
}

// layOut gives f its channels and records their signals, and returns the annotation signals.
func layOut(f *eegfile.File, records *eegfile.Records, signals []signalFields, number eegfile.Number) ([]eegfile.Signal, error) {
	var annotations []eegfile.Signal
	var uncalibrated []string
	for _, fields := range signals {
		count, err := strconv.Atoi(fields[samplesPerRecord])
		if err != nil || count < 0 {
			return nil, fmt.Errorf("its header is damaged: %q has %q samples in a record", fields[label], fields[samplesPerRecord])
		}
		signal := eegfile.Signal{Count: count, Number: number}
		if err := records.Place(&signal); err != nil {
			return nil, err
		}
		switch {
		case count == 0:
			f.Warnf("channels without samples were left out")
		case strings.EqualFold(fields[label], "EDF Annotations"), strings.EqualFold(fields[label], "BDF Annotations"):
			annotations = append(annotations, signal)
		default:
			channel, calibrated := describe(fields, &signal)
			if !calibrated {
				uncalibrated = append(uncalibrated, channel.Name)
			}
			f.Channels, records.Signals = append(f.Channels, channel), append(records.Signals, signal)
		}
	}
	if len(f.Channels) == 0 {
		return nil, errors.New("it holds no signals, only annotations; open the recording that it belongs to")
	}
	f.WarnUncalibrated(uncalibrated)
	return annotations, nil
}

func describe(fields signalFields, signal *eegfile.Signal) (channel drivers.Channel, calibrated bool) {
	channel = drivers.Channel{Name: fields[label], Unit: fields[dimension], Kind: eegfile.StatedKind(fields[transducer])}
	if channel.Kind == drivers.EEG && fields[reserved] != fittedRange { // in another program's file
		channel.Kind = eegfile.CalledEEG
	}
	if channel.Name == statusBesideAnnotations && fields[reserved] == fittedRange {
		channel.Name = status
	}
	value := func(field int) float64 {
		parsed, err := eegfile.ParseFloat(fields[field])
		if err != nil {
			return math.NaN()
		}
		return parsed
	}
	calibrated = signal.Calibrate(value(digitalMin), value(digitalMax), value(physicalMin), value(physicalMax))
	// BioSemi keeps trigger codes in the low 16 bits of Status, whatever range the header gives it.
	named := strings.EqualFold(channel.Name, status) || strings.EqualFold(channel.Name, "Trigger")
	// A range from 0 is one that another program scaled its codes to.
	bioSemi := signal.Number == eegfile.Int24 && (!calibrated || value(physicalMin) != 0)
	codes := named && fields[reserved] != fittedRange && (bioSemi || signal.Gain == 1 && signal.Bias == 0)
	switch {
	case codes:
		signal.Codes, signal.Gain, signal.Bias = true, 1, 0
		channel.Kind, channel.Unit = drivers.Trigger, ""
		return channel, true
	case !calibrated:
		channel.Unit = eegfile.Counts
	case caps.KindOf(channel.Name) != drivers.Trigger && fields[reserved] != fittedRange:
		channel.FullScale = max(math.Abs(value(physicalMin)), math.Abs(value(physicalMax)))
	}
	return channel, calibrated
}

// fittedRange in a signal's reserved field says that its range is the data's, not the amplifier's.
const fittedRange = "range fitted to the data"

func startTime(head []byte) time.Time {
	start, err := time.Parse("02.01.0615.04.05", string(head[168:184]))
	if err != nil {
		return time.Time{}
	}
	if start.Year() < 1985 { // the format's years run from 1985 to 2084
		start = start.AddDate(100, 0, 0)
	}
	return start
}
