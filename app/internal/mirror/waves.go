package mirror

import (
	"math"
	"slices"

	"headstart/drivers/caps"
	"headstart/dsp"
)

const (
	shownFrames   = 6 * framesPerSecond
	excerptFrames = 2 * framesPerSecond
)

// Region is a part of the head that a child can point to.
type Region int

// The regions, in the order of the waves.
const (
	Forehead Region = iota
	LeftSide
	Top
	RightSide
	Back
	Unplaced
)

// centres are the places at which each region's wave is best taken.
var centres = [Unplaced]caps.Position{
	Forehead: {Y: 1}, LeftSide: {X: -0.95, Y: -0.3}, Top: {Z: 1}, RightSide: {X: 0.95, Y: -0.3}, Back: {Y: -1},
}

// mostLanes leaves each wave room to be seen from afar.
const mostLanes = 4

// Wave is the last seconds of one electrode.
type Wave struct {
	Region Region
	Name   string
	Values []float64 // oldest first, in multiples of the electrode's usual level
}

func (e *electrode) closeness(r Region) float64 {
	return e.place.X*centres[r].X + e.place.Y*centres[r].Y + e.place.Z*centres[r].Z
}

func (e *electrode) region() Region {
	if !e.placed {
		return Unplaced
	}
	nearest := Forehead
	for r := range Unplaced {
		if e.closeness(r) > e.closeness(nearest) {
			nearest = r
		}
	}
	return nearest
}

// chooseLanes takes the most central electrode of each region. The top gives way to the others, where the tricks show.
func chooseLanes(electrodes []*electrode) (lanes []*electrode) {
	var best [Unplaced]*electrode
	for _, e := range electrodes {
		if r := e.region(); r != Unplaced && (best[r] == nil || e.closeness(r) > best[r].closeness(r)) {
			best[r] = e
		}
	}
	if !slices.Contains(best[:], nil) {
		best[Top] = nil
	}
	lanes = slices.DeleteFunc(best[:], func(e *electrode) bool { return e == nil })
	if len(lanes) == 0 {
		return electrodes[:min(len(electrodes), mostLanes)]
	}
	return lanes
}

// Waves gives up to four waves, and the trick that each equal stretch of them holds.
func (m *Mirror) Waves() (waves []Wave, marks []Trick) {
	for _, e := range m.lanes {
		// Holding the newest frame back while the next fills lets the wave glide, where it would jump ten times a second.
		values, filled := m.shown.Channel(nil, e.index), len(m.pending)/len(m.electrodes)
		values = values[filled : len(values)-m.frameSize+filled]
		for i := range values {
			values[i] /= e.usual.wave
		}
		waves = append(waves, Wave{Region: e.region(), Name: e.name, Values: values})
	}
	return waves, m.marks[:len(m.marks)-1]
}

// excerpt is an electrode's latest alpha rhythm.
func (m *Mirror) excerpt(e *electrode) []float64 {
	values := m.shown.Channel(nil, e.index)
	dsp.NewFilter(dsp.BandPass(3, alphaLow, alphaHigh, m.info.Rate), 1).Apply(values, values)
	return values[len(values)-excerptFrames*m.frameSize:]
}

// Glow is how much goes on under an electrode, each from 0 to 1.
type Glow struct {
	Place                 caps.Position
	Rhythm, Blink, Muscle float64
}

// Glows covers the electrodes that work and have a place.
func (m *Mirror) Glows() (glows []Glow) {
	const fullProminence, fullSwing = 3, 100
	share := func(value, from, to float64) float64 { return min(max((value-from)/(to-from), 0), 1) }
	for _, e := range m.electrodes {
		if !e.placed || !e.works() {
			continue
		}
		glow := Glow{Place: e.place, Rhythm: share(math.Log(e.prominence()), -0.3, math.Log(fullProminence))}
		switch m.Doing() {
		case Blink:
			glow.Blink = share(e.over(blinkHold, func(l levels) float64 { return l.swing }), blinkSwing/2.0, fullSwing)
		case Clench:
			glow.Muscle = share(e.over(clenchFrames, func(l levels) float64 { return l.fast })/e.usual.fast, 1.5, 2*clenchContrast)
		}
		glows = append(glows, glow)
	}
	return glows
}
