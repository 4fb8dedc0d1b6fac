package amp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

// stream is a device's blocks in simulated time.
type stream struct {
	nominal, drift float64 // the true rate is nominal × (1 + drift)
	block          int
	jitter         float64                  // each block is late by up to this many seconds, evenly spread
	delay          func(at float64) float64 // and by this
	offset         float64                  // as in Options
	seed           uint64
}

// worstError runs a stream through the timeline, with an event at a random moment before each
// block's arrival. It returns, in seconds, the largest distance between an event's sample and the
// true one from the given time on, and the samples that were wrongly taken as lost.
func (s stream) worstError(from, to float64) (worst float64, filled int64) {
	random, epoch := rand.New(rand.NewPCG(s.seed, 0)), time.Now()
	line := timeline{clock: newClock(s.nominal), channels: 1}
	rate, samples := s.nominal*(1+s.drift), make([]float64, s.block)
	var arrived float64
	var now int64
	for first := int64(0); arrived < to; first += int64(s.block) {
		measured := float64(first+int64(s.block)) / rate
		next := measured + s.jitter*random.Float64()
		if s.delay != nil {
			next += s.delay(measured)
		}
		next = max(arrived, next)
		if at := arrived + (next-arrived)*random.Float64(); line.clock.started() {
			now = max(now, int64(line.clock.countAt(epoch.Add(seconds(at+s.offset)))))
			if at >= from {
				worst = max(worst, math.Abs(float64(now-int64(at*rate)))/rate)
			}
		}
		arrived = next
		line.add(wire.Block{Block: drivers.Block{First: first, Samples: samples, Arrived: epoch.Add(seconds(arrived))}})
	}
	return worst, line.shift
}

func TestEventsStayOnTheirSampleForAnHour(t *testing.T) {
	for _, c := range []struct {
		stream
		settled float64 // seconds into the stream
	}{
		{stream{nominal: 250, block: 5}, 5}, {stream{nominal: 1000, block: 32}, 5}, {stream{nominal: 500, block: 50}, 5},
		// Single samples queue behind each other, so none is punctual: a constant delay, and a slower start.
		{stream{nominal: 125, block: 1, offset: 0.002}, 30},
	} {
		s := c.stream
		var worst float64
		for _, s.drift = range []float64{-0.001, 0.001} {
			for s.seed = range 2 {
				s.jitter = 0.05
				e, filled := s.worstError(c.settled, 3600)
				worst = max(worst, e)
				if e > 0.010 || filled != 0 {
					t.Errorf("%+v: an event is %.1f ms off, and %d samples were made up", s, 1000*e, filled)
				}
			}
		}
		t.Logf("%g Hz in blocks of %d: at most %.1f ms off", s.nominal, s.block, 1000*worst)
	}
}

func TestClockIgnoresBurstsAndBacklogs(t *testing.T) {
	for name, delay := range map[string]func(float64) float64{
		"half-second bursts":        func(at float64) float64 { return 0.5 - math.Mod(at+0.499, 0.5) },
		"a 5 s backlog each minute": func(at float64) float64 { return max(0, 5-math.Mod(at+30, 60)) },
	} {
		if e, filled := (stream{nominal: 250, drift: 0.001, block: 1, delay: delay}).worstError(20, 600); e > 0.010 || filled != 0 {
			t.Errorf("%s: an event is %.1f ms off, and %d samples were made up", name, 1000*e, filled)
		}
	}
}

// A sender that sleeps between samples, as many scripts do, runs far slower than it says.
func TestClockLearnsAWrongRate(t *testing.T) {
	for _, drift := range []float64{-0.25, -0.06, -0.02, 0.05} {
		t.Run(fmt.Sprint(drift), func(t *testing.T) {
			if e, filled := (stream{nominal: 250, drift: drift, block: 2, jitter: 0.005}).worstError(15, 300); e > 0.012 || filled != 0 {
				t.Errorf("an event is %.1f ms off, and %d samples were made up", 1000*e, filled)
			}
		})
	}
}

func TestClockFollowsALastingStepInTheDelay(t *testing.T) {
	for step, within := range map[float64]int64{0.2: 1000, -0.2: 200} { // samples; only time tells a rise from a backlog
		c, epoch := newClock(100), time.Now()
		for count := range 3000 + within {
			if at := float64(count)/100 + step*float64(count/3000); at >= 30 || count < 3000 {
				c.observe(count, epoch.Add(seconds(at)))
			}
		}
		if got := c.timeOf(4100).Sub(epoch).Seconds(); math.Abs(got-41-step) > 0.002 {
			t.Errorf("after a step of %g s, sample 4100 is due at %.3f s", step, got)
		}
	}
}

// A Cyton's counter returns to 0 when its firmware restarts the stream.
func TestCounterThatLeapsAheadOfTheClockIsNoLongLoss(t *testing.T) {
	line, epoch := timeline{clock: newClock(250), channels: 1}, time.Now()
	for count := range int64(1000) {
		first := count + 200*(count/500)
		line.add(wire.Block{Block: drivers.Block{First: first, Samples: []float64{0}, Arrived: epoch.Add(seconds(float64(count) / 250))}, Wrap: 256})
	}
	if line.next != 1001 {
		t.Errorf("1000 samples and a marked break take up %d", line.next)
	}
}

func TestOffsetMovesNow(t *testing.T) {
	l, err := newLink(sourceOf("C3", 1000), Options{Offset: 2 * time.Second})
	if err != nil {
		t.Fatal(err)
	}
	start := time.Now()
	l.timeline.clock.observe(500, start)
	now := l.Now()
	if latest := 2500 + time.Since(start).Milliseconds(); now < 2500 || now > latest {
		t.Errorf("Now is %d, want 2500 to %d", now, latest)
	}
	if at := l.timeOf(2500); !at.Equal(start) {
		t.Errorf("a marker for sample 2500 is stamped %v from the moment it was made", at.Sub(start))
	}
}
