// Package eegfile holds what the readers of recording formats share.
package eegfile

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/internal/textfile"
)

// Limits, well above real use, keep a damaged header from exhausting memory or time.
const (
	MaxChannels = 4096
	MinRate     = 0.001     // Hz
	MaxRate     = 1_000_000 // Hz
	MaxEvents   = 1_000_000
	MaxLabel    = 4096     // bytes
	MaxLabels   = 64 << 20 // bytes in all labels
	MaxRecord   = 64 << 20 // bytes in one record or chunk
)

// Decoder gives random access to a file's samples.
type Decoder interface {
	// Decode fills dst with whole interleaved samples from first on, in the channels' own units.
	// The caller stays within the recording.
	Decode(dst []float64, first int64) error
}

// File is an opened recording as its format describes it.
type File struct {
	Format string
	Rate   float64
	// Channels have the names and units that the file gives; Kind is empty unless the file states it.
	Channels []drivers.Channel
	Samples  int64
	Events   []drivers.Event
	// Aliases repeat events under another label that they answer to, such as a BIDS trial_type without its value.
	Aliases  []drivers.Event
	Start    time.Time // zero when unknown
	Warnings []string
	// Origin is the time of the first sample on a table's own clock, in seconds.
	Origin float64
	// CodesListed says that Events already has what the trigger channels hold.
	CodesListed bool
	// Columns names what may hold cues besides the channels: a table's other columns, and those of its list of events.
	Columns []string
	// Stream and StreamType are those of a recorded LSL stream.
	Stream, StreamType string
	// Device is the catalogue's ID for what made the recording, if its layout tells.
	Device string
	// UsuallyMicrovolts says that custom in this format is µV where no unit is stated.
	UsuallyMicrovolts bool
	// MayMissValues says that the format can store a missing value.
	MayMissValues bool
	Decoder

	labelBytes int
}

// Warnf notes damage and what was done about it, once.
func (f *File) Warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(f.Warnings, warning) {
		f.Warnings = append(f.Warnings, warning)
	}
}

// Warn is Warnf for a finished text, which may be empty.
func (f *File) Warn(warning string) {
	if warning != "" {
		f.Warnf("%s", warning)
	}
}

// Text decodes an event's label, and warns if its code page is a guess.
func (f *File) Text(raw []byte, page textfile.CodePage) string {
	if page.Guesses(raw) {
		f.Warn(textfile.GuessWarning("the text of some events"))
	}
	return page.String(raw)
}

// Counts is the unit of a channel whose stored values cannot be calibrated.
const Counts = "counts"

// WarnUncalibrated names the channels that are in Counts, if there are any.
func (f *File) WarnUncalibrated(names []string) {
	if len(names) > 0 {
		f.Warnf("the header gives no usable range for %s; their values are the stored counts", List(names))
	}
}

// ErrTooManyEvents refuses a file that exceeds MaxEvents.
var ErrTooManyEvents = fmt.Errorf("it holds more than the limit of %d events", MaxEvents)

const padding = " \t\r\n\x00\u00a0\u200b\u3000\ufeff"

// AddEvent keeps an event, without its label's padding and within the limits.
func (f *File) AddEvent(event drivers.Event) error {
	if len(f.Events) >= MaxEvents {
		return ErrTooManyEvents
	}
	event.Label = strings.Trim(event.Label, padding)
	if len(event.Label) > MaxLabel {
		event.Label = Shorten(event.Label, MaxLabel)
		f.Warnf("event labels longer than %d bytes were shortened", MaxLabel)
	}
	f.labelBytes += len(event.Label)
	if f.labelBytes > MaxLabels {
		return fmt.Errorf("its event labels exceed the limit of %d MB in all", MaxLabels>>20)
	}
	f.Events = append(f.Events, event)
	return nil
}

// ToSamples rounds seconds to a count that later sums cannot overflow.
func (f *File) ToSamples(seconds float64) int64 {
	if math.IsNaN(seconds) {
		return 0
	}
	return int64(math.Round(max(-1e15, min(seconds*f.Rate, 1e15))))
}

// CheckChannels refuses an impossible channel count.
func CheckChannels(count int64) error {
	if count < 1 || count > MaxChannels {
		return fmt.Errorf("it claims %d channels, and 1 to %d are allowed", count, MaxChannels)
	}
	return nil
}

// CheckRate refuses an impossible sampling rate.
func CheckRate(rate float64) error {
	if rate >= MinRate && rate <= MaxRate {
		return nil
	}
	return fmt.Errorf("a rate of %g Hz is outside the allowed %g to %d Hz", rate, MinRate, MaxRate)
}

// TidyRate undoes the rounding error in a rate that was worked out from an interval,
// where tolerance is the relative error that the interval may have.
func TidyRate(rate, tolerance float64) float64 {
	for _, scale := range []float64{1, 10, 100, 1000} {
		if round := math.Round(rate*scale) / scale; math.Abs(round-rate) <= tolerance*rate {
			return round
		}
	}
	return rate
}

// ErrNoRate is a reader's way to ask for the sampling rate.
var ErrNoRate = errors.New("the sampling rate is not stated")

// ErrChanged says that a file no longer holds what it did when it was opened.
var ErrChanged = errors.New("it changed while it was being read; open it again")

// Opener opens the files that make up a recording. Its owner closes them.
type Opener func(path string) (*io.SectionReader, error)

// Disk opens files on disk and remembers them.
type Disk struct{ files []*os.File }

// Open is an Opener.
func (d *Disk) Open(path string) (*io.SectionReader, error) {
	// Opening a pipe would block, so look first.
	stat, err := os.Stat(path)
	if err != nil {
		return nil, textfile.ReadError(path, err)
	}
	if stat.IsDir() {
		return nil, fmt.Errorf("cannot read %s: it is a folder; choose one recording in it", path)
	}
	if !stat.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot read %s: it is not an ordinary file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, textfile.ReadError(path, err)
	}
	d.files = append(d.files, file)
	return io.NewSectionReader(file, 0, stat.Size()), nil
}

// Paths lists the files that are open.
func (d *Disk) Paths() []string {
	paths := make([]string, len(d.files))
	for i, file := range d.files {
		paths[i] = file.Name()
	}
	return paths
}

// Close closes every file.
func (d *Disk) Close() (err error) {
	for _, file := range d.files {
		err = errors.Join(err, file.Close())
	}
	d.files = nil
	return err
}

// ReadFull fills dst from an offset.
func ReadFull(source io.ReaderAt, dst []byte, offset int64) error {
	n, err := source.ReadAt(dst, offset)
	switch {
	case n == len(dst):
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("it is cut off before byte %d; copy it again from its source", offset+int64(len(dst)))
	}
	return err
}

// Resize returns a slice of n elements, reusing the memory of s but not its content.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
