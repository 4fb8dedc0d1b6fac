package inputs

import (
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/stats"
)

const (
	leastSteps = 30 // fewer show nothing
	// A counter or a clock goes one way in at least this share of its steps. Noise keeps even drifting EEG from that.
	oneWayShare = 0.97
	// A counter may also wrap soon, but its steps are equal.
	equalShare = 0.8
	// Flags, markers and band powers keep their value for at least this share of the samples.
	heldShare = 0.75
	// An input is faint if its quiet swing is under faintSwing µV, which no scalp gives, and under faintShare of the usual one.
	faintSwing, faintShare = 2.0, 0.1
	swingSamples           = 64
	// A power comes within nearZero of its largest value to 0, and mostly stays below lowShare of it.
	nearZero, lowShare = 0.02, 0.3
)

// judgeBehaviour says for each EEG channel what speaks against it, if anything does.
func judgeBehaviour(stretches [][]float64, channels []drivers.Channel) []doubt {
	reasons := make([]doubt, len(channels))
	swings := make([]float64, len(channels))
	var usual []float64
	for c, channel := range channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		t := newTrace(stretches, c, len(channels))
		if len(t.steps) < leastSteps {
			continue
		}
		reasons[c] = t.doubt()
		if reasons[c] == "" {
			gain, _ := eegfile.Microvolts(channel.Unit)
			swings[c] = gain * stats.Quantile(t.swings, 0.25)
			usual = append(usual, swings[c])
		}
	}
	for c, swing := range swings {
		switch {
		case usual == nil && reasons[c] == constant:
			reasons[c] = "" // a cap that is not plugged in, for the cap check to show
		case swing > 0 && swing < min(faintSwing, faintShare*stats.Quantile(usual, 0.75)):
			reasons[c] = faint
		}
	}
	return reasons
}

// trace is one channel in the probed stretches, without its missing values.
type trace struct {
	values []float64
	steps  []float64 // from each sample to the next
	swings []float64 // from lowest to highest, in each short piece
}

func newTrace(stretches [][]float64, channel, width int) trace {
	var t trace
	for _, stretch := range stretches {
		start := len(t.values)
		for i := channel; i < len(stretch); i += width {
			if !math.IsNaN(stretch[i]) {
				t.values = append(t.values, stretch[i])
			}
		}
		for i := start + 1; i < len(t.values); i++ {
			t.steps = append(t.steps, t.values[i]-t.values[i-1])
		}
		for piece := range slices.Chunk(t.values[start:], swingSamples) {
			t.swings = append(t.swings, slices.Max(piece)-slices.Min(piece))
		}
	}
	return t
}

func (t trace) doubt() doubt {
	low, high := slices.Min(t.values), slices.Max(t.values)
	usualStep := stats.Median(t.steps)
	switch {
	case low == high:
		return constant
	case t.share(func(step float64) bool { return step == 0 }) >= heldShare:
		return stepping
	case t.share(func(step float64) bool { return step >= 0 }) >= oneWayShare,
		usualStep != 0 && t.share(func(step float64) bool { return step == usualStep }) >= equalShare:
		return counting
	case !slices.ContainsFunc(t.values, func(value float64) bool { return value != low && value != high }):
		return stepping
	case low >= 0 && low < nearZero*high && stats.Median(t.values) < lowShare*high:
		return oneSided
	}
	return ""
}

func (t trace) share(test func(step float64) bool) float64 {
	count := 0
	for _, step := range t.steps {
		if test(step) {
			count++
		}
	}
	return float64(count) / float64(len(t.steps))
}
