package guard

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Swings are measured in the forehead's usual swing, the lower quartile of them all. Durations are in steps.
const (
	blinkSwing = 18
	driftLimit = 4
	driftSteps = 8
	// A blink is over in half a second, and ends where it began. Lids that open do not come back.
	lidShift = 60
	lidSteps = 5
	// Shut eyes do not blink. Opening them damps the same rhythms as a movement does, for a few seconds.
	shutSteps    = 80
	openingSteps = 36
)

// OnForehead reports whether an electrode is far enough forward to be swamped by blinks: Fp and AF.
func OnForehead(place [3]float64) bool { return place[1] > 0.85 }

// eyes spots the lids as quick swings of the forehead against the rest of the head. Its slow signal
// only ever holds the output; no decoder reads it.
type eyes struct {
	forehead         []bool
	last, back       []float64
	drift, usual     float64
	recent           [lidSteps]float64
	learned, still   int // steps seen, and since the last blink
	judgeAt, opening int // the step that tells a blink from an opening, and those that this still holds
}

func newEyes(places [][3]float64) *eyes {
	e := &eyes{last: make([]float64, len(places))}
	for _, place := range places {
		e.forehead = append(e.forehead, OnForehead(place))
	}
	return e
}

// moved reports a blink, or the seconds after the lids have opened.
func (e *eyes) moved(level, motion []float64, dead []bool) bool {
	swing, ok := e.swing(level, motion, dead)
	e.learned++
	if !ok || e.learned == 1 {
		return false
	}
	if e.learned == 2 || e.usual == 0 {
		e.drift, e.usual = swing, math.Abs(swing)/2
	}
	swing -= e.drift
	e.recent[e.learned%lidSteps] = swing
	blink := e.learned > learningSteps && math.Abs(swing) > blinkSwing*e.usual
	e.watchOpening(blink)
	e.learn(swing)
	return blink || e.opening > 0
}

// watchOpening judges the swing that ends a long stillness, once a blink would be over.
func (e *eyes) watchOpening(blink bool) {
	e.opening = max(0, e.opening-1)
	if e.learned == e.judgeAt && math.Abs(floats.Sum(e.recent[:])) > lidShift*e.usual {
		e.opening = openingSteps
	}
	e.still++
	if blink && e.still > shutSteps {
		e.judgeAt = e.learned + lidSteps - 2
	}
	if blink {
		e.still = 0
	}
}

// swing is how far the forehead has moved in this step, against the median of the others, which is deaf to one electrode's drift.
func (e *eyes) swing(level, motion []float64, dead []bool) (swing float64, ok bool) {
	front, count := 0.0, 0.0
	e.back = e.back[:0]
	for c, v := range level {
		switch {
		case e.forehead[c] && motion[c] > 0:
			front += v - e.last[c]
			count++
		case !e.forehead[c] && !dead[c]:
			e.back = append(e.back, v-e.last[c])
		}
	}
	copy(e.last, level)
	if count == 0 || len(e.back) == 0 {
		return 0, false
	}
	slices.Sort(e.back)
	return front/count - (e.back[len(e.back)/2]+e.back[(len(e.back)-1)/2])/2, true
}

// learn takes strides that no single swing can lengthen. One up for three down settles on the lower quartile.
func (e *eyes) learn(swing float64) {
	e.drift += min(max(swing, -driftLimit*e.usual), driftLimit*e.usual) / driftSteps
	stride := 2 / float64(min(e.learned, memorySteps))
	if math.Abs(swing) < e.usual {
		stride *= -3
	}
	e.usual *= math.Exp(stride)
}
