package robot

import (
	"math"
	"math/rand/v2"
)

// significance is how often the test may call a robot that reads nothing a reader.
const significance = 0.04

// lineUp is the evidence just before a press, and at the same moment of other rounds in which
// the player had not pressed by then. If the EEG says nothing, the press could be any of them.
type lineUp struct {
	press  float64
	others []float64
}

// lineUpOf uses only rounds whose end the EEG had no say in. A robot that flips on high evidence
// leaves presses, and survivors, with low evidence, whether or not that evidence means anything.
//
// These are the risk sets of Cox's test. It is tempting to leave out a round whose own press is
// just ahead, but the line-ups then cease to be uncorrelated, and the test passes noise too often.
func (h history) lineUpOf(press int, readers []*reader) (l lineUp, ok bool) {
	// Players and their EEG change over a visit, so rounds far apart are not alike.
	const neighbours = 15
	moment := h.rounds[press].moved - h.rounds[press].start
	evidenceIn := func(i int) float64 {
		if r := h.rounds[i]; readers[i] != nil && r.fair && r.moved-r.start >= moment {
			return readers[i].evidence(h.timeline, r.start+moment)
		}
		return math.NaN()
	}
	l.press = evidenceIn(press)
	for i := max(0, press-neighbours); i < min(len(h.rounds), press+neighbours+1); i++ {
		if evidence := evidenceIn(i); i != press && !math.IsNaN(evidence) {
			l.others = append(l.others, evidence)
		}
	}
	return l, !math.IsNaN(l.press) && len(l.others) > 0
}

// tamed gives the members, the press first, within a few deviations of their median, so that one
// artefact cannot outweigh the other presses.
func (l lineUp) tamed() []float64 {
	const wildest = 3
	members := append([]float64{l.press}, l.others...)
	middle := median(members)
	for i, evidence := range members {
		members[i] = min(max(evidence-middle, -wildest), wildest)
	}
	return members
}

// judge fills in the test and the three timings.
func (h history) judge(result *Result, readers []*reader, played policy) {
	traces := h.traces(readers)
	var lineUps []lineUp
	var presses []int
	var withEEG, withoutEEG []replay
	for _, press := range h.fairPresses() {
		if l, ok := h.lineUpOf(press, readers); ok {
			lineUps, presses = append(lineUps, l), append(presses, press)
			withEEG, withoutEEG = append(withEEG, h.replayOf(press, traces[press])), append(withoutEEG, h.replayOf(press, nil))
		}
	}
	result.Presses, result.P = len(presses), chanceOf(lineUps)
	result.ReadsBrain = result.P <= significance && result.Presses >= leastTestedPresses
	result.Robot = played.timing(h.timer, withEEG)
	result.Timer = played.timing(h.timer, withoutEEG)
	result.Shifted = played.timing(h.timer, h.shifted(traces, presses))
}

// chanceOf is the probability that presses picked at random from the line-ups have as much
// evidence as the real ones.
func chanceOf(lineUps []lineUp) float64 {
	const draws = 20000
	members := make([][]float64, len(lineUps))
	for i, l := range lineUps {
		members[i] = l.tamed()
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
