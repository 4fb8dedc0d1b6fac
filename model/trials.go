package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/cued"
	"headstart/model/internal/pipeline"
)

// Trial is a cue whose window is whole and clean.
type Trial struct {
	Recording int // an index into the recordings that it was cut from
	Sample    int64
	Class     int
}

// Trials is what a decoder's front end, which learns nothing from labels, made of some recordings.
// The folds of a validation share it, from any number of goroutines.
type Trials struct{ training *cued.Training }

// Unshifted stands for a trial's own window where the index of a shift is expected.
const Unshifted = -1

// CutTrials streams the recordings through the decoder's front end, as Calibrate does. Each shift
// asks for one more window of every trial, so many seconds later.
func CutTrials(ctx context.Context, recs []Recording, opts Options, shifts []float64) (*Trials, error) {
	checked, err := opts.internal()
	if err != nil {
		return nil, err
	}
	training, err := cued.Cut(ctx, internalRecordings(recs), checked, shifts)
	if err != nil {
		return nil, err
	}
	return &Trials{training}, nil
}

// List gives the trials in order of recording and time, and counts the cues that gave none.
func (t *Trials) List() (trials []Trial, spoiled int) {
	for _, one := range t.training.Trials {
		trials = append(trials, Trial{one.Recording, one.Sample, one.Class})
	}
	return trials, t.training.Spoiled
}

// Channels names the EEG that was used.
func (t *Trials) Channels() []string { return slices.Clone(t.training.Channels) }

// Reach is the distance, in samples, below which one trial's window overlaps those that the decoder
// learns from in another.
func (t *Trials) Reach() int64 {
	furthest := floats.Norm(t.training.ExtraShifts, math.Inf(1))
	return int64(math.Ceil(float64(t.training.Input().Samples()) * (1 + furthest)))
}

// Epoch is the front end's output for a window, or nil if that window is spoiled. Do not change it.
func (t *Trials) Epoch(trial, shift int) []float64 {
	if shift == Unshifted {
		return t.training.Trials[trial].Epoch
	}
	return t.training.Trials[trial].Shifted[shift]
}

// Fold is a decoder fitted to some of the trials. It is for one goroutine at a time.
type Fold struct {
	trials  Trials
	extract pipeline.Extract
	predict pipeline.Predict
}

// Fit learns from the train trials, taking their classes from classes, which has an entry for every
// trial. Nothing is learned from the test trials, not even the EOG regression. Both lists ascend.
func (t *Trials) Fit(ctx context.Context, classes, train, test []int) (*Fold, error) {
	decoder, training, err := t.training.Fold(ctx, classes, train, test)
	if err != nil {
		return nil, err
	}
	fold := &Fold{trials: Trials{training}}
	fold.extract, _, err = decoder.Feature.Extractor(training.Input())
	if err != nil {
		return nil, err
	}
	fold.predict, err = decoder.Predictor(&training.Header)
	return fold, err
}

// Predict gives each class's probability for a window, or nil if that window is spoiled.
func (f *Fold) Predict(trial, shift int) []float64 {
	epoch := f.trials.Epoch(trial, shift)
	if epoch == nil {
		return nil
	}
	p := make([]float64, len(f.trials.training.Classes))
	f.predict(p, epoch)
	return p
}

// Features gives what the classifier sees of a trial.
func (f *Fold) Features(trial int) []float64 { return f.extract(nil, f.trials.Epoch(trial, Unshifted)) }
