package store

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/internal/atomicfile"
)

// Run is one unbroken recording of a visit, with its BIDS companions.
// It is for one goroutine at a time.
type Run struct {
	stem       string
	info       drivers.Info
	signal     *recording.Writer
	events     *os.File
	eventsSize int64
}

func (s *Store) signalDir(id ID) string {
	return filepath.Join(s.dir, id.Subject(), id.session(), "eeg")
}

// Recordings lists a visit's runs in order. There are several if it was resumed.
func (s *Store) Recordings(id ID) []string {
	entries, _ := os.ReadDir(s.signalDir(id)) // a visitor who declined storage has no such folder
	var paths []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), "_eeg.vhdr") {
			paths = append(paths, filepath.Join(s.signalDir(id), entry.Name()))
		}
	}
	return paths
}

// NextRun is the number that a visit's next recording gets.
func (s *Store) NextRun(id ID, origin drivers.Origin) int {
	return 1 + highest(s.signalDir(id), runPrefix(id, origin)+"%d")
}

func runPrefix(id ID, origin drivers.Origin) string {
	return fmt.Sprintf("%s_task-%s_run-", id, taskName(origin))
}

// NewRun starts a visit's next recording. If it fails, it leaves no part of one behind.
func (s *Store) NewRun(id ID, info drivers.Info, leftOut []string) (*Run, error) {
	if err := os.MkdirAll(s.signalDir(id), 0o755); err != nil {
		return nil, folderError(s.dir, err)
	}
	name := fmt.Sprintf("%s%02d", runPrefix(id, info.Origin), s.NextRun(id, info.Origin))
	r := &Run{stem: filepath.Join(s.signalDir(id), name), info: info, eventsSize: int64(len(eventsHeader))}
	if err := r.create(leftOut); err != nil {
		if r.events != nil {
			_ = r.events.Close()
		}
		removeRun(r.stem)
		return nil, err
	}
	return r, nil
}

func (r *Run) create(leftOut []string) (err error) {
	if err := cmp.Or(
		atomicfile.WriteJSON(r.stem+"_eeg.json", sidecarOf(r.info)),
		r.LeaveOut(leftOut),
		atomicfile.Write(r.stem+"_events.tsv", []byte(eventsHeader)),
	); err != nil {
		return err
	}
	r.events, err = os.OpenFile(r.stem+"_events.tsv", os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	r.signal, err = recording.Create(r.stem+"_eeg.vhdr", r.info)
	return err
}

// LeaveOut marks electrodes as bad, and all others as good.
func (r *Run) LeaveOut(names []string) error {
	return atomicfile.Write(r.stem+"_channels.tsv", channelTable(r.info, names))
}

// Write appends whole interleaved samples. After an error none of them is in the file.
func (r *Run) Write(samples []float64) error { return r.signal.Write(samples) }

// Mark adds an event, counted from the run's first sample. After an error it is in neither file,
// so trying again does not repeat it.
func (r *Run) Mark(event drivers.Event) error {
	written, err := r.events.WriteAt([]byte(eventRow(event, r.info.Rate)), r.eventsSize)
	if err == nil {
		err = r.signal.Mark(event)
	}
	if err != nil {
		_ = r.events.Truncate(r.eventsSize) // failing that, the next try overwrites the row
		return err
	}
	r.eventsSize += int64(written)
	return nil
}

// Sync makes what was written survive a power cut.
func (r *Run) Sync() error { return errors.Join(r.signal.Sync(), r.events.Sync()) }

// Close ends the recording.
func (r *Run) Close() error { return errors.Join(r.signal.Close(), r.events.Sync(), r.events.Close()) }
