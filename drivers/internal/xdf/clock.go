package xdf

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"headstart/internal/stats"
)

// offset is one measurement of what must be added to a stream's clock to get the recorder's.
type offset struct {
	time, value float64
	position    int64 // in the file
}

// clockFit is a line through the offsets between two resets of a clock.
type clockFit struct {
	from, to     float64 // the times of its first and last offset
	position     int64
	value, drift float64 // at from, and each second
}

// A change in the offset of more seconds than this is a reset, not drift or network delay.
const resetSize = 1

func fitClocks(offsets []offset) []clockFit {
	var fits []clockFit
	for start, end := 0, 1; start < len(offsets); end++ {
		if end < len(offsets) && offsets[end].time >= offsets[end-1].time && math.Abs(offsets[end].value-offsets[end-1].value) <= resetSize {
			continue
		}
		// A lone value between two that agree is a failed measurement.
		stray := end == start+1 && start > 0 && end < len(offsets) && math.Abs(offsets[end].value-offsets[start-1].value) <= resetSize
		if !stray {
			fits = append(fits, fitClock(offsets[start:end]))
		}
		start = end
	}
	return fits
}

// fitClock is a Theil-Sen line on pairs half the stretch apart, since network delay makes outliers.
func fitClock(offsets []offset) clockFit {
	fit := clockFit{from: offsets[0].time, to: offsets[len(offsets)-1].time, position: offsets[0].position}
	var drifts, values []float64
	half := (len(offsets) + 1) / 2
	for i, late := range offsets[half:] {
		if early := offsets[i]; late.time > early.time {
			drifts = append(drifts, (late.value-early.value)/(late.time-early.time))
		}
	}
	if drifts != nil {
		fit.drift = stats.Median(drifts)
	}
	for _, o := range offsets {
		values = append(values, o.value-fit.drift*(o.time-fit.from))
	}
	fit.value = stats.Median(values)
	return fit
}

// synchronise converts a stamp from a position in the file. After a reset the same stamp may
// occur twice, so only the fits around that position are considered.
func synchronise(fits []clockFit, stamp float64, position int64) float64 {
	if len(fits) == 0 {
		return stamp
	}
	next, _ := slices.BinarySearchFunc(fits, position, func(fit clockFit, at int64) int { return cmp.Compare(fit.position, at) })
	distance := func(fit clockFit) float64 { return max(fit.from-stamp, stamp-fit.to, 0) }
	best := fits[max(next-1, 0)]
	for _, fit := range fits[max(next-2, 0):min(next+1, len(fits))] {
		if distance(fit) < distance(best) {
			best = fit
		}
	}
	return stamp + best.value + best.drift*(stamp-best.from)
}

// piece is a few seconds of the signal, with a line through their jittering time stamps.
// One line for the whole recording would smear every lost sample over all markers.
type piece struct {
	first, count int64
	start, step  float64
}

// timeline tells which sample was taken at a time.
type timeline struct {
	rate    float64
	pieces  []piece
	pending []float64 // the stamps of the piece that is not yet complete
	indices []float64
	samples int64
}

func (t *timeline) add(stamp float64) {
	const seconds, leastSamples, mostSamples = 5, 256, 1 << 16
	t.pending = append(t.pending, stamp)
	if len(t.pending) >= min(max(int(seconds*t.rate), leastSamples), mostSamples) {
		t.endPiece()
	}
}

func (t *timeline) endPiece() {
	if len(t.pending) == 0 {
		return
	}
	for len(t.indices) < len(t.pending) {
		t.indices = append(t.indices, float64(len(t.indices)))
	}
	p := piece{first: t.samples, count: int64(len(t.pending))}
	p.start, p.step = stat.LinearRegression(t.indices[:p.count], t.pending, nil, false)
	if !(p.step > 0) {
		p.start, p.step = t.pending[0], 1/t.rate
	}
	t.pieces, t.samples, t.pending = append(t.pieces, p), t.samples+p.count, t.pending[:0]
}

func (t *timeline) finish() {
	t.endPiece()
	slices.SortStableFunc(t.pieces, func(a, b piece) int { return cmp.Compare(a.start, b.start) })
}

// sampleAt finds the nearest sample. A time within a gap gets the sample after it, and one
// beyond either end gets a sample that does not exist.
func (t *timeline) sampleAt(time float64) int64 {
	next, _ := slices.BinarySearchFunc(t.pieces, time, func(p piece, at float64) int { return cmp.Compare(p.start, at) })
	p := t.pieces[max(next-1, 0)]
	index := math.Round((time - p.start) / p.step)
	switch {
	case math.IsNaN(index) || math.Abs(index) > 1e15:
		return -1
	case index >= float64(p.count) && next < len(t.pieces):
		return t.pieces[next].first
	}
	return p.first + int64(index)
}
