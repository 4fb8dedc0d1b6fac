package robot

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/internal/stats"
)

// significance is how often the test may call a robot that reads nothing a reader.
const significance = 0.04

// lineUp is the evidence just before a press, and at the same moment of other rounds in which
// the player had not pressed by then. If the EEG says nothing, the press could be any of them.
// The press comes first.
type lineUp struct {
	evidence, rounds []float64
}

// lineUpOf gives the risk set of Cox's test: the rounds still running at the moment of the press.
// A robot that flips on high evidence leaves low evidence in all of them alike, so its own rounds
// count too. That needs the moment to be the press itself, since it can flip after the hand has begun to move.
//
// It is tempting to leave out a round whose own press is just ahead, but the line-ups then cease
// to be uncorrelated, and the test passes noise too often.
func (h history) lineUpOf(press int, readers []*reader) (l lineUp, ok bool) {
	// Players and their EEG change over a visit, so rounds far apart are not alike.
	const neighbours = 20
	pressed := h.rounds[press]
	add := func(i int) {
		r := h.rounds[i]
		if readers[i] == nil || !r.openAt(pressed.seconds()) {
			return
		}
		if evidence := readers[i].evidence(h.timeline, r.start+pressed.moved-pressed.start); !math.IsNaN(evidence) {
			l.evidence = append(l.evidence, evidence)
			l.rounds = append(l.rounds, float64(i))
		}
	}
	add(press)
	if len(l.evidence) == 0 {
		return l, false
	}
	for i := max(0, press-neighbours); i < min(len(h.rounds), press+neighbours+1); i++ {
		if i != press {
			add(i)
		}
	}
	const leastMembers = 3 // a trend explains all of any fewer
	return l, len(l.evidence) >= leastMembers
}

// openAt reports whether a press so many seconds into the round would have counted. A tie is the robot's.
func (r round) openAt(seconds float64) bool {
	const tie = 1e-6
	if r.pressed {
		return r.seconds() > seconds-tie
	}
	return r.seconds() > seconds+tie
}

// scores keeps the evidence within a few deviations of its median, so that one artefact cannot outweigh
// the other presses. It then takes out the trend over the rounds: a player who speeds up while their
// EEG drifts would otherwise seem to be read.
func (l lineUp) scores() []float64 {
	const wildest = 3
	middle := stats.Median(l.evidence)
	scores := make([]float64, len(l.evidence))
	for i, evidence := range l.evidence {
		scores[i] = min(max(evidence-middle, -wildest), wildest)
	}
	_, slope := stat.LinearRegression(l.rounds, scores, nil, false)
	floats.AddScaled(scores, -slope, l.rounds)
	return scores
}

// judge fills in the test and the three timings.
func (h history) judge(result *Result, readers []*reader, played policy) {
	traces := h.traces(readers)
	var lineUps []lineUp
	var replayed []int
	var withEEG, withoutEEG []replay
	for press, r := range h.rounds {
		if !r.pressed {
			continue
		}
		l, ok := h.lineUpOf(press, readers)
		if !ok {
			continue
		}
		lineUps = append(lineUps, l)
		// In other rounds a press is one that the EEG missed, so its replay would miss it again.
		if r.fair {
			replayed = append(replayed, press)
			withEEG = append(withEEG, h.replayOf(press, traces[press]))
			withoutEEG = append(withoutEEG, h.replayOf(press, nil))
		}
	}
	result.Presses = len(lineUps)
	result.P = chanceOf(lineUps)
	result.ReadsBrain = result.P <= significance && result.Presses >= leastTestedPresses
	result.Robot = played.timing(h.timer, withEEG)
	result.Timer = played.timing(h.timer, withoutEEG)
	result.Shifted = played.timing(h.timer, h.shifted(traces, replayed))
}

// chanceOf is the probability that presses picked at random from the line-ups have as much
// evidence as the real ones.
func chanceOf(lineUps []lineUp) float64 {
	const draws = 20000
	members := make([][]float64, len(lineUps))
	for i, l := range lineUps {
		members[i] = l.scores()
	}
	random, asHigh := rand.New(rand.NewPCG(1, 1)), 1
	for range draws - 1 {
		surplus := 0.0
		for _, evidence := range members {
			surplus += evidence[random.IntN(len(evidence))] - evidence[0]
		}
		if surplus >= 0 {
			asHigh++
		}
	}
	return float64(asHigh) / draws
}
