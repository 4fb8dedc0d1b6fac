package eegfile

import (
	"math"
	"slices"
)

// ClockSample is the number of time stamps from which NewClock learns enough.
const ClockSample = 2000

// leastBreak is the shortest break, in samples, that uneven stamps can show.
const leastBreak = 20

// Clock follows the time stamps of consecutive samples, in any unit, and tells a break in
// the recording from jitter.
type Clock struct {
	// Steady says that the stamps so far step evenly, so that they tell how many samples a break cost.
	Steady bool

	shortest, longest float64 // of the steps that are no break
	previous          float64
	sinceStamp        float64 // samples
	started           bool
	span, steps       float64 // outside the breaks
	least, most       float64 // of those steps
	stretches         float64
}

// NewClock learns from the first stamps how much they jitter. It returns nil if they do not advance.
func NewClock(stamps []float64) *Clock {
	var steps []float64
	for i := 1; i < len(stamps); i++ {
		if step := stamps[i] - stamps[i-1]; !math.IsNaN(step) {
			steps = append(steps, step)
		}
	}
	slices.Sort(steps)
	if len(steps) == 0 || steps[len(steps)-1] <= 0 {
		return nil
	}
	c := &Clock{least: math.Inf(1), most: math.Inf(-1), stretches: 1}
	median := steps[len(steps)/2]
	short, _ := slices.BinarySearch(steps, 0.55*median)
	backward, _ := slices.BinarySearch(steps, -10*median)
	usual, _ := slices.BinarySearch(steps, 1.6*median)
	c.Steady = median > 0 && short == backward && backward+len(steps)-usual <= max(min(2, len(steps)/3), len(steps)/100)
	if c.Steady {
		c.shortest, c.longest = -median/2, 1.6*median
		return c
	}
	// Stamps that come in bursts advance now and then by many steps. The largest may be real breaks.
	mean, ordinary := 0.0, steps[min(2, len(steps)/100):len(steps)-min(2, len(steps)/100)]
	for _, step := range ordinary {
		mean += step / float64(len(ordinary))
	}
	if mean <= 0 {
		return nil
	}
	c.longest = min(max(2*ordinary[len(ordinary)-1], leastBreak*mean), 10*leastBreak*mean)
	c.shortest = -c.longest
	return c
}

// Tick takes the next sample's stamp, or NaN if it has none. At a break it returns the
// time since the previous stamp, which is negative if the clock went back, and otherwise 0.
func (c *Clock) Tick(stamp float64) (jump float64) {
	c.sinceStamp++
	if math.IsNaN(stamp) {
		return 0
	}
	elapsed, samples, started := stamp-c.previous, c.sinceStamp, c.started
	c.previous, c.sinceStamp, c.started = stamp, 0, true
	switch step := elapsed / samples; {
	case !started:
	case step < c.shortest || step > c.longest:
		c.stretches++
		return elapsed
	default:
		c.Steady = c.Steady && step > c.longest/3
		c.span, c.steps = c.span+elapsed, c.steps+samples
		c.least, c.most = min(c.least, step), max(c.most, step)
	}
	return 0
}

// IsJitter reports whether a jump that Tick returned is small for stamps that turned out uneven.
func (c *Clock) IsJitter(jump float64) bool { return !c.Steady && math.Abs(jump) < leastBreak*c.Step() }

// Step is the mean time between samples, outside the breaks.
func (c *Clock) Step() float64 { return c.span / c.steps }

// Tolerance is the relative error that rounding and jitter may leave in Step.
func (c *Clock) Tolerance() float64 {
	return min((c.most-c.least)*c.stretches/c.span+1e-9, 0.02)
}
