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
	"sync"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/internal/atomicfile"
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

// Visit is one person's time in the cap. Its methods suit any goroutine.
type Visit struct {
	station *Station
	store   *store.Store
	life    context.Context
	end     context.CancelFunc
	helpers sync.WaitGroup
	saver   *worker[func() error]

	// The station's mu guards these. The record's slices are replaced, never changed.
	record      store.Record
	protocol    protocol.Protocol
	random      *rand.Rand
	recorder    *recorder // nil without consent
	tap         *tap
	fitted      bool
	cleanFrom   int64 // the signal before this is from fitting the cap
	series      *series
	training    training
	tester      *tester
	model       *model.Model
	spectra     *model.Spectra
	sensitivity float64
	problem     error

	unsavedMu sync.Mutex
	unsaved   []func() error
	saveError error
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
	s.mu.Lock()
	defer s.mu.Unlock()
	if actor, ok := s.actor(); ok && s.seated && guest.Returning == 0 {
		actor.NextVisitor()
	}
	v := s.seat(st, record, guest.Seed)
	v.adopt(guest.Protocol)
	return v, nil
}

// CheckSpace fails if the data folder could not take a visit, with or without its signal.
func (s *Station) CheckSpace(st *store.Store, signal bool) error {
	if !signal {
		return st.CheckSpace(1 << 20)
	}
	return st.CheckSpace(bytesPerVisit(s.info))
}

// Resume goes on with a visit that a crash cut short: in a new run, from the cap check, with the
// trials and the model that it already has.
func (s *Station) Resume(st *store.Store, record store.Record) (*Visit, error) {
	if record.Origin != s.info.Origin || record.Rate != s.info.Rate {
		return nil, fmt.Errorf("%s was recorded from %s at %g Hz, not from %s at %g Hz; connect that source to resume it",
			record.ID, record.Source, record.Rate, s.info.Name, s.info.Rate)
	}
	p, err := loadOrDefault(st.ProtocolPath(record.ID))
	if err != nil {
		return nil, err
	}
	p.Name = cmp.Or(record.Protocol, p.Name)
	var m *model.Model
	if _, err := os.Stat(st.ModelPath(record.ID)); err == nil {
		if m, err = model.Load(st.ModelPath(record.ID)); err != nil {
			return nil, err
		}
	}
	var earlier []model.Recording
	if _, replayed := s.scripted(); !replayed {
		earlier = earlierRuns(st.Recordings(record.ID))
	}
	spectra, spectraErr := st.Spectra(record.ID)

	s.mu.Lock()
	defer s.mu.Unlock()
	record.Step = store.FitCap
	v := s.seat(st, record, uint64(record.Samples))
	v.adopt(p)
	v.model, v.training.earlier = m, earlier
	if spectraErr == nil {
		v.spectra = &spectra
	}
	return v, nil
}

func loadOrDefault(path string) (protocol.Protocol, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		path = protocol.Builtins()[0]
	}
	return protocol.Load(path)
}

// seat needs mu.
func (s *Station) seat(st *store.Store, record store.Record, seed uint64) *Visit {
	v := &Visit{
		station: s, store: st, record: record, sensitivity: defaultSensitivity,
		random: rand.New(rand.NewPCG(seed, uint64(record.ID.Visitor))), cleanFrom: s.signal.received,
	}
	v.life, v.end = context.WithCancel(context.Background())
	v.saver = newWorker(s.stepped, func(save func() error) { _ = v.saveAll(save) })
	v.training.tape = &tape{info: s.info}
	if record.Consent.Stored {
		v.recorder = newRecorder(st, record.ID, s.info, s.stepped)
	}
	if replay, ok := s.scripted(); ok && s.seated {
		replay.Loop(0, replay.Script().End)
	}
	// What came before may be someone else's, who may not have agreed to storage.
	s.history.blocks, s.manualUntil = nil, 0
	s.visit, s.seated = v, true
	v.tap = s.addTap(s.signal.received, v.receive)
	slog.Info("visit begun", "visit", record.ID, "source", s.info.Name, "stored", record.Consent.Stored)
	return v
}

// checkpointSeconds bounds how far the counts in a crashed visit's record lag behind.
const checkpointSeconds = 30

func (v *Visit) receive(b drivers.Block) {
	count := endOf(b, v.station.info) - b.First
	v.record.Samples += count
	for _, e := range b.Events {
		if e.Label == drivers.GapLabel {
			v.record.Lost += e.Duration
		}
	}
	stages := slices.Clone(v.record.Stages)
	at := slices.IndexFunc(stages, func(s store.Stage) bool { return s.Step == v.record.Step })
	if at < 0 {
		at, stages = len(stages), append(stages, store.Stage{Step: v.record.Step})
	}
	stages[at].Seconds += float64(count) / v.record.Rate
	v.record.Stages = stages
	if v.recorder != nil {
		v.recorder.write(b)
	}
	if every := samplesIn(checkpointSeconds, v.record.Rate); !v.station.stepped && v.record.Samples%every < count {
		v.saveRecord()
	}
}

func (v *Visit) tick(m moment) {
	if v.series == nil {
		return
	}
	if v.tester != nil {
		v.tester.listen(m)
	}
	v.series.tick(m)
	if v.tester == nil {
		v.followTraining()
	} else if v.series.phase == Done {
		v.endTest()
	}
}

// locked runs a change to the visit's state.
func (v *Visit) locked(change func()) {
	v.station.mu.Lock()
	defer v.station.mu.Unlock()
	change()
}

// SetProtocol changes what the visitor will do. It stops any cues.
func (v *Visit) SetProtocol(p protocol.Protocol) {
	v.locked(func() {
		v.stopCues()
		v.adopt(p)
	})
}

func (v *Visit) adopt(p protocol.Protocol) {
	v.protocol, v.record.Protocol = p, p.Name
	path := v.store.ProtocolPath(v.record.ID)
	v.saver.send(func() error { return atomicfile.Write(path, []byte(p.Source)) })
	v.saveRecord()
}

// SetLanguage changes the language that the visitor reads.
func (v *Visit) SetLanguage(language assets.Language) {
	v.locked(func() {
		v.record.Language = language
		v.saveRecord()
	})
}

// SetSensitivity moves the switch's threshold, in the test and in games: 0.5 is as calibrated.
func (v *Visit) SetSensitivity(s float64) {
	v.locked(func() {
		v.sensitivity = s
		if v.tester != nil {
			v.tester.feed.SetSensitivity(s)
		}
	})
}

// Enter moves to a step, and stops any cues of another.
func (v *Visit) Enter(step store.Step) { v.locked(func() { v.enter(step) }) }

func (v *Visit) enter(step store.Step) {
	if step == v.record.Step {
		return
	}
	v.stopCues()
	v.series = nil
	v.record.Step = step
	v.station.note(drivers.Event{Sample: v.station.signal.now, Label: "step/" + string(step)})
	v.saveRecord()
}

// AcceptCap ends the fitting. The electrodes that are bad in ratings are left out from here on.
func (v *Visit) AcceptCap(ratings []capcheck.Rating) error {
	bad := capcheck.WithStatus(ratings, capcheck.Bad)
	if len(ratings) == 0 {
		return errors.New("there are no EEG electrodes to read; check the cap and which inputs are marked as unused")
	}
	if len(bad) == len(ratings) {
		return errors.New("every electrode is bad, so there is nothing to read; check the reference, the ground and the unit")
	}
	v.locked(func() {
		v.record.Cap, v.record.LeftOut, v.fitted = ratings, bad, true
		v.cleanFrom = max(v.cleanFrom, v.station.signal.received-samplesIn(capcheck.Seconds/2, v.record.Rate))
		if v.recorder != nil {
			v.recorder.leaveOut(bad)
		}
		v.saveRecord()
	})
	return nil
}

// Pause holds the cues. The trial under way will be given again.
func (v *Visit) Pause() {
	v.locked(func() {
		if v.series != nil {
			v.series.halt(Paused, v.station.signal)
		}
	})
}

// Continue goes on after Pause.
func (v *Visit) Continue() {
	v.locked(func() {
		if v.series != nil && v.series.phase == Paused {
			v.series.resume(v.station.signal)
		}
	})
}

// Stop ends the cues, and keeps the trials that are complete.
func (v *Visit) Stop() { v.locked(v.stopCues) }

func (v *Visit) stopCues() {
	if v.series != nil {
		v.series.halt(Done, v.station.signal)
		v.tick(v.station.signal)
	}
}
