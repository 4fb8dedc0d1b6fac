package capcheck

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"headstart/drivers/caps"
	"headstart/internal/stats"
)

// mostNeighbours is enough for a few bad electrodes side by side to be outvoted.
const mostNeighbours = 8

// electrode is a channel under the check.
type electrode struct {
	name string
	measures
	// sound is true if nothing is wrong with it taken alone, so that others may be held against it.
	sound bool
	// likeness is its correlation with the sound electrode that is most like it. Electrodes on one scalp share much of their signal.
	likeness float64
}

// neighbourhood is what is usual near an electrode. It is zero where no other electrode is sound.
type neighbourhood struct {
	floor, mains, likeness float64
	pieces                 []float64
}

// findLikeness fills in each electrode's likeness.
func findLikeness(electrodes []electrode) {
	for i := range electrodes {
		e := &electrodes[i]
		for j, other := range electrodes {
			if j != i && other.sound && len(e.fingerprint) == len(other.fingerprint) {
				e.likeness = max(e.likeness, floats.Dot(e.fingerprint, other.fingerprint))
			}
		}
	}
}

// neighbours lists the nearest sound electrodes, or all of them for an electrode whose place is unknown.
func neighbours(electrodes []electrode, places []r3.Vec, of int) []electrode {
	var nearest []int
	for i, e := range electrodes {
		if i != of && e.sound && e.rangeUsed < softRail {
			nearest = append(nearest, i)
		}
	}
	if places[of] != (r3.Vec{}) {
		closeness := func(i int) float64 { return r3.Dot(places[i], places[of]) }
		slices.SortStableFunc(nearest, func(a, b int) int { return cmp.Compare(closeness(b), closeness(a)) })
		nearest = nearest[:min(len(nearest), mostNeighbours)]
	}
	found := make([]electrode, len(nearest))
	for i, index := range nearest {
		found[i] = electrodes[index]
	}
	return found
}

// placesOf gives each electrode's place on the unit sphere, or zero.
func placesOf(electrodes []electrode) []r3.Vec {
	places := make([]r3.Vec, len(electrodes))
	for i, e := range electrodes {
		place, _ := caps.Locate(e.name)
		places[i] = r3.Vec(place)
	}
	return places
}

func usualAmong(electrodes []electrode) neighbourhood {
	if len(electrodes) == 0 {
		return neighbourhood{}
	}
	median := func(of func(electrode) float64) float64 {
		values := make([]float64, len(electrodes))
		for i, e := range electrodes {
			values[i] = of(e)
		}
		return stats.Median(values)
	}
	usual := neighbourhood{
		floor:    median(func(e electrode) float64 { return e.floor }),
		mains:    median(func(e electrode) float64 { return e.mains }),
		likeness: median(func(e electrode) float64 { return e.likeness }),
	}
	for piece := range electrodes[0].pieces {
		usual.pieces = append(usual.pieces, median(func(e electrode) float64 { return e.pieces[piece] }))
	}
	return usual
}
