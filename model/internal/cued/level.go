package cued

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// The history keeps the mean of every few decisions, of which there are about eight a second.
const (
	mergedSteps = 4
	historyLen  = 240 // two minutes
)

// The mixture of rest and movement. Scores are in rest spreads.
const (
	movementLift = 2.7  // of a clear movement
	stateSpread  = 0.8  // of an entry of the history, around its state's level
	usualShare   = 0.28 // of the time that a player moves
	shareWorth   = 12   // entries that usualShare counts for
	spreadWorth  = 30   // and that the model's own spread does
	leastRest    = 0.3  // of the variance
	fittingSteps = 3    // few, so that an unclear history stays near usualShare
)

// The threshold, in rest spreads and decisions.
const (
	usualHeight = 2.48 // gives one false trigger a minute on real idling EEG
	riceFactor  = 3.7  // gives the other rates
	doubtWorth  = 8    // entries of the history at which its level is as uncertain as one score
	swellWeight = 1.5
	swellMemory = 20
	swellDelay  = 24 // a movement is caught within 3 s, before it can raise its own threshold
)

// trust is how far the switch relies on the model.
type trust struct {
	relief float64 // lowers the threshold
	// shareWeight lowers it by more than the resting level falls: where movements are frequent, a rise is likelier one.
	shareWeight float64
	busyShare   float64 // of movement, below which the boundary between the classes rises
	ownBoundary bool    // is the lowest that is used
}

var (
	// A pooled model has no boundary of its own, since that depends on the cap.
	pooledTrust = trust{shareWeight: 1.3, busyShare: 0.45}
	// Calibration has shown what this person's movements do. Its rest trials hold their rebound, and overstate the spread.
	calibratedTrust = trust{relief: 0.48, shareWeight: 1.45, busyShare: 0.15, ownBoundary: true}
)

// FalseTriggers is the rate, per minute of rest, that a sensitivity stands for: from 0.2 through 1 to 5.
func FalseTriggers(sensitivity float64) float64 { return math.Pow(5, 2*sensitivity-1) }

// restLevel finds where a person's scores lie at rest, from the scores alone. Their mean would not do:
// it is the resting level of someone who sits still, but half way to the movements of someone who plays hard.
type restLevel struct {
	trust
	history []float64
	merged  float64
	steps   int

	mean   float64 // of the history
	share  float64 // of the history that is movement
	spread float64 // of the rest in it
	// swell is how far the scores have lately stood above their mean. Rest has slow swells, and a movement is a step.
	swell  float64
	swells [swellDelay + 1]float64
}

func newRestLevel(t trust) *restLevel {
	return &restLevel{trust: t, history: make([]float64, 0, historyLen), spread: 1}
}

func (l *restLevel) at(sensitivity float64) float64 {
	// Noise crosses a level at a rate that falls with the level's square (Rice, 1945).
	height := math.Sqrt(usualHeight*usualHeight-riceFactor*math.Log(FalseTriggers(sensitivity))) - l.relief
	// A restless person's own spread counts only in part, since their movements widen it too.
	height *= math.Sqrt(math.Sqrt(l.spread))
	height *= math.Sqrt(1 + doubtWorth/float64(1+len(l.history)))
	rest := l.mean - l.shareWeight*l.share*movementLift
	return rest + height + swellWeight*l.swells[l.steps%len(l.swells)]
}

func (l *restLevel) follow(score float64) {
	if l.steps == 0 {
		l.mean = score
	}
	l.swell += (max(0, score-l.mean) - l.swell) / swellMemory
	l.swells[l.steps%len(l.swells)] = l.swell
	l.merged += score / mergedSteps
	l.steps++
	if l.steps%mergedSteps != 0 {
		return
	}
	if len(l.history) < historyLen {
		l.history = append(l.history, 0)
	}
	l.history[(l.steps/mergedSteps-1)%historyLen], l.merged = l.merged, 0
	l.fit()
}

// fit reads the history as a mixture of two Gaussians, rest and movement, a fixed lift apart. Expectation-maximisation
// finds the share of movement, which is taken to be half at most.
func (l *restLevel) fit() {
	n := float64(len(l.history))
	mean, variance := stat.PopMeanVariance(l.history, nil)
	variance = (n*variance + spreadWorth) / (n + spreadWorth)
	slope := movementLift / (stateSpread * stateSpread * math.Sqrt(variance))
	share := usualShare
	for range fittingSteps {
		midway, odds := mean+(0.5-share)*movementLift, share/(1-share)
		moving := 0.0
		for _, score := range l.history {
			moving += odds / (odds + math.Exp(slope*(midway-score)))
		}
		share = min(0.5, (moving+shareWorth*usualShare)/(n+shareWorth))
	}
	l.mean, l.share = mean, share
	l.spread = math.Sqrt(max(variance-share*(1-share)*movementLift*movementLift, leastRest*variance))
}

// A still person's scores lie around their mean, so a boundary there would read half of them as movement.
const (
	stillMargin  = 0.92 // in rest spreads; it leaves a fifth of them above it
	marginSlope  = 8    // by which the margin grows as the share of movement falls
	largestShift = 100  // keeps the odds finite
)

// shift is how far the log-odds of movement must be lowered, so that someone who sits still reads as resting.
// A model's own boundary holds only for the whole cap that it was fitted to.
func (l *restLevel) shift(rest RestScores, wholeCap bool) float64 {
	// The share takes half a minute to measure.
	known := min(1, float64(len(l.history))/(historyLen/4))
	margin := known * known * min(stillMargin, marginSlope*max(0, l.busyShare-l.share))
	shift := rest.Mean + rest.Spread*(l.mean+margin)
	if l.ownBoundary && wholeCap {
		shift = max(shift, rest.Boundary)
	}
	return min(max(shift, -largestShift), largestShift)
}
