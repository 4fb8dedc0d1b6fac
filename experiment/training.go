package experiment

import (
	"errors"
	"log/slog"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

const (
	trainPrefix = "train/"
	// The trials are fitted after every fitStep of them, from firstFit on. From curveTrials on, a fit is
	// worth a point on the learning curve.
	firstFit    = 8
	fitStep     = 4
	curveTrials = 12
	// tapeRunUp is the signal, in seconds, that the tape keeps from before the cues start or go on.
	tapeRunUp = 10
)

// training is the signal that a visit has gathered to calibrate on.
type training struct {
	tape       tape
	earlier    []model.Recording // runs from before the visit was resumed
	replayedTo int64             // a replayed trial must not be learned twice
	stopEarly  bool
	fitting    bool // a point of the learning curve is being worked out

	learned      *model.Model // the latest fit to the trials
	guessingWith *model.Model // what learned was when the guesser last started
	guesser      *trialReader // nil unless the robot is guessing
}

func isTraining(e model.Event) bool { return strings.HasPrefix(e.Label, trainPrefix) }

// recoverTrials takes up the trials of the visit's earlier runs.
func (v *Visit) recoverTrials() {
	v.training.earlier = trainingRuns(v.store, v.state.ID)
	for _, run := range v.training.earlier {
		for _, e := range run.Events() {
			if isTraining(e) {
				v.state.Trials = append(v.state.Trials, drivers.Hand(e.Label[len(trainPrefix):]))
			}
		}
	}
}

// ForgetTrials drops the trials, the model and its scores, so that training starts from nothing.
// The recording keeps the signal, but no later calibration learns from those trials.
func (v *Visit) ForgetTrials() {
	v.change(func() {
		v.dropCues()
		v.training = training{tape: tape{info: v.station.info}}
		v.state.Discard(v.recorder.Position(v.signal.received))
		v.station.mark(drivers.Event{Sample: v.signal.now, Label: "discard"})
	})
}

// Train starts the cues. They add to the trials that the visit already has.
func (v *Visit) Train() error {
	return v.try(func() error {
		if err := v.enter(store.Train); err != nil {
			return err
		}
		v.stopCues()
		v.dedicateToTraining()
		p := v.state.Plan.Train
		s := v.newSeries(p.Trials, v.trained)
		s.eyes = p.Eyes
		if replay, ok := v.station.scripted(); !ok || p.Sets == 0 {
			s.queue = shuffledTrials(p.Cues, v.setsLeft(), v.random)
		} else if err := v.scriptTraining(s, replay); err != nil {
			return err
		}
		// Someone who asks for more trials after a calibration wants them all.
		v.training.stopEarly = p.StopEarly && v.state.Model == nil
		v.startCues(s, nil)
		v.startGuessing()
		v.tapeSignal()
		return nil
	})
}

// setsLeft completes the protocol's sets, or else adds half as many again.
func (v *Visit) setsLeft() int {
	train := v.state.Plan.Train
	if left := train.Sets - len(v.state.Trials)/max(len(train.Cues), 1); left > 0 {
		return left
	}
	return (train.Sets + 1) / 2
}

func (v *Visit) scriptTraining(s *series, replay drivers.Scripted) error {
	script, p := replay.Script(), v.state.Plan
	s.queue = scriptedTrials(script, 0, script.TestStart, p, p.Train.Move, s.rate)
	if err := checkScript(s.queue, script, p); err != nil {
		return err
	}
	s.queue = slices.DeleteFunc(s.queue, func(t trial) bool { return t.at <= v.training.replayedTo })
	if len(s.queue) == 0 {
		return errors.New("all the training trials of this replay have been used; replay more recordings to get more")
	}
	s.replay = &replayClock{source: replay, to: script.TestStart}
	return nil
}

func (v *Visit) newSeries(timing protocol.Trials, completed func(Phase, drivers.Hand, int64, int64)) *series {
	return &series{timing: timing, completed: completed, imagined: v.state.Plan.Imagined, rate: v.state.Rate, random: v.random, out: v.station}
}

// tapeSignal brings the tape up to date while there are cues.
func (v *Visit) tapeSignal() {
	if !v.series.running() || v.series.phase == Interrupted {
		return
	}
	tape := &v.training.tape
	for _, b := range v.station.since(max(tape.next, v.cleanFrom, v.signal.received-samplesIn(tapeRunUp, v.state.Rate))) {
		tape.add(b)
	}
}

func (v *Visit) trained(phase Phase, hand drivers.Hand, start, length int64) {
	event := drivers.Event{Sample: start, Duration: length, Label: string(Eyes)}
	if phase == Move {
		event.Label = trainPrefix + string(hand)
		if v.state.Plan.Style == protocol.Robot {
			v.guesses = append(v.guesses, v.training.guesser.guess(v.state.Plan.Task, hand, start))
		}
		v.state.AddTrial(hand)
	}
	v.station.mark(event)
	v.training.tape.mark(event)
	if replay := v.series.replay; replay != nil {
		v.training.replayedTo = start - replay.offset
	}
	trials := len(v.state.Trials)
	wanted := trials >= curveTrials || trials >= firstFit && v.state.Plan.Style == protocol.Robot
	if phase == Move && wanted && trials%fitStep == 0 && len(v.series.queue) > 0 && !v.training.fitting {
		v.learn()
	}
}

// learn calibrates on the trials so far, and ends the training if more would not help.
func (v *Visit) learn() {
	job, series := v.calibrationJob(), v.series
	apply := func(m *model.Model, err error) {
		v.training.fitting = false
		if err != nil || job.state.Discarded != v.state.Discarded {
			slog.Info("no point for the learning curve", "visit", v.state.ID)
			return
		}
		v.training.learned = m
		if len(job.state.Trials) < curveTrials || v.state.AddToCurve(&job.state, m.Quality()) != nil {
			return
		}
		if v.training.stopEarly && series.running() && v.state.StopEarly() {
			series.cutShort(v.signal)
		}
	}
	v.training.fitting = true
	if v.station.stepped {
		apply(job.fit(v.life, nil))
		return
	}
	v.background.Go(func() {
		m, err := job.fit(v.life, nil)
		v.change(func() { apply(m, err) })
	})
}
