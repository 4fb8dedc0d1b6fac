// Package state is the state machine of a visit: its steps, the moves between them, and what each
// move does to the results. It has no signal, clock, lock or disk.
package state

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"time"

	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// State is all that a visit's files follow from. Its slices and what it points to are replaced and
// never changed, so a copy is a snapshot.
type State struct {
	store.Record
	Plan    protocol.Protocol
	Trials  []drivers.Hand // the cue of each training trial that counts
	Model   *model.Model
	Spectra *model.Spectra
	Fitted  bool // the cap has been accepted since the visit began or resumed
}

// ErrNoModel refuses a test or a game of Pong.
var ErrNoModel = errors.New("there is no model yet; calibrate first")

// ErrFewTrials refuses a calibration.
var ErrFewTrials = errors.New("the computer needs more training first")

// fewestPerClass is what model.Calibrate needs to cross-validate.
const fewestPerClass = 3

// Steps lists where an operator may go. FitCap and Results are always among them.
func (s *State) Steps() []store.Step {
	decodes := s.Fitted && s.Plan.Game == protocol.PlayPong
	offered := map[store.Step]bool{
		store.FitCap:    true,
		store.Train:     decodes,
		store.Calibrate: decodes && (s.Model != nil || s.CheckTrials() == nil),
		store.Test:      decodes && s.Model != nil,
		store.Play:      s.Fitted,
		store.Results:   true,
	}
	steps := []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results}
	return slices.DeleteFunc(steps, func(step store.Step) bool { return !offered[step] })
}

// CheckStep refuses a step that has nothing to work on. A program may go where Steps would not
// send an operator, such as past the cap check.
func (s *State) CheckStep(step store.Step) error {
	switch {
	case s.Model == nil && step == store.Test:
		return ErrNoModel
	case s.Model == nil && step == store.Calibrate:
		return s.CheckTrials()
	}
	return nil
}

// CheckTrials fails while there are too few trials to calibrate on.
func (s *State) CheckTrials() error {
	if !s.Plan.Trains() || len(s.Plan.Calibrate.Recordings) > 0 && len(s.Trials) > 0 {
		return nil
	}
	for class := range s.Plan.Classes() {
		cued := slices.DeleteFunc(slices.Clone(s.Trials), func(hand drivers.Hand) bool { return s.Plan.Task.Class(hand) != class })
		if len(cued) < fewestPerClass {
			return ErrFewTrials
		}
	}
	return nil
}

// SetProtocol changes what the visitor will do.
func (s *State) SetProtocol(p protocol.Protocol) { s.Plan, s.Protocol = p, p.Name }

// Spend counts signal towards the present step.
func (s *State) Spend(samples, lost int64) {
	s.Samples += samples
	s.Lost += lost
	s.Stages = slices.Clone(s.Stages)
	at := slices.IndexFunc(s.Stages, func(stage store.Stage) bool { return stage.Step == s.Step })
	if at < 0 {
		at = len(s.Stages)
		s.Stages = append(s.Stages, store.Stage{Step: s.Step})
	}
	s.Stages[at].Seconds += float64(samples) / s.Rate
}

// AcceptCap leaves out the electrodes that are bad in ratings, unless they are kept.
func (s *State) AcceptCap(ratings []capcheck.Rating) error {
	bad := capcheck.LeftOut(ratings)
	if len(ratings) == 0 {
		return errors.New("there are no EEG electrodes to read; check the cap and which inputs are marked as unused")
	}
	if len(bad) == len(ratings) {
		return errors.New("every electrode is bad, so there is nothing to read; check the reference, the ground and the unit")
	}
	s.Cap, s.LeftOut, s.Fitted = slices.Clone(ratings), bad, true
	return nil
}

// AddTrial counts a finished training trial.
func (s *State) AddTrial(hand drivers.Hand) {
	if len(s.Trials) == 0 {
		s.Curve, s.EarlyStop = nil, nil // of trials that were only in memory when the visit was cut short
	}
	s.Trials = append(slices.Clip(s.Trials), hand)
	s.Outdated = true
}

// Discard drops the trials before a place in the recordings, and all that came of them. Games stay.
func (s *State) Discard(before store.Position) {
	s.Discarded = &before
	s.Trials, s.Curve, s.EarlyStop = nil, nil, nil
	s.Model, s.Spectra = nil, nil
	s.Decoder, s.Classes = "", nil
	s.Calibration, s.Outdated = nil, false
	s.Test, s.Kappa = nil, nil
}

// AddToCurve extends the learning curve with a fit to the trials of an earlier state.
func (s *State) AddToCurve(from *State, quality model.Quality) error {
	if from.Discarded != s.Discarded {
		return errors.New("the trials were discarded during the calibration; train again")
	}
	if len(s.Curve) == 0 || s.Curve[len(s.Curve)-1].Trials < quality.Trials {
		s.Curve = append(slices.Clip(s.Curve), quality)
	}
	return nil
}

// Calibrate takes a model that was fitted to the trials of an earlier state.
func (s *State) Calibrate(from *State, m *model.Model, spectra *model.Spectra) error {
	if err := s.AddToCurve(from, m.Quality()); err != nil {
		return err
	}
	if s.Model == nil {
		s.Test, s.Kappa = nil, nil
	}
	s.UseModel(m)
	s.Calibration, s.Spectra = new(fair(m.Quality(), s.EarlyStop)), spectra
	s.Outdated = len(s.Trials) > len(from.Trials)
	return nil
}

// UseModel takes a model that was not fitted in this visit. The figures of the model that it replaces go with that one.
// A visit that resumed without its model, for want of consent, keeps its figures.
func (s *State) UseModel(m *model.Model) {
	if s.Model != nil && !sameModel(s.Model, m) {
		s.Calibration, s.Spectra, s.Test, s.Kappa = nil, nil, nil, nil
		s.Model = nil
	}
	s.Model = cmp.Or(s.Model, m)
	s.Decoder, s.Classes, s.Outdated = m.Decoder(), m.Classes(), false
}

func sameModel(a, b *model.Model) bool {
	first, errA := a.MarshalJSON()
	second, errB := b.MarshalJSON()
	return errA == nil && errB == nil && bytes.Equal(first, second)
}

// Score takes the result of a test of m. A test that was cut short replaces only a shorter one.
func (s *State) Score(m *model.Model, quality model.Quality, kappa []store.KappaAt, finished bool) {
	if m == s.Model && (finished || s.Test == nil || s.Test.Trials < quality.Trials) {
		s.Test, s.Kappa = &quality, kappa
	}
}

// AddPong keeps a game's result.
func (s *State) AddPong(result store.PongResult) { s.Pong = append(slices.Clip(s.Pong), result) }

// AddBucket keeps a game's result.
func (s *State) AddBucket(result store.BucketResult) {
	s.Bucket = append(slices.Clip(s.Bucket), result)
}

// End finishes the visit, once.
func (s *State) End(now time.Time) {
	if s.Ended.IsZero() {
		s.Ended = now
	}
}
