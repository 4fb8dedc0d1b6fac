package robot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// The timer's rules, in seconds since the slime began to flow.
const (
	earliestFlip    = 0.5
	pressesToAdapt  = 6
	aimBeforePress  = 1
	leastDeviation  = 1.5
	leastMean       = 3
	mostMean        = 15
	unwantedToPress = 2 // a flip that the player didn't see coming counts as a press this much later
)

// habit is what the robot knows of the player's timing.
type habit struct {
	presses  []float64
	unwanted []float64 // flips after which the player said no
}

func (h habit) timer() timer {
	if len(h.presses) < pressesToAdapt {
		return timer{distuv.Normal{Mu: 8, Sigma: 2}}
	}
	times := slices.Clone(h.presses)
	for _, flip := range h.unwanted {
		times = append(times, flip+unwantedToPress)
	}
	return timer{distuv.Normal{
		Mu:    min(max(median(times)-aimBeforePress, leastMean), mostMean),
		Sigma: max(stat.StdDev(times, nil), leastDeviation),
	}}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// timer is a distribution of flip times, cut off below earliestFlip.
type timer struct{ normal distuv.Normal }

// waiting is the probability that the timer has not flipped by then.
func (t timer) waiting(seconds float64) float64 {
	return t.normal.Survival(max(seconds, earliestFlip)) / t.normal.Survival(earliestFlip)
}

// impatience is the cumulative hazard: it rises from 0, and a flip comes when it passes an
// exponentially distributed patience.
func (t timer) impatience(seconds float64) float64 {
	return -math.Log(max(t.waiting(seconds), math.SmallestNonzeroFloat64))
}
