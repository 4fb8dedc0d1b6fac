package recording

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/brainvision"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

// Writer records a signal as it arrives. It is for one goroutine at a time.
type Writer struct {
	path   string
	width  int
	files  *brainvision.Writer
	closed bool
}

// Create starts a BrainVision float32 recording at path, which ends in .vhdr, and replaces
// any that is there. What Write and Mark have accepted survives the program being killed.
func Create(path string, info drivers.Info) (*Writer, error) {
	if !strings.EqualFold(filepath.Ext(path), ".vhdr") {
		return nil, fmt.Errorf("cannot record to %s; use a name that ends in .vhdr, and convert it afterwards", path)
	}
	if err := errors.Join(eegfile.CheckChannels(int64(len(info.Channels))), eegfile.CheckRate(info.Rate)); err != nil {
		return nil, fmt.Errorf("cannot record %s: %w", info.Name, err)
	}
	files, err := brainvision.Create(path, info, time.Now().UTC())
	if err != nil {
		return nil, writeError(path, err)
	}
	return &Writer{path: path, width: len(info.Channels), files: files}, nil
}

// Write appends whole interleaved samples. After an error none of them is in the file.
func (w *Writer) Write(samples []float64) error {
	if len(samples)%w.width != 0 {
		return fmt.Errorf("cannot write %s: %d values are not whole samples of %d channels", w.path, len(samples), w.width)
	}
	return writeError(w.path, w.files.Write(samples))
}

// Mark adds an event. Events may come in any order.
func (w *Writer) Mark(event drivers.Event) error { return writeError(w.path, w.files.Mark(event)) }

// Sync makes what was written survive a power cut as well.
func (w *Writer) Sync() error { return writeError(w.path, w.files.Sync()) }

// Close syncs and ends the recording. It may be called twice.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	return writeError(w.path, w.files.Close())
}

func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, textfile.Cause(err))
}
