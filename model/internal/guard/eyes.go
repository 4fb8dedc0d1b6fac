package guard

import "math"

const (
	foreheadFrom = 0.85 // how far forward an electrode must be to see blinks: Fp and AF
	blinkRatio   = 7    // of the forehead's swing to its usual swing
)

// eyes spots blinks as quick swings of the forehead against the rest of the head. Its slow signal
// only ever holds the output; no decoder reads it.
type eyes struct {
	forehead []bool
	last     []float64
	usual    float64
	learned  int
}

func newEyes(places [][3]float64) *eyes {
	e := &eyes{last: make([]float64, len(places))}
	for _, place := range places {
		e.forehead = append(e.forehead, place[1] > foreheadFrom)
	}
	return e
}

func (e *eyes) blinks(level []float64, dead []bool) bool {
	var front, back struct{ sum, count float64 }
	for c, v := range level {
		side := &back
		if e.forehead[c] {
			side = &front
		}
		if !dead[c] {
			side.sum += v - e.last[c]
			side.count++
		}
	}
	copy(e.last, level)
	if e.learned++; front.count == 0 || back.count == 0 || e.learned == 1 {
		return false
	}
	swing := math.Abs(front.sum/front.count - back.sum/back.count)
	if e.learned == 2 || e.usual == 0 {
		e.usual = swing
	}
	blink := e.learned > learningSteps && swing > blinkRatio*e.usual
	// Equal strides up and down settle on the median.
	e.usual *= math.Exp(math.Copysign(2/float64(min(e.learned, memorySteps)), swing-e.usual))
	return blink
}
