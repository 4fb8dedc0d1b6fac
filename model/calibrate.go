package model

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/stage"
)

const (
	calibrationFolds = 5
	fewestPerClass   = 3
)

// Calibrate fits a cued decoder to the recordings, and cross-validates it over whole trials.
// A poor result is no error: the model's Quality says so.
func Calibrate(ctx context.Context, recs []Recording, opts Options) (*Model, error) {
	set, err := cutTrials(ctx, recs, opts, nil)
	if err != nil {
		return nil, err
	}
	for class, count := range set.counts(set.all()) {
		if count < fewestPerClass {
			return nil, fmt.Errorf("the class %s has %d usable trials and needs at least %d; record more, or check the window", set.ClassNames[class], count, fewestPerClass)
		}
	}
	fold := set.folds(calibrationFolds)
	answers, scores := make([]int, len(set.trials)), make([]float64, len(set.trials))
	rest := restClass(set.ClassNames)
	progress := newTally(calibrationFolds+1, set.opts.Progress)
	var final *cued
	// The last job holds nothing out, and gives the model itself.
	err = inParallel(ctx, calibrationFolds+1, func(ctx context.Context, job int) error {
		defer progress.report(job, 1, 1)
		train := slices.DeleteFunc(set.all(), func(i int) bool { return fold[i] == job })
		decoder, err := set.fit(ctx, train, func(done, total int) { progress.report(job, done, total) })
		if err != nil {
			return err
		}
		if job == calibrationFolds {
			final = decoder
		}
		predict, err := decoder.predictor(&set.header)
		p := make([]float64, len(set.ClassNames))
		for i, t := range set.trials {
			if err == nil && fold[i] == job {
				predict(p, t.epoch)
				answers[i], scores[i] = floats.MaxIdx(p), activity(p, rest)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var resting []float64
	for i, t := range set.trials {
		if t.class == rest && !math.IsNaN(scores[i]) {
			resting = append(resting, scores[i])
		}
	}
	if final.Switch = measureRest(resting); set.Started && set.input().Switching {
		final.Switch = final.Switch.steadied()
	}
	m := &Model{header: set.header, engine: final}
	m.Validated = Judge(set.confusion(answers))
	m.Validated.Dropped = set.spoiled + len(set.trials) - len(set.withoutOutliers(set.all()))
	return m, nil
}

// all lists the index of every trial.
func (s *trialSet) all() []int {
	all := make([]int, len(s.trials))
	for i := range all {
		all[i] = i
	}
	return all
}

func (s *trialSet) counts(trials []int) []int {
	counts := make([]int, len(s.ClassNames))
	for _, i := range trials {
		counts[s.trials[i].class]++
	}
	return counts
}

// folds gives each trial a fold, by cutting each class into k stretches of time.
func (s *trialSet) folds(k int) []int {
	counts, seen := s.counts(s.all()), make([]int, len(s.ClassNames))
	fold := make([]int, len(s.trials))
	for i, t := range s.trials {
		fold[i] = seen[t.class] * k / counts[t.class]
		seen[t.class]++
	}
	return fold
}

func (s *trialSet) confusion(answers []int) [][]int {
	confusion := make([][]int, len(s.ClassNames))
	for class := range confusion {
		confusion[class] = make([]int, len(s.ClassNames))
	}
	for i, t := range s.trials {
		confusion[t.class][answers[i]]++
	}
	return confusion
}

// withoutOutliers drops trials whose power is 3 SD above the mean, unless that empties a class.
func (s *trialSet) withoutOutliers(trials []int) []int {
	power := make([]float64, len(trials))
	for j, i := range trials {
		power[j] = s.trials[i].power
	}
	mean, sd := stat.MeanStdDev(power, nil)
	kept := slices.DeleteFunc(slices.Clone(trials), func(i int) bool { return s.trials[i].power > mean+3*sd })
	if slices.Contains(s.counts(kept), 0) {
		return trials
	}
	return kept
}

// fit learns from some of the trials, and from nothing else. Several may run at once; progress may be nil.
func (s *trialSet) fit(ctx context.Context, train []int, progress func(done, total int)) (*cued, error) {
	if class := slices.Index(s.counts(train), 0); class >= 0 {
		return nil, fmt.Errorf("no trial of the class %s is left to learn from; record more", s.ClassNames[class])
	}
	decoder, err := newCued(s.DecoderName)
	if err != nil {
		return nil, err
	}
	if s.anchor != nil {
		decoder.Classifier, err = s.anchor.fit(s.trials, s.withoutOutliers(train), len(s.ClassNames))
		return decoder, err
	}
	if progress == nil {
		progress = func(int, int) {}
	}
	ex := stage.Examples{Classes: len(s.ClassNames), Settings: stage.Settings{
		Discriminant: s.opts.Discriminant, Gamma: s.opts.Gamma, Empirical: s.opts.Prior == "empirical",
		Search: s.opts.Search, Seed: s.opts.Seed, Progress: progress,
	}}
	for _, i := range s.withoutOutliers(train) {
		ex.X, ex.Class, ex.Trial = append(ex.X, s.trials[i].epoch), append(ex.Class, s.trials[i].class), append(ex.Trial, i)
	}
	if err := decoder.Feature.Fit(ctx, s.input(), ex); err != nil {
		return nil, err
	}
	extract, shape, err := decoder.Feature.Extractor(s.input())
	if err != nil {
		return nil, err
	}
	epochs := ex.X
	ex.X, ex.Shape = make([][]float64, len(epochs)), shape
	for i, epoch := range epochs {
		ex.X[i] = extract(nil, epoch)
	}
	return decoder, decoder.Classifier.Fit(ctx, ex)
}

// tally adds up the progress of jobs that run side by side.
type tally struct {
	mu      sync.Mutex
	percent []int
	tell    func(done, total int)
}

func newTally(jobs int, tell func(done, total int)) *tally {
	return &tally{percent: make([]int, jobs), tell: tell}
}

func (t *tally) report(job, done, total int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.percent[job] = max(t.percent[job], 100*done/max(total, 1))
	sum := 0
	for _, percent := range t.percent {
		sum += percent
	}
	t.tell(sum, 100*len(t.percent))
}
