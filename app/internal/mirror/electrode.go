package mirror

import (
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/caps"
)

const (
	// memoryFrames give an electrode's usual levels, worked out anew every usualFrames.
	memoryFrames, usualFrames = 100, 10
	// calmShare of the frames lie below the usual level, so that a visitor may be busy most of the time.
	calmShare = 0.3
	// On a scalp the usual wave lies between these, in µV. Beyond them the electrode is dead or still in the air.
	quietest, loudest = 0.4, 60
)

// electrode is the recent past of one EEG channel.
type electrode struct {
	name    string
	channel int // among the source's
	index   int // among the electrodes
	place   caps.Position
	placed  bool
	recent  []levels
	frames  int
	usual   levels
}

func electrodesOf(info drivers.Info) (electrodes []*electrode) {
	for i, channel := range info.Channels {
		if channel.Kind == drivers.EEG {
			place, placed := caps.Locate(channel.Name)
			electrodes = append(electrodes, &electrode{name: channel.Name, channel: i, index: len(electrodes), place: place, placed: placed})
		}
	}
	return electrodes
}

func (e *electrode) add(l levels) {
	e.recent = append(e.recent[max(0, len(e.recent)+1-memoryFrames):], l)
	e.frames++
	if e.frames%usualFrames == 0 {
		e.usual.wave = quantileOf(e.recent, calmShare, func(l levels) float64 { return l.wave })
		e.usual.fast = quantileOf(e.recent, calmShare, func(l levels) float64 { return l.fast })
	}
}

func (e *electrode) works() bool { return e.usual.wave > quietest && e.usual.wave < loudest }

func (e *electrode) now() levels { return e.recent[len(e.recent)-1] }

// over is the RMS of a level over the last frames.
func (e *electrode) over(frames int, level func(levels) float64) float64 {
	last, sum := e.recent[max(0, len(e.recent)-frames):], 0.0
	for _, l := range last {
		sum += level(l) * level(l)
	}
	return math.Sqrt(sum / float64(len(last)))
}

// quantileOf is the value below which a share of the items lie, or 0 if there are none.
func quantileOf[T any](items []T, share float64, value func(T) float64) float64 {
	if len(items) == 0 {
		return 0
	}
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1)+0.5)]
}

// rowDepth is how far behind the foremost electrode, on the unit sphere, others still count as its row.
const rowDepth = 0.3

// outerRow divides electrodes into the row furthest to the front (1) or the back (-1), and the rest.
// Electrodes without a place are in the row only if none has one.
func outerRow(electrodes []*electrode, direction float64) (row, rest []*electrode) {
	furthest := math.Inf(-1)
	for _, e := range electrodes {
		if e.placed {
			furthest = max(furthest, direction*e.place.Y)
		}
	}
	for _, e := range electrodes {
		if math.IsInf(furthest, -1) || e.placed && direction*e.place.Y >= furthest-rowDepth {
			row = append(row, e)
		} else {
			rest = append(rest, e)
		}
	}
	return row, rest
}
