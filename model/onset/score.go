package onset

import (
	"math"
	"slices"
)

// Timing shares out predictions by when they came, relative to the movement. It sums to 1.
type Timing struct {
	TooEarly float64 `json:"too_early"` // more than 2 s before
	Early    float64 `json:"early"`     // 2 to 1 s before
	OnTime   float64 `json:"on_time"`   // in the last second
	TooLate  float64 `json:"too_late"`  // after, or never
}

// add counts a prediction that came lead seconds before the movement, with the given weight.
func (t *Timing) add(lead, weight float64) {
	switch {
	case lead > 2:
		t.TooEarly += weight
	case lead > 1:
		t.Early += weight
	case lead >= 0:
		t.OnTime += weight
	default:
		t.TooLate += weight
	}
}

// Tolerance is how long before and after an onset a trigger counts as a hit, in seconds.
type Tolerance struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

var (
	within2s = Tolerance{2, 2} // the papers' window
	near     = Tolerance{1, 0.5}
	ahead    = Tolerance{1, 0}
)

// Figures are event-by-event measures of a detector.
type Figures struct {
	TF             float64  `json:"tf"`   // −100 to 100
	Hits           float64  `json:"hits"` // share of the onsets
	FalsePerMinute float64  `json:"false_per_minute"`
	Delay          *float64 `json:"delay"` // median seconds from onset to hit; nil without a hit
}

// trueFalseDifference is the TF of Townsend et al. (2004), in per cent.
func trueFalseDifference(hits, falsePositives, events int) float64 {
	return 100 * (float64(hits)/float64(events) - float64(falsePositives)/float64(events+falsePositives))
}

// outcome is what a detector did during one take. Times are in seconds, and ascend.
type outcome struct {
	triggers, onsets []float64
	seconds          float64
}

// delays matches triggers to onsets. The first trigger near an onset is a hit; all others are false.
func (o outcome) delays(tolerance Tolerance) []float64 {
	var delays []float64
	next := 0
	for _, trigger := range o.triggers {
		for next < len(o.onsets) && trigger-o.onsets[next] > tolerance.After {
			next++
		}
		if next < len(o.onsets) && o.onsets[next]-trigger <= tolerance.Before {
			delays = append(delays, trigger-o.onsets[next])
			next++
		}
	}
	return delays
}

// shifted moves the triggers on by a share of the take, round its end.
func (o outcome) shifted(share float64) outcome {
	o.triggers = slices.Clone(o.triggers)
	for i, trigger := range o.triggers {
		o.triggers[i] = math.Mod(trigger+share*o.seconds, o.seconds)
	}
	slices.Sort(o.triggers)
	return o
}

func figuresOf(outcomes []outcome, tolerance Tolerance) Figures {
	var delays []float64
	events, triggers, seconds := 0, 0, 0.0
	for _, o := range outcomes {
		delays = append(delays, o.delays(tolerance)...)
		events, triggers, seconds = events+len(o.onsets), triggers+len(o.triggers), seconds+o.seconds
	}
	figures := Figures{
		TF:             trueFalseDifference(len(delays), triggers-len(delays), events),
		Hits:           float64(len(delays)) / float64(events),
		FalsePerMinute: 60 * float64(triggers-len(delays)) / seconds,
	}
	if len(delays) > 0 {
		figures.Delay = new(median(delays))
	}
	return figures
}

// timingOf treats the wait for each movement as a round of the game, which the first trigger
// ends. A round begins once the previous movement can no longer be hit.
func timingOf(outcomes []outcome) Timing {
	events := 0
	for _, o := range outcomes {
		events += len(o.onsets)
	}
	var timing Timing
	for _, o := range outcomes {
		start := 0.0
		for _, onset := range o.onsets {
			lead := math.Inf(-1)
			if first, _ := slices.BinarySearch(o.triggers, start); first < len(o.triggers) {
				lead = onset - o.triggers[first]
			}
			timing.add(lead, 1/float64(events))
			start = onset + within2s.After
		}
	}
	return timing
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
