package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/stage"
)

// Trial is a cue whose window is whole and clean.
type Trial struct {
	Recording int // an index into the recordings that it was cut from
	Sample    int64
	Class     int
}

// Trials is what a decoder's front end, which learns nothing from labels, made of some recordings.
// The folds of a validation share it, from any number of goroutines.
type Trials struct {
	set    *trialSet
	recs   []Recording
	shifts []float64
}

// Unshifted stands for a trial's own window where the index of a shift is expected.
const Unshifted = -1

// CutTrials streams the recordings through the decoder's front end, as Calibrate does. Each shift
// asks for one more window of every trial, so many seconds later.
func CutTrials(ctx context.Context, recs []Recording, opts Options, shifts []float64) (*Trials, error) {
	set, err := cutTrials(ctx, recs, opts, shifts)
	if err != nil {
		return nil, err
	}
	return &Trials{set, recs, shifts}, nil
}

// List gives the trials in order of recording and time, and counts the cues that gave none.
func (t *Trials) List() (trials []Trial, spoiled int) {
	for _, one := range t.set.trials {
		trials = append(trials, Trial{one.recording, one.sample, one.class})
	}
	return trials, t.set.spoiled
}

// Channels names the EEG that was used.
func (t *Trials) Channels() []string { return slices.Clone(t.set.Inputs) }

// Reach is the distance, in samples, below which one trial's window overlaps those that the decoder
// learns from in another.
func (t *Trials) Reach() int64 {
	in, furthest := t.set.input(), 0.0
	if t.set.anchor != nil {
		furthest = floats.Norm(trainingShifts(in), math.Inf(1))
	}
	return int64(math.Ceil(float64(in.Samples()) * (1 + furthest)))
}

// Epoch is the front end's output for a window, or nil if that window is spoiled. Do not change it.
func (t *Trials) Epoch(trial, shift int) []float64 {
	if shift == Unshifted {
		return t.set.trials[trial].epoch
	}
	return t.set.trials[trial].shifted[shift]
}

// Fold is a decoder fitted to some of the trials. It is for one goroutine at a time.
type Fold struct {
	trials  Trials
	extract stage.Extract
	predict stage.Predict
}

// Fit learns from the train trials, taking their classes from classes, which has an entry for every
// trial. Nothing is learned from the test trials, not even the EOG regression. Both lists ascend.
func (t *Trials) Fit(ctx context.Context, classes, train, test []int) (*Fold, error) {
	set := *t.set
	if set.Eyes != nil {
		if err := t.cutAgain(ctx, &set, train, test); err != nil {
			return nil, err
		}
	}
	set.trials = slices.Clone(set.trials)
	for i := range set.trials {
		set.trials[i].class = classes[i]
	}
	decoder, err := set.fit(ctx, train, nil)
	if err != nil {
		return nil, err
	}
	fold := &Fold{trials: Trials{set: &set}}
	if fold.extract, _, err = decoder.Feature.Extractor(set.input()); err != nil {
		return nil, err
	}
	fold.predict, err = decoder.predictor(&set.header)
	return fold, err
}

// cutAgain gives set an eye correction of its own, from the training recordings less the test windows.
func (t *Trials) cutAgain(ctx context.Context, set *trialSet, train, test []int) (err error) {
	trains, testCues := make([]bool, len(t.recs)), make([][]int64, len(t.recs))
	for _, i := range train {
		trains[set.trials[i].recording] = true
	}
	for _, i := range test {
		testCues[set.trials[i].recording] = append(testCues[set.trials[i].recording], set.trials[i].sample)
	}
	from, to := int64(set.Span.From*set.SampleRate)-1, int64(set.Span.To*set.SampleRate)+1
	set.Eyes, err = fitEyes(ctx, &set.header, t.recs, func(recording int, sample int64) bool {
		cues := testCues[recording]
		next, _ := slices.BinarySearch(cues, sample-to)
		return trains[recording] && (next == len(cues) || cues[next]+from > sample)
	})
	if err != nil {
		return err
	}
	decoder, err := newCued(set.DecoderName)
	if err != nil {
		return err
	}
	return set.cut(ctx, t.recs, t.shifts, decoder.Feature.FrontEnd)
}

// Predict gives each class's probability for a window, or nil if that window is spoiled.
func (f *Fold) Predict(trial, shift int) []float64 {
	epoch := f.trials.Epoch(trial, shift)
	if epoch == nil {
		return nil
	}
	p := make([]float64, len(f.trials.set.ClassNames))
	f.predict(p, epoch)
	return p
}

// Features gives what the classifier sees of a trial.
func (f *Fold) Features(trial int) []float64 { return f.extract(nil, f.trials.Epoch(trial, Unshifted)) }
