package pong

import (
	"cmp"
	"slices"

	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/offline"
)

// usualCueSeconds stands in for the length of a cue that has none.
const usualCueSeconds = 4

// Recorded is what the person in a replayed recording had been asked to do. Onlookers can hold
// the paddle against it; the paddle itself never sees it.
type Recorded struct {
	Hand  drivers.Hand // empty between cues, and where their labels are unknown
	until int64
}

func (r *Recorded) follow(blocks []drivers.Block, reading experiment.Reading) {
	for _, block := range blocks {
		for _, event := range block.Events {
			if hand := handOf(event.Label); hand != "" || event.Label == drivers.JumpLabel {
				r.Hand, r.until = hand, event.Sample+cmp.Or(event.Duration, int64(usualCueSeconds*reading.Rate))
			}
		}
	}
	// Cues that follow each other leave a few samples between them, which must not flicker.
	if reading.Now > r.until+int64(reading.Rate/4) {
		r.Hand = ""
	}
}

func handOf(label string) drivers.Hand {
	for _, class := range slices.Concat(offline.TaskClasses("side"), offline.TaskClasses("move")) {
		if !slices.Contains(class.Labels, label) {
			continue
		}
		switch class.Name {
		case "rest":
			return drivers.Neither
		case "move":
			return drivers.Both
		}
		return drivers.Hand(class.Name)
	}
	return ""
}
