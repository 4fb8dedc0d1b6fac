package amp

import (
	"math"

	"headstart/drivers"
)

const (
	longestBridge = 0.1     // seconds; across more, a straight line would pass for signal
	largestFiller = 1 << 20 // values in one block, so that a night's outage needs no great memory
)

// mender turns placed blocks into an unbroken stream of finite float32 values.
type mender struct {
	info    drivers.Info
	gains   []float64
	next    int64
	last    []float64
	missing []int // by channel, the samples in a row that were not numbers
}

func newMender(info drivers.Info, gains []float64) *mender {
	n := len(info.Channels)
	return &mender{info: info, gains: gains, last: make([]float64, n), missing: make([]int, n)}
}

// filler makes up samples that are missing before b. A long gap takes several calls.
func (m *mender) filler(b drivers.Block) drivers.Block {
	channels := len(m.last)
	gap := b.First - m.next
	count := min(gap, int64(largestFiller/channels))
	samples := make([]float64, int(count)*channels)
	for c, from := range m.last {
		step := 0.0
		to := b.Samples[c] * m.gains[c]
		if float64(gap) <= longestBridge*m.info.Rate && m.info.Channels[c].Unit == drivers.Microvolt && fitsFloat32(to) {
			step = (to - from) / float64(gap+1)
		}
		for i := range int(count) {
			samples[i*channels+c] = float64(float32(from + step*float64(i+1)))
		}
	}
	mark := drivers.Event{Sample: m.next, Duration: count, Label: drivers.GapLabel}
	m.next += count
	return drivers.Block{First: mark.Sample, Samples: samples, Events: []drivers.Event{mark}, Arrived: b.Arrived}
}

// clean scales and rounds b. A value that is no number would poison every filter after it, so
// the channel's last value stands in and the sample is marked as a gap. After a second of that,
// the channel counts as flat instead: one dead input must not spoil all the others.
func (m *mender) clean(b drivers.Block) drivers.Block {
	channels := len(m.last)
	samples := make([]float64, len(b.Samples))
	var gaps []drivers.Event
	for i := 0; i < len(samples); i += channels {
		spoiled, usable := false, false
		for c, channel := range m.info.Channels {
			if v := b.Samples[i+c] * m.gains[c]; fitsFloat32(v) {
				m.last[c], m.missing[c] = float64(float32(v)), 0
				usable = true
			} else {
				m.missing[c]++
				spoiled = spoiled || channel.Kind == drivers.EEG && float64(m.missing[c]) <= m.info.Rate
			}
		}
		copy(samples[i:], m.last)
		if spoiled || !usable {
			gaps = extendGaps(gaps, m.next)
		}
		m.next++
	}
	b.Samples = samples
	if gaps != nil {
		b.Events = append(gaps, b.Events...)
	}
	return b
}

func extendGaps(gaps []drivers.Event, sample int64) []drivers.Event {
	if n := len(gaps) - 1; n >= 0 && gaps[n].Sample+gaps[n].Duration == sample {
		gaps[n].Duration++
		return gaps
	}
	return append(gaps, drivers.Event{Sample: sample, Duration: 1, Label: drivers.GapLabel})
}

func fitsFloat32(v float64) bool { return math.Abs(v) <= math.MaxFloat32 }
