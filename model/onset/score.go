package onset

import (
	"math"
	"slices"

	"headstart/internal/stats"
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

// outcome is what a detector did on a stream. Times are in seconds, and ascend.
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

// shifted moves the triggers on by a share of the stream, round its end.
func (o outcome) shifted(share float64) outcome {
	o.triggers = slices.Clone(o.triggers)
	for i, trigger := range o.triggers {
		o.triggers[i] = math.Mod(trigger+share*o.seconds, o.seconds)
	}
	slices.Sort(o.triggers)
	return o
}

func (o outcome) figures(tolerance Tolerance) Figures {
	delays := o.delays(tolerance)
	falsePositives := len(o.triggers) - len(delays)
	figures := Figures{
		TF:             trueFalseDifference(len(delays), falsePositives, len(o.onsets)),
		Hits:           float64(len(delays)) / float64(len(o.onsets)),
		FalsePerMinute: 60 * float64(falsePositives) / o.seconds,
	}
	if len(delays) > 0 {
		figures.Delay = new(stats.Median(delays))
	}
	return figures
}

// addTiming treats the wait for each movement as a round of the game, which the first trigger
// ends. A round begins once the previous movement can no longer be hit.
func (o outcome) addTiming(timing *Timing, weight float64) {
	start := 0.0
	for _, onset := range o.onsets {
		lead := math.Inf(-1)
		if first, _ := slices.BinarySearch(o.triggers, start); first < len(o.triggers) {
			lead = onset - o.triggers[first]
		}
		timing.add(lead, weight/float64(len(o.onsets)))
		start = onset + within2s.After
	}
}
