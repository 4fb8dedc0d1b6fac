package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/stage"
)

// restScores describe the log-odds of movement while a person rests, on trials that the decoder had
// not learned from. They set the switch's threshold.
type restScores struct {
	Mean   float64 `json:"rest_mean"`
	Spread float64 `json:"rest_spread"`
}

const leastSpread = 1e-3

func measureRest(scores []float64) restScores {
	mean, spread := stat.MeanStdDev(scores, nil)
	return restScores{Mean: mean, Spread: max(spread, leastSpread)}
}

func (r restScores) check() error {
	if r.Spread < leastSpread {
		return stage.ErrDamaged
	}
	return nil
}

// activity is the log-odds of any class but rest.
func activity(p []float64, rest int) float64 {
	const least = 1e-100
	others := least
	for class, v := range p {
		if class != rest {
			others += v
		}
	}
	return math.Log(others / (p[rest] + least))
}

// Scores are in spreads above the resting level, and durations in decisions.
const (
	threshold       = 1.35
	thresholdRange  = 2 // from the lowest sensitivity to the highest
	evidenceNeeded  = 1
	rearmBelow      = 1.1 // under the threshold
	refractorySteps = 12
	historySteps    = 480
	calibrationPull = 160
)

// trigger accumulates evidence of movement, and fires once for each.
type trigger struct {
	rest            restScores
	level           float64
	history, sorted []float64
	seen            int
	sum             float64
	armed           bool
	sinceFired      int
}

func newTrigger(rest restScores) *trigger {
	return &trigger{
		rest: rest, level: rest.Mean, armed: true,
		history: make([]float64, 0, historySteps), sorted: make([]float64, 0, historySteps),
	}
}

func (t *trigger) hold() { t.sum = 0 }

func (t *trigger) step(score, sensitivity float64) (evidence float64, fired bool) {
	t.follow(score)
	height := threshold + thresholdRange*(0.5-sensitivity)
	z := (score - t.level) / t.rest.Spread
	if t.sinceFired++; !t.armed {
		t.armed = t.sinceFired >= refractorySteps && z < height-rearmBelow
		return 0, false
	}
	t.sum = max(0, t.sum+z-height)
	if t.sum >= evidenceNeeded {
		t.sum, t.armed, t.sinceFired = 0, false, 0
		return 1, true
	}
	return 0.6*min(max(z/height, 0), 1) + 0.4*t.sum/evidenceNeeded, false
}

func (t *trigger) follow(score float64) {
	if len(t.history) < historySteps {
		t.history = append(t.history, score)
	}
	t.history[t.seen%historySteps] = score
	if t.seen++; t.seen%8 == 0 {
		t.sorted = append(t.sorted[:0], t.history...)
		slices.Sort(t.sorted)
		n := float64(len(t.sorted))
		t.level = (n*t.sorted[len(t.sorted)/4] + calibrationPull*t.rest.Mean) / (n + calibrationPull)
	}
}
