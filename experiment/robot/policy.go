package robot

import (
	"math"

	"headstart/model/onset"
)

// reader is a detector, with what makes its scores comparable to those of others.
type reader struct {
	detector       *onset.Detector
	centre, spread float64
	usual          bool // it looks for the usual pattern, and is quick to fit
}

// evidence is the score at a moment, in deviations of the scores between rounds. It is NaN
// when the EEG is missing or spoiled.
func (r *reader) evidence(t timeline, time float64) float64 {
	score, valid := r.detector.Score(t.at(time))
	if !valid {
		return math.NaN()
	}
	return (score - r.centre) / r.spread
}

// The EEG scales the timer's hazard, its rate of flipping, between these bounds.
const (
	minHazardRatio = 0.1
	maxHazardRatio = 12
	steepness      = 3 // of the change between them, per deviation of evidence
	// urgency is how much less evidence it takes for each of the timer's deviations that goes by.
	urgency = 2
)

// watchingShare of the rounds, those for which the timer drew its latest flips, are left to the
// timer even in EEG mode. It would mostly lose them anyway, and the threshold and the replays
// need presses that the detector could not cut short.
const watchingShare = 0.25

var watchingPatience = -math.Log(watchingShare)

// policy is how the robot acts on the EEG. Without a reader it is the timer.
type policy struct {
	reader    *reader
	threshold float64
}

// suspicion runs from 0 to 1 as evidence passes a threshold.
func suspicion(evidence, threshold float64) float64 {
	return 1 / (1 + math.Exp(-steepness*(evidence-threshold)))
}

// hazardRatio is 1 without evidence, which leaves the timer as it is.
func (p policy) hazardRatio(t timer, seconds, evidence float64) float64 {
	if math.IsNaN(evidence) {
		return 1
	}
	overdue := (seconds - t.normal.Mu) / t.normal.Sigma
	return minHazardRatio + (maxHazardRatio-minHazardRatio)*suspicion(evidence, p.threshold-urgency*overdue)
}

// trace is evidence from the start of a round, one value every traceStep seconds. It runs on past
// the round's end. An empty trace is no EEG at all, and so the timer alone.
type trace []float64

const traceStep = 1.0 / 16

// replay is a press, with the evidence that the robot had or might have had before it.
type replay struct {
	press float64 // seconds into the round
	trace trace
}

// timing works out exactly how the robot's flips would fall around the presses, over all the
// timer's draws.
func (p policy) timing(t timer, replays []replay) Timing {
	var timing Timing
	for _, r := range replays {
		weight := 1 / float64(len(replays))
		twoBefore, oneBefore, before := p.flipped(t, r.trace, r.press-2), p.flipped(t, r.trace, r.press-1), p.flipped(t, r.trace, r.press)
		timing.TooEarly += weight * twoBefore
		timing.Early += weight * (oneBefore - twoBefore)
		timing.OnTime += weight * (before - oneBefore)
		timing.TooLate += weight * (1 - before)
	}
	return timing
}

// flipped is the probability that the robot has flipped so many seconds into a round.
func (p policy) flipped(t timer, evidence trace, seconds float64) float64 {
	hazard, before := 0.0, 0.0
	for i := 0; float64(i)*traceStep < seconds; i++ {
		ratio, after := 1.0, t.cumulativeHazard(min(float64(i+1)*traceStep, seconds))
		if i < len(evidence) {
			ratio = p.hazardRatio(t, float64(i)*traceStep, evidence[i])
		}
		hazard += ratio * (after - before)
		before = after
	}
	return min(1-math.Exp(-hazard), 1-watchingShare) + max(0, watchingShare-t.waiting(seconds))
}

// usualThreshold is about what chooseThreshold finds for most players.
const usualThreshold = 0.5

// chooseThreshold finds the highest threshold at which the robot, on EEG that says nothing about
// the press, is too late no more often than the timer. So it is never the duller of the two, and
// since no press meets its own EEG here, the choice cannot flatter the result.
func chooseThreshold(t timer, shifted []replay) float64 {
	if len(shifted) == 0 {
		return usualThreshold
	}
	lateness := func(threshold float64, useEEG bool) float64 {
		late := 0.0
		for _, r := range shifted {
			if !useEEG {
				r.trace = nil
			}
			late += 1 - policy{threshold: threshold}.flipped(t, r.trace, r.press)
		}
		return late
	}
	const margin = 0.96 // the presses to come will differ from those so far
	allowed := margin * lateness(0, false)
	low, high := -2.0, 8.0
	for range 10 {
		if middle := (low + high) / 2; lateness(middle, true) < allowed {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
