package robot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"headstart/internal/stats"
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
		Mu:    min(max(stats.Median(times)-aimBeforePress, leastMean), mostMean),
		Sigma: max(stat.StdDev(times, nil), leastDeviation),
	}}
}

// The rules of a booth's timer, in seconds.
const (
	firstAim      = 5
	leastAim      = 2.5 // any sooner and the rounds would hold no rest to learn from
	flipToPress   = 0.9 // how much later the player would have pressed, had the robot not flipped
	aimPerRound   = 0.4 // later for each round that the player is short of, and sooner for each too many
	mostCatchUp   = 2
	evenDeviation = 0.8
)

const (
	// playersShare of the rounds makes the points even, since the robot's flips hold more slime.
	playersShare     = 0.54
	rememberedRounds = 10
)

// evenTimer aims at the player's recent presses, so that each side wins about half of the rounds, and
// makes up for any lead. That also holds a robot that reads the EEG to a close match.
func evenTimer(rounds []round) timer {
	presses, short := []float64{firstAim}, playersShare*float64(len(rounds))
	for _, r := range rounds {
		if r.pressed {
			presses = append(presses, r.seconds())
			short--
		} else {
			presses = append(presses, r.seconds()+flipToPress)
		}
	}
	usual := stats.Median(presses[max(0, len(presses)-rememberedRounds):])
	catchUp := min(max(short*aimPerRound, -mostCatchUp), mostCatchUp)
	return timer{distuv.Normal{Mu: min(max(usual+catchUp, leastAim), mostMean), Sigma: evenDeviation}}
}

// timer is a distribution of flip times, cut off below earliestFlip.
type timer struct{ normal distuv.Normal }

// waiting is the probability that the timer has not flipped by then.
func (t timer) waiting(seconds float64) float64 {
	return t.normal.Survival(max(seconds, earliestFlip)) / t.normal.Survival(earliestFlip)
}

// cumulativeHazard rises from 0, and a flip comes when it passes an
// exponentially distributed patience.
func (t timer) cumulativeHazard(seconds float64) float64 {
	return -math.Log(max(t.waiting(seconds), math.SmallestNonzeroFloat64))
}
