package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"headstart/assets"
	"headstart/experiment/internal/state"
	"headstart/experiment/internal/storage"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// Guest is who sits down, and what they will do.
type Guest struct {
	Nickname  string
	Language  assets.Language
	Consent   store.Consent
	Protocol  protocol.Protocol
	Returning int    // the visitor's number from an earlier visit, or 0
	Seed      uint64 // orders the cues
}

// Begin starts a visit and, with consent, its recording.
func (s *Station) Begin(st *store.Store, guest Guest) (*Visit, error) {
	if err := s.CheckSpace(st, guest.Consent.Stored); err != nil {
		return nil, err
	}
	id, err := st.NewVisit(guest.Returning)
	if err != nil {
		return nil, err
	}
	record := store.Record{
		ID: id, Nickname: guest.Nickname, Language: cmp.Or(guest.Language, assets.English), Consent: guest.Consent,
		Started: time.Now(), Step: store.FitCap, Source: s.info.Name, Origin: s.info.Origin, Rate: s.info.Rate,
	}
	if err := cmp.Or(st.SaveNickname(id, guest.Nickname), st.Save(record)); err != nil {
		return nil, err
	}
	v := newVisit(s, st, state.State{Record: record}, guest.Seed)
	v.start(guest.Protocol, guest.Returning == 0)
	return v, nil
}

// CheckSpace fails if the data folder could not take a visit, with or without its signal.
func (s *Station) CheckSpace(st *store.Store, signal bool) error {
	if !signal {
		return st.CheckSpace(1 << 20)
	}
	return st.CheckSpace(storage.BytesPerVisit(s.info))
}

// Resume goes on with a stored visit: in a new run, from the cap check, with the trials and the
// model that it already has.
func (s *Station) Resume(st *store.Store, record store.Record) (*Visit, error) {
	if !record.Consent.Stored && record.Origin == s.info.Origin {
		record.Source, record.Rate = s.info.Name, s.info.Rate // there is no signal that the new one must match
	}
	if record.Origin != s.info.Origin || record.Rate != s.info.Rate {
		return nil, fmt.Errorf("%s was recorded from %s at %g Hz, not from %s at %g Hz; connect that source to resume it",
			record.ID, cmp.Or(record.Source, string(record.Origin)), cmp.Or(record.Rate, s.info.Rate), s.info.Name, s.info.Rate)
	}
	path := st.ProtocolPath(record.ID)
	if isMissing(path) {
		builtins := protocol.Builtins()
		path = builtins[max(0, slices.Index(builtins, record.Protocol))]
	}
	p, err := protocol.Load(path)
	stored := state.State{Record: record}
	if err == nil && !isMissing(st.ModelPath(record.ID)) {
		stored.Model, err = model.Load(st.ModelPath(record.ID))
	}
	if err != nil {
		return nil, err
	}
	if spectra, err := st.Spectra(record.ID); err == nil {
		stored.Spectra = &spectra
	}
	p.Name = cmp.Or(record.Protocol, p.Name)
	stored.Step, stored.Ended = store.FitCap, time.Time{}
	v := newVisit(s, st, stored, uint64(record.Samples))
	if _, replayed := s.scripted(); !replayed {
		v.recoverTrials()
	}
	v.start(p, false)
	return v, nil
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func newVisit(s *Station, st *store.Store, stored state.State, seed uint64) *Visit {
	v := &Visit{
		station: s, store: st, state: stored,
		saver: storage.NewSaver(st, stored, s.stepped), recorder: storage.NewRecorder(st, stored.Record, s.info, s.stepped),
		random: rand.New(rand.NewPCG(seed, uint64(stored.ID.Visitor))), training: training{tape: tape{info: s.info}},
	}
	v.life, v.end = context.WithCancel(context.Background())
	v.wearer.tick = v.tick
	if v.recorder != nil {
		v.wearer.recorder = v.recorder
	}
	return v
}

func (v *Visit) start(p protocol.Protocol, newPerson bool) {
	v.change(func() {
		v.state.SetProtocol(p)
		v.sensitivity = p.Pong.StartingSensitivity()
		v.signal = v.station.seat(&v.wearer, newPerson)
		v.dedicateToTraining()
		v.cleanFrom = v.signal.received
		slog.Info("visit begun", "visit", v.state.ID, "source", v.station.info.Name, "stored", v.state.Consent.Stored)
	})
}

// Finish ends the visit and waits until all of it is on disk. After an error, such as a full disk,
// nothing is lost yet: call it again, or call Suspend to give up what is not saved.
func (v *Visit) Finish() (store.Record, error) {
	v.leave()
	v.mu.Lock()
	defer v.mu.Unlock()
	v.state.End(time.Now())
	var err error
	if v.recorder != nil {
		err = v.recorder.Close()
	}
	err = cmp.Or(err, v.saver.Close(v.state))
	slog.Info("visit finished", "visit", v.state.ID, "problem", err)
	return v.state.Record, err
}

// Suspend lets go of a visit without ending it, so that it can be resumed.
func (v *Visit) Suspend() error {
	wasOpen := v.leave()
	v.mu.Lock()
	defer v.mu.Unlock()
	var err error
	if v.recorder != nil {
		err = v.recorder.Abandon()
	}
	// A second call must not overwrite what a resumed visit has stored since.
	if wasOpen || v.saver.Problem() != nil {
		err = cmp.Or(err, v.saver.Close(v.state))
	}
	return err
}

// leave frees the station, and refuses every later move.
func (v *Visit) leave() (wasOpen bool) {
	err := v.try(func() error {
		v.stopCues()
		v.closed = true
		return nil
	})
	v.end()
	v.background.Wait()
	v.station.catchUp()
	if last, seated := v.station.unseat(&v.wearer); seated {
		v.mu.Lock()
		defer v.mu.Unlock()
		v.count(last)
	}
	return err == nil
}
