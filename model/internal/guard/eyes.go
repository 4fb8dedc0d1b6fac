package guard

import (
	"math"
	"slices"
)

// blinkRatio is the least ratio of a blink's swing to the forehead's usual swing.
const blinkRatio = 8

// OnForehead reports whether an electrode is far enough forward to be swamped by blinks: Fp and AF.
func OnForehead(place [3]float64) bool { return place[1] > 0.85 }

// eyes spots blinks as quick swings of the forehead against the rest of the head. Its slow signal
// only ever holds the output; no decoder reads it.
type eyes struct {
	forehead   []bool
	last, back []float64
	usual      float64
	learned    int
}

func newEyes(places [][3]float64) *eyes {
	e := &eyes{last: make([]float64, len(places))}
	for _, place := range places {
		e.forehead = append(e.forehead, OnForehead(place))
	}
	return e
}

func (e *eyes) blinks(level []float64, dead []bool) bool {
	front, count := 0.0, 0.0
	e.back = e.back[:0]
	for c, v := range level {
		switch {
		case dead[c]:
		case e.forehead[c]:
			front += v - e.last[c]
			count++
		default:
			e.back = append(e.back, v-e.last[c])
		}
	}
	copy(e.last, level)
	if e.learned++; count == 0 || len(e.back) == 0 || e.learned == 1 {
		return false
	}
	// The median is deaf to one electrode's drift.
	slices.Sort(e.back)
	swing := math.Abs(front/count - (e.back[len(e.back)/2]+e.back[(len(e.back)-1)/2])/2)
	if e.learned == 2 || e.usual == 0 {
		e.usual = swing
	}
	blink := e.learned > learningSteps && swing > blinkRatio*e.usual
	// Equal strides up and down settle on the median.
	e.usual *= math.Exp(math.Copysign(2/float64(min(e.learned, memorySteps)), swing-e.usual))
	return blink
}
