package experiment

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/internal/state"
	"headstart/experiment/internal/storage"
	"headstart/experiment/internal/worker"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// Visit is one person's time in the cap. It runs the cues against the station's signal, applies each
// move to its state, and has that state stored. Its methods suit any goroutine.
type Visit struct {
	station    *Station
	wearer     wearer
	store      *store.Store
	saver      *storage.Saver
	recorder   *storage.Recorder // nil without consent
	life       context.Context
	end        context.CancelFunc
	background sync.WaitGroup

	mu          sync.Mutex // nothing slow happens under it in real time
	state       state.State
	closed      bool
	signal      moment // as far as the state has counted it
	cleanFrom   int64  // the signal before this is from fitting the cap
	random      *rand.Rand
	series      *series // nil until the step has had cues
	training    training
	tester      *tester // nil unless the series is a test
	guesses     []Guess // of the series; only ever appended to
	sensitivity float64
	fault       error
}

var errVisitOver = errors.New("this visit is over; begin another, or resume it")

// try makes a move, and has the state stored that it leads to.
func (v *Visit) try(move func() error) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.closed {
		return errVisitOver
	}
	err := move()
	v.saver.Save(v.state)
	return err
}

// change makes a move that cannot fail. After the visit it does nothing.
func (v *Visit) change(move func()) {
	_ = v.try(func() error {
		move()
		return nil
	})
}

// checkpointSeconds bounds how far the counts in a crashed visit's record lag behind.
const checkpointSeconds = 30

// tick follows the station's clock.
func (v *Visit) tick() {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.closed {
		return
	}
	interval := samplesIn(checkpointSeconds, v.state.Rate)
	checkpoints := v.state.Samples / interval
	v.count(v.station.moment())
	save := !v.station.stepped && v.state.Samples/interval > checkpoints
	if v.series != nil && v.series.phase != Done {
		if err := worker.Guard(v.advanceCues); err != nil {
			v.fault = err
			v.dropCues()
		}
		save = save || v.series == nil || v.series.phase == Done
	}
	if save {
		v.saver.Save(v.state)
	}
}

func (v *Visit) count(m moment) {
	if m.received > v.signal.received {
		v.state.Spend(m.received-v.signal.received, m.lost-v.signal.lost)
	}
	v.signal = m
}

func (v *Visit) advanceCues() {
	if v.tester == nil {
		v.tapeSignal()
		v.followGuesser()
	} else {
		v.tester.follow(v.signal)
	}
	v.series.tick(v.signal)
	if v.series.phase == Done {
		v.stopCues()
	}
}

func (v *Visit) startCues(s *series, t *tester) {
	v.series, v.tester, v.guesses, v.fault = s, t, nil, nil
	s.start(v.signal)
}

func (v *Visit) stopCues() {
	if v.series != nil {
		v.series.halt(Done, v.signal)
	}
	if v.tester != nil && !v.tester.over {
		v.endTest()
	}
	v.stopGuessing()
}

func (v *Visit) dropCues() {
	v.stopCues()
	v.series, v.tester, v.guesses = nil, nil, nil
}

// Enter moves to a step, and stops any cues of another. It stays where it is if the step has nothing
// to work on, such as a test without a model. Snapshot.Steps lists where to let an operator go.
func (v *Visit) Enter(step store.Step) { _ = v.try(func() error { return v.enter(step) }) }

func (v *Visit) enter(step store.Step) error {
	if err := v.state.CheckStep(step); err != nil || step == v.state.Step {
		return err
	}
	v.dropCues()
	v.state.Step = step
	v.station.mark(drivers.Event{Sample: v.signal.now, Label: "step/" + string(step)})
	return nil
}

// SetProtocol changes what the visitor will do. It stops any cues.
func (v *Visit) SetProtocol(p protocol.Protocol) {
	v.change(func() {
		v.stopCues()
		v.state.SetProtocol(p)
		v.sensitivity = p.Pong.StartingSensitivity()
		v.dedicateToTraining()
	})
}

// SetLanguage changes the language that the visitor reads.
func (v *Visit) SetLanguage(language assets.Language) {
	v.change(func() { v.state.Language = language })
}

// SetSensitivity moves the switch's threshold, in the test and in games, from where the protocol put it.
func (v *Visit) SetSensitivity(s float64) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.sensitivity = s
	if v.tester != nil {
		v.tester.brain.SetSensitivity(s)
	}
}

// AcceptCap ends the fitting. The electrodes that are bad in ratings are left out from here on.
func (v *Visit) AcceptCap(ratings []capcheck.Rating) error {
	return v.try(func() error {
		if err := v.state.AcceptCap(ratings); err != nil {
			return err
		}
		v.cleanFrom = max(v.cleanFrom, v.signal.received-samplesIn(capcheck.Seconds/2, v.state.Rate))
		if v.recorder != nil {
			v.recorder.LeaveOut(v.state.LeftOut)
		}
		return nil
	})
}

// Pause holds the cues. The trial under way will be given again.
func (v *Visit) Pause() {
	v.change(func() {
		if v.series != nil {
			v.series.halt(Paused, v.signal)
		}
	})
}

// Continue goes on after Pause.
func (v *Visit) Continue() {
	v.change(func() {
		if v.series != nil && v.series.phase == Paused {
			v.series.resume(v.signal)
			v.advanceCues()
		}
	})
}

// Stop ends the cues, and keeps the trials that are complete.
func (v *Visit) Stop() { v.change(v.stopCues) }
