// Package recording reads and writes recordings, whatever their format.
package recording

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/sidecar"
	"headstart/internal/textfile"
)

// Options supply what a file does not state.
type Options struct {
	// Rate is the sampling rate in Hz of a text table. Other formats state their own.
	Rate float64
	// Unit is the unit of the stored EEG: V, mV, uV, nV, or a step such as 0.02235uV.
	// It also overrides the unit that a file states.
	Unit string
	// Stream names the stream to read from an XDF file. Without it, that is the largest with EEG.
	Stream string
	// Cap is a built-in cap, a cap file or a list of sites, whose names replace those of the first channels.
	Cap string
	// Device is the catalogue's ID of the headset, in place of what is recognised, or "none".
	Device string
	// EEG lists, with commas, channels that are EEG whatever they seem, by name or by number from 1.
	EEG string
	// Wanted lists, with commas, the channels that will be decoded. That makes EEG of one that only lacked evidence.
	Wanted string
	// Cues lists, with commas, the columns or channels that hold the cues, in place of those whose names say so.
	Cues string
	// Encoding is the code page of text that is not Unicode, such as windows-1251. Without it, that is guessed.
	Encoding string
	// Labels is a label file, or a folder of them, for Reader.Cues. By default it looks beside the recording.
	Labels string
}

// Quantity is something that Options can supply.
type Quantity string

// The quantities that a file may leave unstated.
const (
	Rate Quantity = "rate"
	Unit Quantity = "unit"
)

// UnstatedError asks for a value in Options. Opening again with it may ask for the other.
type UnstatedError struct {
	Path     string
	Quantity Quantity
}

func (e *UnstatedError) Error() string {
	if e.Quantity == Rate {
		return e.Path + " does not state its sampling rate; give it in Hz, as in --rate 250"
	}
	return e.Path + " does not state the unit of its values; give it with --unit uV, mV or V"
}

// Reader streams a recording. It is for one goroutine at a time.
type Reader struct {
	path   string
	labels string
	disk   eegfile.Disk
	file   *eegfile.File
	gains  []float64 // from the file's units to ours
	next   int64
	bad    []int // channels
}

// Open recognises a recording by its content, and reads its description and events.
// If the file needs a value that opts lack, the error is an *UnstatedError.
func Open(path string, opts Options) (*Reader, error) {
	r := &Reader{path: path, labels: opts.Labels}
	if err := r.open(opts, r.disk.Open); err != nil {
		_ = r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) open(opts Options, open eegfile.Opener) error {
	if err := opts.check(); err != nil {
		return err
	}
	page, err := textfile.FindCodePage(opts.Encoding)
	if err != nil {
		return err
	}
	o := opener{opts, sidecar.Reader{Open: open, CodePage: page}}
	r.file, err = o.readAny(r.path)
	if unreadable, ok := errors.AsType[unreadableError](err); ok {
		return unreadable.error
	}
	if errors.Is(err, eegfile.ErrNoRate) {
		return &UnstatedError{r.path, Rate}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.path, err)
	}
	if opts.Rate != 0 && opts.Rate != r.file.Rate {
		r.file.Warnf("the file states a rate of %g Hz, which was used instead of %g Hz", r.file.Rate, opts.Rate)
	}
	r.readBIDS(o)
	tidyChannels(r.file.Channels)
	if err := readCodes(r.file, splitList(opts.Cues)); err != nil {
		return fmt.Errorf("%s: %w", r.path, err)
	}
	reading, err := r.nameChannels(opts)
	if err != nil {
		return err
	}
	orderEvents(r.file)
	err = r.settleUnits(opts.Unit, reading.Device)
	reading.SetRange()
	return err
}

func (o Options) check() error {
	if o.Rate != 0 {
		if err := eegfile.CheckRate(o.Rate); err != nil {
			return err
		}
	}
	_, err := eegfile.ParseUnit(o.Unit)
	return err
}

// orderEvents sorts the events and drops those that no sample belongs to.
func orderEvents(f *eegfile.File) {
	kept := f.Events[:0]
	for _, event := range f.Events {
		event.Duration = max(event.Duration, 0)
		if event.Sample < 0 && event.Sample+event.Duration > 0 {
			event.Sample, event.Duration = 0, event.Sample+event.Duration
		}
		if event.Sample >= 0 && event.Sample <= f.Samples {
			kept = append(kept, event)
		}
	}
	if outside := len(f.Events) - len(kept); outside > 0 {
		f.Warnf("left out %s outside the recorded time", eegfile.Count(outside, "event"))
	}
	slices.SortStableFunc(kept, func(a, b drivers.Event) int { return cmp.Compare(a.Sample, b.Sample) })
	f.Events = kept
}

// Info describes the signal. Channels keep the file's names, made unique; match them with caps.Canonical.
func (r *Reader) Info() drivers.Info {
	return drivers.Info{Name: filepath.Base(r.path), Origin: drivers.Replayed, Rate: r.file.Rate, Channels: slices.Clone(r.file.Channels)}
}

// Format names the file's format, such as "EDF+C".
func (r *Reader) Format() string { return r.file.Format }

// Samples is the length of the recording, gaps included.
func (r *Reader) Samples() int64 { return r.file.Samples }

// Events lists the events in order of time. The caller must not change them.
func (r *Reader) Events() []drivers.Event { return r.file.Events }

// Warnings says what was odd about the file, and what was done about it.
func (r *Reader) Warnings() []string { return r.file.Warnings }

// Read fills dst with as many whole interleaved samples as fit and remain, and counts them.
// Voltages are in µV and missing values are NaN. After the last sample it returns 0 and io.EOF.
func (r *Reader) Read(dst []float64) (samples int, err error) {
	width := len(r.gains)
	if r.next >= r.file.Samples {
		return 0, io.EOF
	}
	if len(dst) < width {
		return 0, io.ErrShortBuffer
	}
	samples = int(min(int64(len(dst)/width), r.file.Samples-r.next))
	dst = dst[:samples*width]
	if err := r.file.Decode(dst, r.next); err != nil {
		return 0, fmt.Errorf("%s: %w", r.path, err)
	}
	eegfile.Scale(dst, r.gains)
	r.next += int64(samples)
	return samples, nil
}

// SeekSample makes the next Read start at a sample.
func (r *Reader) SeekSample(sample int64) error {
	if sample < 0 || sample > r.file.Samples {
		return fmt.Errorf("%s has %d samples, so there is no sample %d", r.path, r.file.Samples, sample)
	}
	r.next = sample
	return nil
}

// Close releases the files. It may be called twice.
func (r *Reader) Close() error { return r.disk.Close() }
