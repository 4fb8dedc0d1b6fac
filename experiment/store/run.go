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
	stem   string
	info   drivers.Info
	signal *recording.Writer
	events *os.File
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

// NewRun starts a visit's next recording. If it fails, it leaves no part of one behind.
func (s *Store) NewRun(id ID, info drivers.Info, leftOut []string) (*Run, error) {
	if err := os.MkdirAll(s.signalDir(id), 0o755); err != nil {
		return nil, folderError(s.dir, err)
	}
	name := fmt.Sprintf("%s_task-%s_run-", id, taskName(info.Origin))
	name += fmt.Sprintf("%02d", 1+highest(s.signalDir(id), name+"%d"))
	r := &Run{stem: filepath.Join(s.signalDir(id), name), info: info}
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
	if r.events, err = os.OpenFile(r.stem+"_events.tsv", os.O_WRONLY|os.O_APPEND, 0); err != nil {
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

// Mark adds an event, counted from the run's first sample.
func (r *Run) Mark(event drivers.Event) error {
	if err := r.signal.Mark(event); err != nil {
		return err
	}
	_, err := r.events.WriteString(eventRow(event, r.info.Rate))
	return err
}

// Sync makes what was written survive a power cut.
func (r *Run) Sync() error { return errors.Join(r.signal.Sync(), r.events.Sync()) }

// Close ends the recording.
func (r *Run) Close() error { return errors.Join(r.signal.Close(), r.events.Sync(), r.events.Close()) }
