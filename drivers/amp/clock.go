package amp

import (
	"math"
	"slices"
	"time"
)

const (
	clockMemory = 120 // seconds of history in the fit
	slopeAfter  = 10  // seconds of history before the measured rate replaces the one assumed
	stepAfter   = 8   // seconds for which every block must be late before the fit starts afresh
	assumedFor  = 5
	stepSize    = 0.045
)

// clock relates the sample count to this computer's time. A block can be late but never early,
// so the fit is the line that touches the arrival times from below: bursts and stalls, which
// would drag a least-squares line, leave it where it is.
type clock struct {
	nominal float64 // seconds a sample
	epoch   time.Time
	points  []point // the most punctual block of each second
	second  float64 // of the last point, from epoch
	period  float64 // fitted seconds a sample
	origin  float64 // fitted time of count 0, in seconds from epoch
}

type point struct{ count, time float64 }

func newClock(rate float64) *clock { return &clock{nominal: 1 / rate, period: 1 / rate} }

func (c *clock) started() bool { return len(c.points) > 0 }

// observe notes that count samples had been measured by the given time.
func (c *clock) observe(count int64, at time.Time) {
	if !c.started() {
		c.epoch, c.origin = at, -c.period*float64(count)
	}
	p := point{float64(count), at.Sub(c.epoch).Seconds()}
	if step := c.lateness(p); step < -stepSize { // the delay fell, which says nothing about the rate
		for i := range c.points {
			c.points[i].time += step
		}
		c.origin += step
	}
	last := len(c.points) - 1
	switch second := math.Floor(p.time); {
	case last < 0 || second > c.second:
		c.second = second
		c.forget()
		c.points = append(c.points, p)
	case c.lateness(p) < c.lateness(c.points[last]):
		c.points[last] = p
	default:
		return
	}
	c.fit()
}

// forget drops old history, and all that came before a lasting step in the delay.
func (c *clock) forget() {
	keep := clockMemory
	punctual := func(p point) bool { return c.lateness(p) < stepSize }
	if n := len(c.points); n > slopeAfter && !slices.ContainsFunc(c.points[n-stepAfter:], punctual) {
		keep = stepAfter
	}
	c.points = slices.Delete(c.points, 0, max(0, len(c.points)-keep))
}

func (c *clock) lateness(p point) float64 { return p.time - (c.origin + c.period*p.count) }

func (c *clock) fit() {
	recent := c.points
	if len(c.points) > slopeAfter || c.farOff() {
		c.period = min(max(floorSlope(c.points), c.nominal/2), c.nominal*2)
	} else { // an assumed rate holds for a few seconds only
		recent = recent[max(0, len(recent)-assumedFor):]
	}
	c.origin = math.Inf(1)
	for _, p := range recent {
		c.origin = min(c.origin, p.time-c.period*p.count)
	}
}

// farOff is true when every second so far says that the rate is not the one assumed. A step in
// the delay shows in one second only.
func (c *clock) farOff() bool {
	const seconds, share = 3, 0.01
	slow, fast := 0, 0
	for i := 1; i < len(c.points); i++ {
		a, b := c.points[i-1], c.points[i]
		switch ratio := (b.time - a.time) / (b.count - a.count) / c.period; {
		case ratio > 1+share:
			slow++
		case ratio < 1-share:
			fast++
		}
	}
	return max(slow, fast) >= max(seconds, len(c.points)-1)
}

// floorSlope is the slope of the line that lies below all points and closest to them on average:
// the edge of their lower convex hull under their mean. Counts must rise.
func floorSlope(points []point) float64 {
	slope := func(a, b point) float64 { return (b.time - a.time) / (b.count - a.count) }
	hull := make([]point, 0, len(points))
	mean := 0.0
	for _, p := range points {
		mean += p.count / float64(len(points))
		for n := len(hull); n >= 2 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], p); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, p)
	}
	edge := 1
	for edge < len(hull)-1 && hull[edge].count < mean {
		edge++
	}
	return slope(hull[edge-1], hull[edge])
}

// countAt is the number of samples measured by time t, which is also the index of the one under way.
func (c *clock) countAt(t time.Time) float64 {
	return (t.Sub(c.epoch).Seconds() - c.origin) / c.period
}

// timeOf is the inverse of countAt.
func (c *clock) timeOf(count int64) time.Time {
	return c.epoch.Add(seconds(c.origin + c.period*float64(count)))
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
