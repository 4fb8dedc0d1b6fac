package brainvision

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/internal/atomicfile"
)

const (
	// kindPrefix starts the lines under [Comment] that keep what the format has no field for.
	kindPrefix = "Headstart"
	// badType makes MNE, which puts the type before the description, leave the stretch out of epochs.
	badType = "BAD"
)

// Writer appends float32 samples and markers. Each call goes straight to the operating system,
// and no count is stored, so the files are whole whenever the program stops.
type Writer struct {
	data, markers appendFile
	marked        int
	raw           []byte
}

// Files lists the files of the recording whose header is at path, the header last.
func Files(path string) []string {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	return []string{stem + ".eeg", stem + ".vmrk", path}
}

// Create starts a recording. The header appears last, so it never stands without the others.
func Create(path string, info drivers.Info, start time.Time) (*Writer, error) {
	files := Files(path)
	dataName, markerName := filepath.Base(files[0]), filepath.Base(files[1])
	if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
		return nil, err
	}
	w := &Writer{}
	preamble := "Brain Vision Data Exchange Marker File, Version 1.0\n\n[Common Infos]\nCodepage=UTF-8\nDataFile=" + dataName + "\n\n[Marker Infos]\n"
	// BioSig loses all markers after an opening one without a date.
	if !start.IsZero() {
		preamble += fmt.Sprintf("Mk1=%s,,1,1,0,%s%06d\n", newSegment, start.Format(dateLayout), start.Nanosecond()/1000)
		w.marked++
	}
	err := w.data.create(files[0], nil)
	if err == nil {
		err = w.markers.create(files[1], []byte(preamble))
	}
	if err == nil {
		err = atomicfile.Write(path, []byte(headerText(info, dataName, markerName)))
	}
	if err != nil {
		_, _ = w.data.file.Close(), w.markers.file.Close()
		return nil, err
	}
	return w, nil
}

func headerText(info drivers.Info, dataName, markerName string) string {
	var text strings.Builder
	fmt.Fprintf(&text, `Brain Vision Data Exchange Header File Version 1.0
; Written by Headstart

[Common Infos]
Codepage=UTF-8
DataFile=%s
MarkerFile=%s
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels=%d
SamplingInterval=%s

[Binary Infos]
BinaryFormat=IEEE_FLOAT_32

[Channel Infos]
`, dataName, markerName, len(info.Channels), strconv.FormatFloat(1e6/info.Rate, 'f', -1, 64))
	// MNE reads the header with a parser that gives % and [Comment] a meaning.
	plain := strings.NewReplacer("%", "percent", "[Comment]", "(Comment)")
	for i, channel := range info.Channels {
		fmt.Fprintf(&text, "Ch%d=%s,,1,%s\n",
			i+1, plain.Replace(escaper.Replace(channel.Name)), plain.Replace(escaper.Replace(cmp.Or(channel.Unit, "n/a"))))
	}
	text.WriteString("\n[Comment]\n; What each channel carries, and the magnitude at which it rails (0 if unknown)\n")
	for i, channel := range info.Channels {
		fmt.Fprintf(&text, "%sCh%d=%s,%g\n", kindPrefix, i+1, channel.Kind, channel.FullScale)
	}
	return text.String()
}

// Write appends whole interleaved samples.
func (w *Writer) Write(samples []float64) error {
	w.raw = w.raw[:0]
	for _, value := range samples {
		w.raw = binary.LittleEndian.AppendUint32(w.raw, math.Float32bits(float32(value)))
	}
	return w.data.append(w.raw)
}

// portCode is how BrainVision labels a trigger. MNE finds the code only under the usual type.
var portCode = regexp.MustCompile(`^([SR]) *\d+$`)

// Mark appends a marker.
func (w *Writer) Mark(event drivers.Event) error {
	kind, points := "Comment", max(event.Duration, 1)
	if strings.HasPrefix(event.Label, badType) {
		kind, points = badType, max(event.Duration, 0)
	} else if event.Label == "" {
		kind = ""
	} else if code := portCode.FindStringSubmatch(event.Label); code != nil {
		kind = map[string]string{"S": "Stimulus", "R": "Response"}[code[1]]
	}
	w.raw = fmt.Appendf(w.raw[:0], "Mk%d=%s,%s,%d,%d,0\n", w.marked+1, kind, escaper.Replace(event.Label), max(event.Sample, 0)+1, points)
	if err := w.markers.append(w.raw); err != nil {
		return err
	}
	w.marked++
	return nil
}

// Sync makes what was written survive a power cut.
func (w *Writer) Sync() error { return errors.Join(w.data.file.Sync(), w.markers.file.Sync()) }

// Close syncs and closes the files.
func (w *Writer) Close() error {
	return errors.Join(w.Sync(), w.data.file.Close(), w.markers.file.Close())
}

// appendFile adds all of a piece or none, so that a full disk leaves no half sample or marker.
type appendFile struct {
	file *os.File
	size int64
}

func (a *appendFile) create(path string, content []byte) (err error) {
	if a.file, err = os.Create(path); err != nil {
		return err
	}
	return a.append(content)
}

func (a *appendFile) append(piece []byte) error {
	if _, err := a.file.WriteAt(piece, a.size); err != nil {
		_ = a.file.Truncate(a.size)
		return err
	}
	a.size += int64(len(piece))
	return nil
}
