package guard

import (
	"slices"

	"headstart/dsp"
)

// Thinning is how many samples may be merged into one, so that at least 200 a second remain.
func Thinning(rate float64) int { return max(1, int(rate/200)) }

// MainsNotches remove 50 and 60 Hz, as far as the rate carries them.
func MainsNotches(rate float64) []dsp.Biquad {
	var sections []dsp.Biquad
	for _, hz := range []float64{50, 60} {
		if hz < 0.49*rate {
			sections = append(sections, dsp.Notch(hz, 10, rate)...)
		}
	}
	return sections
}

// meter measures each channel over a step. Fast activity is the change from one thinned sample to
// the next, without mains, and against the average of the living channels.
type meter struct {
	power, peak []float64 // the fast activity's mean and largest square
	motion      []float64 // and before filtering too
	own         []float64 // its mean square before re-referencing
	level       []float64 // the mean of the signal itself, less the mains

	thinning, merged int
	notches          *dsp.Filter
	sum, last, path  []float64 // path adds up the notched changes
	changes          []float64
	started          bool
}

func newMeter(rate float64, channels int) *meter {
	vector := func() []float64 { return make([]float64, channels) }
	thinning := Thinning(rate)
	return &meter{
		power: vector(), peak: vector(), motion: vector(), own: vector(), level: vector(),
		sum: vector(), last: vector(), path: vector(),
		thinning: thinning, notches: dsp.NewFilter(MainsNotches(rate/float64(thinning)), channels),
	}
}

func (m *meter) push(samples []float64) {
	for sample := range slices.Chunk(samples, len(m.sum)) {
		for c, v := range sample {
			m.sum[c] += v
		}
		m.merged++
		if m.merged < m.thinning {
			continue
		}
		if !m.started {
			m.started = true
			copy(m.last, m.sum)
		}
		for c, sum := range m.sum {
			m.changes = append(m.changes, sum-m.last[c])
			m.last[c], m.sum[c] = sum, 0
		}
		m.merged = 0
	}
}

// measure ends a step, and reports whether all channels stood still for part of it.
func (m *meter) measure(dead []bool) (frozen bool) {
	channels := len(m.sum)
	rows := float64(len(m.changes) / channels)
	clear(m.power)
	clear(m.peak)
	clear(m.motion)
	clear(m.level)
	clear(m.own)
	still := 0.0
	for row := range slices.Chunk(m.changes, channels) {
		total := 0.0
		for c, change := range row {
			m.motion[c] += change * change
			total += change * change
		}
		if total < 1e-60 {
			still++
		}
	}
	m.notches.Apply(m.changes, m.changes)
	for row := range slices.Chunk(m.changes, channels) {
		common := commonPart(row, dead)
		for c, change := range row {
			square := (change - common) * (change - common)
			m.power[c] += square
			m.own[c] += change * change
			m.path[c] += change
			m.level[c] += m.path[c] / rows
			if square > m.peak[c] {
				m.peak[c] = square
			}
		}
	}
	for c := range m.peak {
		m.power[c], m.peak[c] = m.power[c]/rows, m.peak[c]/rows
	}
	m.changes = m.changes[:0]
	// A coarse converter may repeat a lone channel's value by chance.
	return still > rows/4 && channels > 2 || still == rows
}

// abrupt reports whether a single jump holds much of a channel's power.
func (m *meter) abrupt(c int) bool { return m.peak[c] > 0.45*m.power[c] }

// commonPart is the mean of the living channels, or 0 if there are too few to spare it.
func commonPart(row []float64, dead []bool) float64 {
	sum, live := 0.0, 0
	for c, v := range row {
		if !dead[c] {
			sum += v
			live++
		}
	}
	if live < 3 {
		return 0
	}
	return sum / float64(live)
}
