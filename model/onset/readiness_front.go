package onset

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

// slowEdges divide the last 2 s into stretches, in frames back from now: short ones where the
// readiness potential is steep.
var slowEdges = [...]int{0, 1, 2, 3, 4, 6, 8, 12, 16}

const (
	slowLags = len(slowEdges) - 1
	// The readiness potential builds over a second or more; the usual high-pass would remove it.
	slowCutoffHz = 0.05
	powerFrames  = 6
)

// stepSums keeps each channel's sum over each of the latest frames, newest first.
type stepSums [][]float64

func newStepSums(frames, channels int) stepSums {
	sums := make(stepSums, frames)
	for i := range sums {
		sums[i] = make([]float64, channels)
	}
	return sums
}

func (s stepSums) add(samples []float64) {
	for width := len(s[0]); len(samples) > 0; samples = samples[width:] {
		floats.Add(s[0], samples[:width])
	}
}

func (s stepSums) total(channel, from, to int) float64 {
	total := 0.0
	for _, sums := range s[from:to] {
		total += sums[channel]
	}
	return total
}

func (s stepSums) advance() {
	oldest := s[len(s)-1]
	copy(s[1:], s)
	clear(oldest)
	s[0] = oldest
}

type rhythm struct {
	filter *dsp.Filter
	energy stepSums
	usual  []usualPower
}

// readinessFront gives the slow potential by stretch and then channel, and after it the change
// of log power by band and then channel.
type readinessFront struct {
	setup      Setup
	highPass   driftFilter
	slow       stepSums
	rhythms    []rhythm
	references [][]int // for each channel, those whose mean is subtracted before its power is taken
	scratch    []float64
}

func newReadinessFront(s Setup) *readinessFront {
	width := len(s.Channels)
	f := &readinessFront{
		setup:      s,
		references: s.laplacian(),
		highPass:   newDriftFilter(s),
		slow:       newStepSums(slowEdges[slowLags], width),
	}
	for _, b := range s.bands() {
		filter := dsp.NewFilter(dsp.BandPass(3, b[0], b[1], s.Rate), width)
		f.rhythms = append(f.rhythms, rhythm{filter, newStepSums(powerFrames, width), make([]usualPower, width)})
	}
	return f
}

// laplacian refers each channel to its four nearest, which keeps local rhythms and drops distant
// ones. A channel of unknown position is referred to all the others.
func (s Setup) laplacian() [][]int {
	const nearest = 4
	references := make([][]int, len(s.Channels))
	for c, name := range s.Channels {
		others := s.where(func(other string) bool { return other != name })
		if at := s.position(c); at != [3]float64{} {
			near := func(other int) float64 { return floats.Dot(at[:], new(s.position(other))[:]) }
			slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(near(b), near(a)) })
			others = others[:min(nearest, len(others))]
		}
		references[c] = others
	}
	return references
}

func (f *readinessFront) push(samples []float64) {
	f.highPass.apply(samples)
	f.slow.add(samples)
	f.scratch = append(f.scratch[:0], samples...)
	for at := 0; at < len(samples); at += len(f.references) {
		for c, reference := range f.references {
			for _, other := range reference {
				samples[at+c] -= f.scratch[at+other] / float64(len(reference))
			}
		}
	}
	for _, r := range f.rhythms {
		r.filter.Apply(f.scratch, samples)
		floats.Mul(f.scratch, f.scratch)
		r.energy.add(f.scratch)
	}
}

func (f *readinessFront) appendFrame(dst []float64) []float64 {
	for lag := range slowLags {
		from, to := slowEdges[lag], slowEdges[lag+1]
		for c := range f.setup.Channels {
			dst = append(dst, f.slow.total(c, from, to)/float64((to-from)*f.setup.Step()))
		}
	}
	f.slow.advance()
	for _, r := range f.rhythms {
		for c := range r.usual {
			dst = append(dst, r.usual[c].change(math.Log(r.energy.total(c, 0, powerFrames)+leastPower)))
		}
		r.energy.advance()
	}
	return dst
}

// usualPower follows a channel's mean log power, as electrodes dry and players tire.
type usualPower struct {
	mean    float64
	frames  int
	strange int // frames in a row that were far from the mean
}

// change takes the next log power, and returns its distance from the mean.
func (u *usualPower) change(logPower float64) float64 {
	const (
		memoryFrames = 30 * 8
		far          = 2 // a factor of seven
		// Power that stays far off for this long has a new level: the electrode was refitted.
		refitFrames = 3 * 8
	)
	change := logPower - u.mean
	u.strange++
	if math.Abs(change) < far {
		u.strange = 0
	}
	u.frames++
	if u.strange >= refitFrames {
		u.frames, u.strange = powerFrames, 0
	}
	if u.frames <= powerFrames {
		u.mean = logPower
		return 0
	}
	change = min(max(change, -far), far)
	u.mean += change / float64(min(u.frames-powerFrames, memoryFrames))
	return change
}

// driftFilter is a first-order high-pass that starts afresh when a channel leaves the range of
// EEG. A plain one would take half a minute to forget an electrode that was moved.
type driftFilter struct {
	pace   float64
	levels []float64
}

func newDriftFilter(s Setup) driftFilter {
	return driftFilter{pace: 2 * math.Pi * slowCutoffHz / s.Rate, levels: slices.Repeat([]float64{math.Inf(1)}, len(s.Channels))}
}

func (f driftFilter) apply(samples []float64) {
	const beyondEEG = 1000 // µV
	for ; len(samples) > 0; samples = samples[len(f.levels):] {
		for c, level := range f.levels {
			if math.Abs(samples[c]-level) > beyondEEG {
				level = samples[c]
			}
			samples[c] -= level
			f.levels[c] = level + f.pace*samples[c]
		}
	}
}
