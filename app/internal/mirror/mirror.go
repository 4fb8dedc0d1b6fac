// Package mirror shows a visitor their own EEG while the cap is fitted, and recognises three tricks in it:
// a blink, a clenched jaw and closed eyes. It draws nothing, and no decoder depends on it.
package mirror

import (
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/dsp"
)

// Trick is something that a visitor can try.
type Trick int

// The tricks, in the order in which they are asked for.
const (
	None Trick = iota
	Blink
	Clench
	CloseEyes
)

// Tricks lists them all.
var Tricks = []Trick{Blink, Clench, CloseEyes}

const (
	// lowestRate leaves room for the band in which muscles show.
	lowestRate = 100
	// Everything is judged on frames of a tenth of a second, and durations are counted in them.
	framesPerSecond = 10
	// settlingFrames pass after a start or a gap, while the filters ring.
	settlingFrames = 15
	// bridgedSeconds is the longest gap that is read straight through, as a lost radio packet is.
	bridgedSeconds = 0.1
)

// Mirror follows one visitor's signal. It is for one goroutine.
type Mirror struct {
	info       drivers.Info
	electrodes []*electrode
	bands      *filterBank
	shown      *dsp.Ring // the waves of every electrode
	pending    []float64 // EEG of the frame under way
	frameSize  int       // in samples
	settling   int
	marks      []Trick // what each of the shown frames held, oldest first

	blinks    blinkWatch
	clenches  clenchWatch
	eyes      eyeWatch
	guide     guide
	lanes     []*electrode
	performer Performer // nil unless the visitor is simulated
}

// New returns nil for a source without EEG, or with too low a rate.
func New(info drivers.Info) *Mirror {
	electrodes := electrodesOf(info)
	if len(electrodes) == 0 || info.Rate < lowestRate {
		return nil
	}
	frameSize := int(info.Rate / framesPerSecond)
	return &Mirror{
		info: info, electrodes: electrodes, bands: newFilterBank(info.Rate, len(electrodes)), frameSize: frameSize,
		shown: dsp.NewRing(len(electrodes), shownFrames*frameSize), marks: make([]Trick, shownFrames),
		settling: settlingFrames, guide: guide{asking: Blink},
	}
}

// Push takes the next block, and returns the tricks that came to light in it.
func (m *Mirror) Push(b drivers.Block) (seen []Trick) {
	if slices.ContainsFunc(b.Events, m.interrupts) {
		m.bands.reset()
		m.pending, m.settling, m.eyes.closed = m.pending[:0], settlingFrames, false
		return nil
	}
	for sample := range slices.Chunk(b.Samples, len(m.info.Channels)) {
		for _, e := range m.electrodes {
			m.pending = append(m.pending, sample[e.channel])
		}
		if len(m.pending) == m.frameSize*len(m.electrodes) {
			seen = append(seen, m.takeFrame()...)
			m.pending = m.pending[:0]
		}
	}
	return seen
}

func (m *Mirror) interrupts(e drivers.Event) bool {
	if e.Label == drivers.GapLabel {
		return float64(e.Duration) > bridgedSeconds*m.info.Rate
	}
	return strings.HasPrefix(e.Label, "BAD")
}

func (m *Mirror) takeFrame() (seen []Trick) {
	waves, levels := m.bands.split(m.pending)
	m.marks = append(m.marks[1:], None)
	if m.settling > 0 {
		m.settling--
		clear(waves)
		m.shown.Push(waves)
		return nil
	}
	m.shown.Push(waves)
	for i, e := range m.electrodes {
		e.add(levels[i])
	}
	working := slices.DeleteFunc(slices.Clone(m.electrodes), func(e *electrode) bool { return !e.works() })
	m.lanes = chooseLanes(working)

	if m.clenches.next(working) {
		seen = append(seen, Clench)
	}
	if m.blinks.next(working, m.clenches.active()) {
		seen = append(seen, Blink)
	}
	if m.eyes.next(working, m.blinks.active() || m.clenches.active(), m.excerpt) {
		seen = append(seen, CloseEyes)
	}
	m.mark()
	m.guide.next(seen, m.eyes.closed, len(working) > 0)
	m.direct()
	return seen
}

// Doing is the trick that is under way, if any.
func (m *Mirror) Doing() Trick { return m.marks[len(m.marks)-1] }

// mark notes the trick under way, also on the frames that it took to recognise.
func (m *Mirror) mark() {
	trick, frames := None, 0
	switch {
	case m.clenches.active():
		trick, frames = Clench, clenchFrames
	case m.blinks.active():
		trick, frames = Blink, blinkFrames
	case m.eyes.closed && m.guide.askedEyes:
		trick, frames = CloseEyes, closingFrames
	}
	for i := len(m.marks) - frames; i < len(m.marks); i++ {
		if m.marks[i] == None {
			m.marks[i] = trick
		}
	}
}
