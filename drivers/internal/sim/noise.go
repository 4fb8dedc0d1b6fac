package sim

import (
	"math"
	"math/rand/v2"
)

// wander is Gaussian noise of unit variance that forgets its past over a time constant.
type wander struct{ keep, fresh, value float64 }

func newWander(seconds float64, random *rand.Rand) wander {
	keep := math.Exp(-1 / (seconds * rate))
	return wander{keep: keep, fresh: math.Sqrt(1 - keep*keep), value: random.NormFloat64()}
}

func (w *wander) next(random *rand.Rand) float64 {
	w.value = w.keep*w.value + w.fresh*random.NormFloat64()
	return w.value
}

// pink has a 1/f spectrum from about 0.3 to 30 Hz, and unit variance: equal power at corner
// frequencies spaced evenly on a log scale.
type pink [3]wander

func newPink(random *rand.Rand) pink {
	return pink{newWander(0.35, random), newWander(0.06, random), newWander(0.011, random)}
}

func (p *pink) next(random *rand.Rand) float64 {
	return (p[0].next(random) + p[1].next(random) + p[2].next(random)) / math.Sqrt(3)
}

// rhythm is narrow-band noise that waxes and wanes, as cortical rhythms do with nothing to cause it.
type rhythm struct {
	a1, a2, gain float64
	y1, y2       float64
	swell        wander
}

func newRhythm(hz, width float64, random *rand.Rand) rhythm {
	radius := math.Exp(-math.Pi * width / rate)
	a1, a2 := 2*radius*math.Cos(2*math.Pi*hz/rate), -radius*radius
	// The inverse of this second-order process's standard deviation.
	gain := math.Sqrt((1 + a2) * ((1-a2)*(1-a2) - a1*a1) / (1 - a2))
	return rhythm{a1: a1, a2: a2, gain: gain, swell: newWander(2, random)}
}

func (r *rhythm) next(random *rand.Rand) float64 {
	r.y1, r.y2 = r.a1*r.y1+r.a2*r.y2+r.gain*random.NormFloat64(), r.y1
	return r.y1 * math.Exp(0.22*r.swell.next(random))
}

// approach moves value one sample's worth toward goal.
func approach(value, goal, seconds float64) float64 {
	return value + (goal-value)/(seconds*rate)
}

func between(low, high float64, random *rand.Rand) float64 {
	return low + (high-low)*random.Float64()
}
