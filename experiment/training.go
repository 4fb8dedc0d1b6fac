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
	// curveTrials is the fewest trials worth a point on the learning curve, and curveStep the trials between points.
	curveTrials = 12
	curveStep   = 4
	// tapeRunUp is the signal, in seconds, that the tape keeps from before the cues start or go on.
	tapeRunUp = 10
)

// training is what a visit has gathered to calibrate on.
type training struct {
	tape       *tape
	tap        *tap              // nil while no cues are running
	earlier    []model.Recording // runs from before a crash
	replayedTo int64             // a replayed trial must not be learned twice
	fresh      bool              // trials have come in since the last calibration
	stopEarly  bool
	fitting    bool // a point of the learning curve is being worked out
	round      int  // tells the trials since the last fresh start from those before
}

func (t *training) trials() int {
	count := func(events []model.Event) (n int) {
		for _, e := range events {
			if strings.HasPrefix(e.Label, trainPrefix) {
				n++
			}
		}
		return n
	}
	total := count(t.tape.events)
	for _, run := range t.earlier {
		total += count(run.Events())
	}
	return total
}

// ForgetTrials drops the trials and the model, so that training starts from nothing.
// The recording keeps them.
func (v *Visit) ForgetTrials() {
	v.locked(func() {
		v.stopCues()
		v.training = training{tape: &tape{info: v.station.info}, round: v.training.round + 1}
		v.record.Curve, v.model = nil, nil
	})
}

// Train starts the cues. They add to the trials that the visit already has.
func (v *Visit) Train() (err error) {
	v.locked(func() {
		v.enter(store.Train)
		v.stopCues()
		p := v.protocol
		s := v.newSeries(p.Train.Trials)
		s.eyes, s.completed = p.Train.Eyes, v.trained
		if replay, ok := v.station.scripted(); ok && p.Train.Sets > 0 {
			err = v.scriptTraining(s, replay)
		} else {
			s.queue = shuffledTrials(p.Train.Cues, v.setsLeft(), v.random)
		}
		if err != nil {
			return
		}
		// Someone who asks for more trials after a calibration wants them all.
		v.training.stopEarly = p.Train.StopEarly && v.model == nil
		v.series, v.tester, v.problem = s, nil, nil
		s.start(v.station.signal)
		v.followTraining()
	})
	return err
}

// setsLeft completes the protocol's sets, or else adds half as many again.
func (v *Visit) setsLeft() int {
	train := v.protocol.Train
	if left := train.Sets - v.training.trials()/len(train.Cues); left > 0 {
		return left
	}
	return (train.Sets + 1) / 2
}

func (v *Visit) scriptTraining(s *series, replay drivers.Scripted) error {
	script, p := replay.Script(), v.protocol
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

func (v *Visit) newSeries(timing protocol.Trials) *series {
	return &series{timing: timing, imagined: v.protocol.Imagined, rate: v.record.Rate, random: v.random, out: v.station}
}

// followTraining runs the tape while there are cues.
func (v *Visit) followTraining() {
	t, s := &v.training, v.station
	switch taping := v.series.running() && v.series.phase != Interrupted; {
	case taping && t.tap == nil:
		t.tap = s.addTap(max(v.cleanFrom, s.signal.received-samplesIn(tapeRunUp, s.info.Rate)), t.tape.add)
	case !taping && t.tap != nil:
		s.removeTap(t.tap)
		t.tap = nil
	}
}

func (v *Visit) trained(phase Phase, hand drivers.Hand, start, length int64) {
	event := drivers.Event{Sample: start, Duration: length, Label: trainPrefix + string(hand)}
	if phase == Eyes {
		event.Label = string(Eyes)
	}
	v.station.note(event)
	v.training.tape.mark(event)
	v.training.fresh = true
	if replay := v.series.replay; replay != nil {
		v.training.replayedTo = start - replay.offset
	}
	if trials := v.training.trials(); phase == Move && trials >= curveTrials && trials%curveStep == 0 && len(v.series.queue) > 0 {
		v.extendCurve()
	}
}

// extendCurve calibrates on the trials so far, and ends the training if more would not help.
func (v *Visit) extendCurve() {
	if v.training.fitting {
		return
	}
	job, series, round := v.calibrationJob(), v.series, v.training.round
	apply := func(m *model.Model, err error) {
		if round != v.training.round {
			return
		}
		v.training.fitting = false
		if err != nil {
			slog.Info("no point for the learning curve", "problem", err)
			return
		}
		v.record.Curve = append(slices.Clip(v.record.Curve), m.Quality())
		if v.training.stopEarly && v.series == series && series.running() && model.Enough(v.record.Curve) {
			series.cutShort(v.station.signal)
		}
	}
	v.training.fitting = true
	if v.station.stepped {
		apply(job.fit(v.life, nil))
		return
	}
	v.helpers.Go(func() {
		m, err := job.fit(v.life, nil)
		v.locked(func() { apply(m, err) })
	})
}
