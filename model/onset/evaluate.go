package onset

import (
	"context"

	"headstart/internal/stats"
)

// Judged sets a detector's figures beside those of the same triggers at the wrong times.
type Judged struct {
	Tolerance
	Figures
	Chance Figures `json:"chance"`
	// P is the share of shifts in time, the true timing among them, with a TF at least as high.
	P float64 `json:"p"`
}

// Evaluation is how a method did on the stream, on stretches that it had not learned from.
type Evaluation struct {
	Onsets       int     `json:"onsets"`
	Seconds      float64 `json:"seconds"`
	Folds        int     `json:"folds"`
	Within2s     Judged  `json:"within_2s"` // as in the papers
	Near         Judged  `json:"near"`      // from 1 s before to 0.5 s after
	Ahead        Judged  `json:"ahead"`     // the second before
	Timing       Timing  `json:"timing"`
	ChanceTiming Timing  `json:"chance_timing"`
	// The times are in seconds, with the recordings laid end to end.
	OnsetTimes   []float64 `json:"onset_times"`
	TriggerTimes []float64 `json:"trigger_times"`
}

// Detections counts the true and false triggers behind some of the evaluation's figures. By chance, they are means.
func (e Evaluation) Detections(f Figures) (hits, misfires float64) {
	return f.Hits * float64(e.Onsets), f.FalsePerMinute * e.Seconds / 60
}

// FitWithout fits a detector to all but one of folds runs of trials, in time order.
func (d *Data) FitWithout(ctx context.Context, fold, folds int, step func()) (*Detector, error) {
	train, _ := d.split(fold, folds)
	return train.Fit(ctx, step)
}

// Evaluate streams each fold through the detector that FitWithout gave for it.
func (d *Data) Evaluate(detectors []*Detector) Evaluation {
	var s Switch
	var fired []row
	for fold, detector := range detectors {
		_, test := d.split(fold, len(detectors))
		for _, r := range test {
			if s.Step(detector, r.Frame, 0.5).Trigger {
				fired = append(fired, r)
			}
		}
	}
	evaluation := d.outcome(fired).evaluate()
	evaluation.Folds = len(detectors)
	return evaluation
}

func (d *Data) outcome(fired []row) outcome {
	o := outcome{onsets: d.onsets, seconds: float64(len(d.rows)) * d.setup.stepSeconds()}
	for _, r := range fired {
		o.triggers = append(o.triggers, r.Time)
	}
	return o
}

// evaluate finds chance by shifting all triggers together, which keeps their number and rhythm.
func (o outcome) evaluate() Evaluation {
	const shifts = 200
	shifted := make([]outcome, shifts-1)
	e := Evaluation{Onsets: len(o.onsets), Seconds: o.seconds, OnsetTimes: o.onsets, TriggerTimes: append([]float64{}, o.triggers...)}
	o.addTiming(&e.Timing, 1)
	for i := range shifted {
		shifted[i] = o.shifted(float64(i+1) / shifts)
		shifted[i].addTiming(&e.ChanceTiming, 1/float64(len(shifted)))
	}
	e.Within2s, e.Near, e.Ahead = o.judge(within2s, shifted), o.judge(near, shifted), o.judge(ahead, shifted)
	return e
}

func (o outcome) judge(tolerance Tolerance, shifted []outcome) Judged {
	j := Judged{Tolerance: tolerance, Figures: o.figures(tolerance)}
	var delays []float64
	asHigh, n := 1.0, float64(len(shifted))
	for _, s := range shifted {
		figures := s.figures(tolerance)
		j.Chance.TF += figures.TF / n
		j.Chance.Hits += figures.Hits / n
		j.Chance.FalsePerMinute += figures.FalsePerMinute / n
		delays = append(delays, s.delays(tolerance)...)
		if figures.TF >= j.TF {
			asHigh++
		}
	}
	if len(delays) > 0 {
		j.Chance.Delay = new(stats.Median(delays))
	}
	j.P = asHigh / (n + 1)
	return j
}
