// Package selfpaced fits the detectors of package onset to recordings, and runs them on a stream.
package selfpaced

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"headstart/internal/parallel"
	"headstart/model/internal/signal"
	"headstart/model/onset"
)

// Options mirror model.OnsetOptions.
type Options struct {
	Onsets, Detector string
	Channels         []string
	ContralateralTo  onset.Side
	Folds            int
	FirstCrossing    bool
	Duration         float64
	Warn             func(string)
	Progress         func(done, total int)
}

const (
	defaultFolds = 5
	leastOnsets  = 6
)

// Calibrate fits a detector, and cross-validates it in time order.
func Calibrate(ctx context.Context, recs []signal.Recording, opts Options) (signal.Header, *Engine, error) {
	setup, data, err := readOnsetData(ctx, recs, opts)
	if err != nil {
		return signal.Header{}, nil, err
	}
	folds := min(cmp.Or(opts.Folds, defaultFolds), data.Movements())
	if folds < 2 {
		return signal.Header{}, nil, fmt.Errorf("cross-validation needs 2 folds or more, not %d", folds)
	}
	total := (folds + 1) * setup.FitSteps()
	var mu sync.Mutex
	done := 0
	step := func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		if opts.Progress != nil {
			opts.Progress(done, total)
		}
	}
	detectors := make([]*onset.Detector, 1+folds) // the first is fitted to everything
	err = parallel.Each(ctx, len(detectors), func(ctx context.Context, i int) (err error) {
		if i == 0 {
			detectors[i], err = data.Fit(ctx, step)
		} else {
			detectors[i], err = data.FitWithout(ctx, i-1, folds, step)
		}
		return err
	})
	if err != nil {
		return signal.Header{}, nil, err
	}
	return headerOf(setup), &Engine{Detector: *detectors[0], Positions: setup.Positions, Evaluation: data.Evaluate(detectors[1:])}, nil
}
