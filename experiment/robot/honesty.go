package robot

import (
	"math"
	"math/rand/v2"
)

// significance is how often the test may call a robot that reads nothing a reader.
const significance = 0.05

// lineUp is the evidence just before a press, and at the same moment of other rounds in which
// the player had not pressed by then. If the EEG says nothing, the press could be any of them.
type lineUp struct {
	press  float64
	others []float64
}

// lineUpOf uses only rounds whose end the EEG had no say in. A robot that flips on high evidence
// leaves presses, and survivors, with low evidence, whether or not that evidence means anything.
func (h history) lineUpOf(press int, reader *reader) (l lineUp, ok bool) {
	if reader == nil {
		return l, false
	}
	moment := h.rounds[press].moved - h.rounds[press].start
	l.press = reader.evidence(h.timeline, h.rounds[press].moved)
	for i := reader.learned; i < len(h.rounds); i++ {
		if other := h.rounds[i]; i != press && other.fair && other.stillWaiting(moment) {
			if evidence := reader.evidence(h.timeline, other.start+moment); !math.IsNaN(evidence) {
				l.others = append(l.others, evidence)
			}
		}
	}
	return l, !math.IsNaN(l.press) && len(l.others) > 0
}

// stillWaiting holds if the round was running at that moment, and no press was known to be
// just ahead: that EEG would look like a press's, and blunt the test.
func (r round) stillWaiting(moment float64) bool {
	const justAhead = 0.5
	if r.pressed {
		moment += justAhead
	}
	return r.moved-r.start >= moment
}

// bestLineUp takes the latest reader that leaves a few rounds to compare with: an earlier one
// has learned less, but has seen fewer of them.
func (h history) bestLineUp(press int, readers []*reader) (best lineUp, found bool) {
	const enough = 4
	for i := press; i >= 0 && len(best.others) < enough; i-- {
		if l, ok := h.lineUpOf(press, readers[i]); ok && len(l.others) > len(best.others) {
			best, found = l, true
		}
	}
	return best, found
}

// judge fills in the test and the three timings.
func (h history) judge(result *Result, readers []*reader, played policy) {
	traces := h.traces(readers)
	var lineUps []lineUp
	var presses []int
	var withEEG, withoutEEG []replay
	for _, press := range h.fairPresses() {
		if l, ok := h.bestLineUp(press, readers); ok {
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
	const wildest = 4 // deviations; so that one artefact cannot outweigh the other presses
	tame := func(evidence float64) float64 { return min(max(evidence, -wildest), wildest) }
	random, asHigh := rand.New(rand.NewPCG(1, 1)), 1
	for range draws - 1 {
		surplus := 0.0
		for _, l := range lineUps {
			if pick := random.IntN(len(l.others) + 1); pick < len(l.others) {
				surplus += tame(l.others[pick]) - tame(l.press)
			}
		}
		if surplus >= 0 {
			asHigh++
		}
	}
	return float64(asHigh) / draws
}
