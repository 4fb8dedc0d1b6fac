package model

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"headstart/model/onset"
)

// OnsetOptions say which detector to fit to which movements. Only Onsets is required.
type OnsetOptions struct {
	// Onsets is the label of the events at which movements begin (several are joined by +),
	// or emg:CHANNEL to find them in that channel.
	Onsets          string
	Detector        string     // "" is the default
	Channels        []string   // nil is the EEG that all recordings share
	ContralateralTo onset.Side // see onset.Setup
	Folds           int        // of the cross-validation; 0 is 5

	Progress func(done, total int) // may be nil; calls never overlap
}

const (
	defaultOnsetFolds = 5
	leastOnsets       = 6
)

// CalibrateOnsets fits a detector of self-paced movements, and cross-validates it in time order.
func CalibrateOnsets(ctx context.Context, recs []Recording, opts OnsetOptions) (*Model, error) {
	setup, data, err := readOnsetData(ctx, recs, opts)
	if err != nil {
		return nil, err
	}
	folds := min(cmp.Or(opts.Folds, defaultOnsetFolds), data.Movements())
	if folds < 2 {
		return nil, fmt.Errorf("cross-validation needs 2 folds or more, not %d", folds)
	}
	total := (folds + 1) * setup.FitSteps()
	var mu sync.Mutex
	done := 0
	step := func() {
		mu.Lock()
		defer mu.Unlock()
		if done++; opts.Progress != nil {
			opts.Progress(done, total)
		}
	}
	detectors := make([]*onset.Detector, 1+folds) // the first is fitted to everything
	err = inParallel(ctx, len(detectors), func(ctx context.Context, i int) (err error) {
		if i == 0 {
			detectors[i], err = data.Fit(ctx, step)
		} else {
			detectors[i], err = data.FitWithout(ctx, i-1, folds, step)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	evaluation := data.Evaluate(detectors[1:])
	m := &Model{header: onsetHeader(setup), engine: &onsetEngine{Detector: *detectors[0], Positions: setup.Positions, Evaluation: evaluation}}
	m.Validated = judgeOnsets(evaluation)
	return m, nil
}

// judgeOnsets gives the verdict on TF within 2 s. The accuracy is the share of onsets that were hit.
func judgeOnsets(e onset.Evaluation) Quality {
	const goodTF, significance = 50, 0.05
	q := Quality{Verdict: Unusable, Accuracy: e.Within2s.Hits, Chance: e.Within2s.Chance.Hits, Trials: e.Onsets}
	q.Low, q.High = wilsonInterval(q.Accuracy, float64(e.Onsets))
	switch {
	case e.Within2s.P > significance:
	case e.Within2s.TF >= goodTF:
		q.Verdict = Good
	default:
		q.Verdict = Weak
	}
	return q
}

// OnsetResult is what calibrating an onset detector found.
type OnsetResult struct {
	Detector string  `json:"decoder"`
	Chosen   string  `json:"chosen"` // what the fit to all the data chose, in words
	Verdict  Verdict `json:"verdict"`
	onset.Evaluation
}

// OnsetResult reports false for a model that is not an onset detector.
func (m *Model) OnsetResult() (OnsetResult, bool) {
	e, ok := m.engine.(*onsetEngine)
	if !ok {
		return OnsetResult{}, false
	}
	return OnsetResult{
		Detector: m.DecoderName, Chosen: e.Detector.Describe(e.setup(&m.header)),
		Verdict: m.Validated.Verdict, Evaluation: e.Evaluation,
	}, true
}
