package cued

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
)

// RestScores describe the log-odds of movement while a person rests, on trials that the decoder had
// not learned from. They set the switch's threshold.
type RestScores struct {
	Mean   float64 `json:"rest_mean"`
	Spread float64 `json:"rest_spread"`
}

// LeastSpread keeps scores from being divided by zero.
const LeastSpread = 1e-3

func measureRest(scores []float64) RestScores {
	if len(scores) < 2 {
		return RestScores{Spread: 1}
	}
	mean, spread := stat.MeanStdDev(scores, nil)
	return RestScores{Mean: mean, Spread: max(spread, LeastSpread)}
}

// usualSpread is that of a typical person, when the default decoder starts from a pooled model.
const usualSpread = 1.2

// steadied meets the usual spread half way, since a few trials measure a spread poorly.
func (r RestScores) steadied() RestScores {
	return RestScores{Mean: r.Mean, Spread: math.Sqrt(r.Spread * usualSpread)}
}

func (r RestScores) check() error {
	if r.Spread < LeastSpread {
		return pipeline.ErrDamaged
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

// The switch measures scores in rest spreads, and time in decisions. On real idling EEG these values
// give about three false triggers a minute, and on steady noise about five.
const (
	threshold       = 1.2 // above the resting level
	thresholdRange  = 2.4 // from the lowest sensitivity to the highest
	evidenceNeeded  = 1.5 // the excess over the threshold, summed
	rearmBelow      = 0.9 // under the threshold
	refractorySteps = 16
	historySteps    = 480 // the resting level follows the last minute
	calibratedWorth = 24  // decisions that the calibrated resting level counts for
	idleSpread      = 0.6 // what idling alone explains of the scores' spread
)

// trigger accumulates evidence of movement (a CUSUM), and fires once for each movement.
type trigger struct {
	rest       RestScores
	bar        float64 // the present threshold
	history    []float64
	seen       int
	sum, shown float64
	armed      bool
	sinceFired int
}

func newTrigger(rest RestScores) *trigger {
	return &trigger{rest: rest, bar: threshold, armed: true, history: make([]float64, 0, historySteps)}
}

// hold passes a decision without a score. Blinks are brief and frequent, so the evidence outlasts them.
func (t *trigger) hold(why guard.Fault) (evidence float64) {
	if t.sinceFired++; why != guard.Blink {
		t.sum, t.shown = 0, 0
	}
	return t.shown
}

func (t *trigger) step(score, sensitivity float64) (evidence float64, fired bool) {
	excess := t.watch(score) - t.bar - thresholdRange*(0.5-sensitivity)
	if t.sinceFired++; !t.armed {
		t.armed = t.sinceFired >= refractorySteps && excess < -rearmBelow
		return 0, false
	}
	if t.sum = max(0, t.sum+excess); t.sum >= evidenceNeeded {
		t.sum, t.shown, t.armed, t.sinceFired = 0, 0, false, 0
		return 1, true
	}
	// The meter's lower half shows the approach to the threshold, and its upper half the sum.
	t.shown = (min(max(1+excess/threshold, 0), 1) + t.sum/evidenceNeeded) / 2
	return t.shown, false
}

// watch learns from a score without acting on it, and returns it in rest spreads.
func (t *trigger) watch(score float64) float64 {
	score = (score - t.rest.Mean) / t.rest.Spread
	t.follow(score)
	return score
}

// follow reads the recent scores, without labels, as a mixture of rest and of movements that fill at
// most half the time. What idling cannot explain of their variance and skew gives the two levels.
func (t *trigger) follow(score float64) {
	if len(t.history) < historySteps {
		t.history = append(t.history, score)
	}
	t.history[t.seen%historySteps] = score
	if t.seen++; t.seen%8 != 0 {
		return
	}
	n, mean := float64(len(t.history)), stat.Mean(t.history, nil)
	var variance, third float64
	for _, v := range t.history {
		v -= mean
		variance += v * v / n
		third += v * v * v / n
	}
	unexplained := max(0, variance-idleSpread*idleSpread)
	lean := max(0, third) / (unexplained + 0.25)
	distance := math.Sqrt(lean*lean + 4*unexplained)
	// A clear signal can afford a threshold as high as half way to its movements.
	found := mean + (lean-distance)/2 + max(threshold, distance/2)
	t.bar = (n*found + calibratedWorth*threshold) / (n + calibratedWorth)
}

// FalseTriggers is the rate, per minute of rest, that a sensitivity stands for: from 0.2 through 1 to 5.
func FalseTriggers(sensitivity float64) float64 { return math.Pow(5, 2*sensitivity-1) }
