// Package riemann is the default decoder's view of the EEG: in each of a few bands,
// the latest covariance as seen from the same person's running mean. That is a point in the tangent
// space at the mean, so gain, reference and much of what sets people apart drop out.
package riemann

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
)

// Place is on the unit sphere (right, nose, up), and zero when unknown.
type Place = [3]float64

// The cost of a decision grows with the cube of the number of channels.
const (
	mostPlaced   = 20
	mostUnplaced = 32
)

// The rim is the ring through Fp, T7 and Oz, and all below. A cap with enough electrodes above it does better without.
const (
	rimHeight   = 0.15
	fewestInner = 5
)

// preferred spreads the channels of a dense cap over and around the hand areas.
var preferred = strings.Fields("C3 C4 Cz CP3 CP4 FC3 FC4 CPz FCz C1 C2 C5 C6 P3 P4 F3 F4 Pz Fz POz")

// Montage is the channels that the decoder reads.
type Montage struct {
	design
	Channels []int // indices into the signal's
	places   []Place
}

// Choose picks the channels nearest the hand areas or, if most places are unknown, an even spread.
func Choose(in pipeline.Input) Montage {
	names, places := in.Channels, in.Places
	var placed, unplaced []int
	for c, place := range places {
		if place == (Place{}) {
			unplaced = append(unplaced, c)
		} else {
			placed = append(placed, c)
		}
	}
	d := designOf(in)
	if !d.rim {
		placed = without(placed, 1, func(c int) bool { return guard.OnForehead(places[c]) })
		placed = without(placed, fewestInner, func(c int) bool { return places[c][2] < rimHeight })
	}
	rank := func(c int) float64 {
		if slices.Contains(preferred, names[c]) {
			return 0
		}
		return min(distance(places[c], handArea(-1)), distance(places[c], handArea(1)))
	}
	slices.SortStableFunc(placed, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	m := Montage{design: d, Channels: slices.Clone(placed[:min(len(placed), mostPlaced)])}
	if len(unplaced) >= len(placed) {
		count := min(len(unplaced), mostUnplaced-len(m.Channels))
		for i := range count {
			m.Channels = append(m.Channels, unplaced[i*len(unplaced)/count])
		}
	}
	slices.Sort(m.Channels)
	for _, c := range m.Channels {
		m.places = append(m.places, places[c])
	}
	return m
}

// without drops some channels, unless too few would be left.
func without(channels []int, fewest int, drop func(c int) bool) []int {
	if kept := slices.DeleteFunc(slices.Clone(channels), drop); len(kept) >= fewest {
		return kept
	}
	return channels
}

// HandAreas counts the hemispheres whose hand area has an electrode near it.
func (m Montage) HandAreas() int {
	count := 0
	for _, side := range []float64{-1, 1} {
		if slices.ContainsFunc(m.places, func(p Place) bool { return distance(p, handArea(side)) < 0.7 }) {
			count++
		}
	}
	return count
}

// referential reports whether the channels can be taken to share one reference, and can spare the
// dimension that removing it costs. Unknown names are often bipolar.
func (m Montage) referential() bool {
	return len(m.places) >= m.fewestReferential && !slices.Contains(m.places, Place{})
}

// handArea is the place of C3 (side -1) or C4 (side 1).
func handArea(side float64) Place { return Place{0.719 * side, 0, 0.695} }

func distance(a, b Place) float64 {
	return math.Hypot(a[0]-b[0], math.Hypot(a[1]-b[1], a[2]-b[2]))
}

// nearness falls from 1 as a Gaussian of the distance, and is 0 for an unknown place.
func nearness(a, b Place, width float64) float64 {
	if a == (Place{}) || b == (Place{}) {
		return 0
	}
	d := distance(a, b) / width
	return math.Exp(-d * d / 2)
}

// Len is the length of an epoch: the upper triangle of each band's matrix.
func (m Montage) Len() int { return m.bands() * triangle(len(m.places)) }

func triangle(n int) int { return n * (n + 1) / 2 }

// pack appends a symmetric matrix's upper triangle, scaled so that dot products stay the same.
func pack(dst, matrix []float64, n int) []float64 {
	for i := range n {
		dst = append(dst, matrix[i*n+i])
		for _, v := range matrix[i*n+i+1 : (i+1)*n] {
			dst = append(dst, math.Sqrt2*v)
		}
	}
	return dst
}

// unpack undoes pack.
func unpack(matrix, packed []float64, n int) {
	for i := range n {
		matrix[i*n+i] = packed[0]
		for j := i + 1; j < n; j++ {
			v := packed[j-i] * (1 / math.Sqrt2)
			matrix[i*n+j], matrix[j*n+i] = v, v
		}
		packed = packed[n-i:]
	}
}
