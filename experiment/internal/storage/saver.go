// Package storage puts a visit on disk: its signal as it arrives, and its state after each move.
// Consent is enforced here. Without it there is no Recorder, and the Saver stores neither model
// nor spectra, and of the record only the scores that store/declined.go lists.
package storage

import (
	"bytes"
	"log/slog"
	"sync"

	"headstart/experiment/internal/state"
	"headstart/experiment/internal/worker"
	"headstart/experiment/store"
	"headstart/internal/atomicfile"
)

// Saver makes a visit's files match its state. After a failure, the next state makes up for it.
type Saver struct {
	store  *store.Store
	writer *worker.Queue[state.State]
	saved  state.State
	record []byte // what the record's file holds; nil if unknown

	mu      sync.Mutex
	failure error
}

// NewSaver is given the state that the disk already has.
func NewSaver(st *store.Store, saved state.State, inline bool) *Saver {
	s := &Saver{store: st, saved: saved}
	s.writer = worker.New(inline, s.write)
	return s
}

// Save does not wait for the disk.
func (s *Saver) Save(next state.State) { s.writer.Send(next) }

// Problem says why the latest state is not on disk.
func (s *Saver) Problem() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.failure
}

// Close waits until a last state is on disk. It may be called again, by one goroutine at a time.
func (s *Saver) Close(last state.State) error {
	s.writer.Close()
	s.write(last)
	return s.Problem()
}

func (s *Saver) write(next state.State) {
	if !next.Consent.Stored {
		next.Model, next.Spectra = nil, nil
	}
	var err error
	if next.Plan.Source != s.saved.Plan.Source {
		err = atomicfile.Write(s.store.ProtocolPath(next.ID), []byte(next.Plan.Source))
	}
	if err == nil && (next.Model != s.saved.Model || next.Spectra != s.saved.Spectra || s.Problem() != nil) {
		err = s.saveModel(next)
	}
	if err == nil {
		s.saved = next
		err = s.saveRecord(next.Record)
	}
	if err != nil {
		s.record = nil
		slog.Error("saving", "problem", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = err
}

// saveRecord spares the disk the many moves that change nothing in the file.
func (s *Saver) saveRecord(record store.Record) error {
	content, err := record.JSON()
	if err == nil && bytes.Equal(content, s.record) {
		return nil
	}
	s.record = content
	return s.store.Save(record)
}

// saveModel also notes the model with any other visitors that the protocol has it learn from.
func (s *Saver) saveModel(next state.State) error {
	if err := s.store.SaveModel(next.ID, next.Model, next.Spectra); err != nil || next.Model == nil {
		return err
	}
	if err := store.NoteDerived(s.store.ModelPath(next.ID), next.Plan.Calibrate.Start, next.Plan.Calibrate.Recordings); err != nil {
		slog.Warn("forgetting a visitor will not name this model", "visit", next.ID, "problem", err)
	}
	return nil
}
