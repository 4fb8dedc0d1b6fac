package robot

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"headstart/model/onset"
)

// history is the game so far. It never changes, so the background may read it.
type history struct {
	timeline timeline
	rounds   []round
	timer    timer
}

// takes is what a detector may learn from the first so many rounds: each up to the movement,
// and nothing after it. A round that the robot ended gives only rest, since a press may have been near.
//
// Later rounds give their opening as rest. It tells nothing of when their presses came, and without
// it the first detectors would know the noise on thirty electrodes from a few seconds.
func (h history) takes(rounds int, setup onset.Setup) []onset.Take {
	const unknownSeconds, openingSeconds = 1.5, 1.5
	takes := make([]onset.Take, len(h.rounds))
	for i, r := range h.rounds {
		length := max(0, r.moved-r.start)
		switch {
		case i >= rounds:
			length = min(length, openingSeconds)
		case r.pressed:
			takes[i].Movements = []onset.Movement{{Onset: length, Offset: length}}
		default:
			length = max(0, length-unknownSeconds)
		}
		takes[i].Frames, takes[i].Seconds = h.timeline.between(r.start, r.start+length), length+setup.Seconds()
	}
	return takes
}

// restingScores describes a detector's scores just before the rounds, which it never learns from.
func (h history) restingScores(detector *onset.Detector) (centre, spread float64) {
	const baselineSeconds = 1
	var scores []float64
	for _, r := range h.rounds {
		for _, frame := range h.timeline.between(r.start-baselineSeconds, r.start) {
			if score, valid := detector.Score(frame.Values); valid {
				scores = append(scores, score)
			}
		}
	}
	centre, spread = stat.MeanStdDev(scores, nil)
	if spread > 0 {
		return centre, spread
	}
	return 0, 1
}

// fairPresses lists the rounds that the player ended, and that the EEG could not have.
func (h history) fairPresses() []int {
	var presses []int
	for i, r := range h.rounds {
		if r.pressed && r.fair {
			presses = append(presses, i)
		}
	}
	return presses
}

// traces gives the evidence in each round that has a reader, for as long as the longest round took.
func (h history) traces(readers []*reader) []trace {
	longest := 0.0
	for _, r := range h.rounds {
		longest = max(longest, r.seconds())
	}
	traces := make([]trace, len(h.rounds))
	for i, reader := range readers {
		if reader == nil {
			continue
		}
		traces[i] = make(trace, int(math.Ceil(longest/traceStep)))
		for step := range traces[i] {
			traces[i][step] = reader.evidence(h.timeline, h.rounds[i].start+float64(step)*traceStep)
		}
	}
	return traces
}

func (h history) replayOf(press int, evidence trace) replay {
	return replay{press: h.rounds[press].seconds(), trace: evidence}
}

// shifted pairs each press with the EEG of every other round. Shifting by whole rounds keeps
// whatever the EEG does at a fixed time in a round, so that this earns the robot no credit.
func (h history) shifted(traces []trace, presses []int) []replay {
	var replays []replay
	for _, press := range presses {
		for other, evidence := range traces {
			if other != press && evidence != nil {
				replays = append(replays, h.replayOf(press, evidence))
			}
		}
	}
	return replays
}
