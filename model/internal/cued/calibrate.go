package cued

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"headstart/internal/parallel"
	"headstart/model/internal/metrics"
	"headstart/model/internal/modelfile"
)

const (
	calibrationFolds = 5
	fewestPerClass   = 3
	rareMovement     = 0.4 // of the time
)

// Calibration is a model fitted to all the trials, with its cross-validated answers.
type Calibration struct {
	Model     modelfile.Model
	Confusion metrics.Confusion
	Dropped   int // spoiled cues and outliers
}

// Calibrate fits the decoder, cross-validates it over whole trials, and sets its switch from the held-out rest.
func (t *Training) Calibrate(ctx context.Context) (*Calibration, error) {
	for class, count := range t.Counts(t.All()) {
		if count < fewestPerClass {
			return nil, fmt.Errorf("the class %s has %d usable trials and needs at least %d; record more, or check the window",
				t.Classes[class], count, fewestPerClass)
		}
	}
	final, heldOut, err := t.crossValidate(ctx)
	if err != nil {
		return nil, err
	}
	var truth, answers []int
	var resting []float64
	for i, trial := range t.Trials {
		truth = append(truth, trial.Class)
		answers = append(answers, floats.MaxIdx(heldOut[i]))
		score := activity(heldOut[i], t.RestClass())
		if trial.Class == t.RestClass() && !math.IsNaN(score) {
			resting = append(resting, score)
		}
	}
	final.Switch = measureRest(resting)
	if t.PooledStart && t.Input().Switching {
		final.Switch = final.Switch.steadied()
	}
	// Where movements are the rarer, as at a booth, a doubtful window is likelier rest.
	if t.Narrow && t.MovingShare() < rareMovement {
		final.Switch = final.Switch.clearOfRest()
	}
	return &Calibration{
		Model:     modelfile.Model{Header: t.Header, Engine: final},
		Confusion: metrics.Tally(truth, answers, len(t.Classes)),
		Dropped:   t.Spoiled + len(t.Trials) - len(t.WithoutOutliers(t.All())),
	}, nil
}

// crossValidate gives the decoder of all the trials, and each trial's probabilities from one that did not learn from it.
func (t *Training) crossValidate(ctx context.Context) (final *Decoder, heldOut [][]float64, err error) {
	fold := t.Folds(calibrationFolds)
	heldOut = make([][]float64, len(t.Trials))
	progress := newTally(calibrationFolds+1, t.settings.Progress)
	// The last job holds nothing out.
	err = parallel.Each(ctx, calibrationFolds+1, func(ctx context.Context, job int) error {
		defer progress.report(job, 1, 1)
		train := slices.DeleteFunc(t.All(), func(i int) bool { return fold[i] == job })
		decoder, err := t.fit(ctx, train, func(done, total int) { progress.report(job, done, total) })
		if err != nil {
			return err
		}
		if job == calibrationFolds {
			final = decoder
		}
		predict, err := decoder.Predictor(&t.Header)
		if err != nil {
			return err
		}
		for i, trial := range t.Trials {
			if fold[i] == job {
				heldOut[i] = make([]float64, len(t.Classes))
				predict(heldOut[i], trial.Epoch)
			}
		}
		return nil
	})
	return final, heldOut, err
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
