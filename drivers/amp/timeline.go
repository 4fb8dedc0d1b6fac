package amp

import (
	"cmp"
	"math"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	// usualSlack is the sudden lateness from which blocks are either a backlog or what follows a loss.
	usualSlack = 500 * time.Millisecond
	// settleTime is how long late blocks may fail to catch up before the loss is taken as real.
	settleTime = 700 * time.Millisecond
	catchingUp = 20 * time.Millisecond
	// earlyLimit is how far ahead of the clock a counter may jump and still be believed. One that
	// wraps gets less, since its return to 0 looks like a jump.
	earlyLimit, earlyWrapLimit = 2 * time.Second, 300 * time.Millisecond
	// longestGap is the most that is filled in at once. A night's gap would take gigabytes.
	longestGap = time.Minute
)

// timeline gives each block of a device its place in one numbering that lasts through every fault.
// It believes the device's counter as far as the clock bears it out.
type timeline struct {
	clock    *clock
	channels int
	next     int64         // index after the last block placed
	shift    int64         // our index minus the device's
	lastLag  time.Duration // of the last block placed
	doubt    *doubt
	cutAt    int64         // where the latest gap that was cut short began
	cut      time.Duration // the length that it had, until that has been reported
}

// doubt holds blocks back until it is clear how many samples are missing before them.
type doubt struct {
	blocks   []wire.Block
	end      int64
	usualLag time.Duration
	leastLag time.Duration
	improved time.Time
}

// add takes the device's next block and returns those whose place is now known.
func (t *timeline) add(b wire.Block) []drivers.Block {
	var placed []drivers.Block
	if !b.Restart && t.clock.started() && !t.believable(b) {
		b.Restart = true
	}
	if b.Restart || !t.clock.started() {
		placed = t.flush()
		t.shift = t.next - b.First
	}
	if !t.clock.started() {
		return append(placed, t.place(b))
	}
	lag, slack := t.lag(b), cmp.Or(b.Slack, usualSlack)
	if t.doubt == nil {
		if !b.Restart && lag-t.lastLag < slack {
			return append(placed, t.place(b))
		}
		t.doubt = &doubt{leastLag: lag, improved: b.Arrived}
		if t.lastLag > slack { // the device runs slow, and the fit has yet to learn that
			t.doubt.usualLag = t.lastLag
		}
	}
	d := t.doubt
	d.blocks, d.end = append(d.blocks, b), t.end(b)
	if lag < d.leastLag-catchingUp {
		d.improved = b.Arrived
	}
	d.leastLag = min(d.leastLag, lag)
	patience := settleTime
	if d.blocks[0].Restart { // the gap is certain, and waiting can only shorten it
		patience = min(settleTime, d.leastLag)
	}
	if t.missing() == 0 || b.Arrived.Sub(d.improved) > patience {
		placed = append(placed, t.flush()...)
	}
	return placed
}

// believable refuses a counter that runs backwards or leaps into the future.
func (t *timeline) believable(b wire.Block) bool {
	expected := t.next
	if t.doubt != nil {
		expected = t.doubt.end
	}
	first, limit := b.First+t.shift, earlyLimit
	if b.Wrap > 0 {
		limit = earlyWrapLimit
	}
	return first == expected || first > expected && float64(first) < t.clock.countAt(b.Arrived.Add(limit))
}

// missing is the best estimate of the samples lost, uncounted, before the blocks in doubt.
func (t *timeline) missing() int64 {
	d := t.doubt
	delay := d.leastLag - d.usualLag
	samples := delay.Seconds() / t.clock.period
	switch first := d.blocks[0]; {
	case first.Restart:
		return max(1, int64(math.Round(samples))) // at least one, so that the break is marked
	case delay < cmp.Or(first.Slack, usualSlack):
		return 0
	default:
		wrap := max(1, first.Wrap)
		return wrap * int64(math.Round(samples/float64(wrap)))
	}
}

// flush places the blocks in doubt by what is known now.
func (t *timeline) flush() []drivers.Block {
	if t.doubt == nil {
		return nil
	}
	t.shift += t.missing()
	placed := make([]drivers.Block, len(t.doubt.blocks))
	for i, b := range t.doubt.blocks {
		placed[i] = t.place(b)
	}
	t.doubt = nil
	return placed
}

// horizon is the furthest that the next block can be placed.
func (t *timeline) horizon() int64 { return t.next + int64(longestGap.Seconds()/t.clock.nominal) }

// skip moves the clock on by a time that it did not see pass, or back by one that is to be left out.
func (t *timeline) skip(d time.Duration) { t.clock.epoch = t.clock.epoch.Add(-d) }

// cutGap shortens the gap before b to longestGap, and reports whether it was longer.
func (t *timeline) cutGap(b wire.Block) bool {
	first := b.First + t.shift
	excess := first - t.horizon()
	if excess <= 0 {
		return false
	}
	t.cutAt, t.cut = t.next, seconds(float64(first-t.next)*t.clock.period)
	t.shift -= excess
	t.skip(-seconds(float64(excess) * t.clock.period))
	return true
}

func (t *timeline) place(b wire.Block) drivers.Block {
	broken := t.cutGap(b)
	t.next = t.end(b)
	t.clock.observe(t.next, b.Arrived.Add(-b.Transit))
	t.lastLag = t.lag(b)
	placed := b.Block
	placed.First += t.shift
	placed.Events = nil
	if broken {
		placed.Events = []drivers.Event{{Sample: placed.First, Label: drivers.BreakLabel}}
	}
	for _, e := range b.Events {
		e.Sample += t.shift
		if e.Sample >= 0 {
			placed.Events = append(placed.Events, e)
		}
	}
	return placed
}

func (t *timeline) end(b wire.Block) int64 {
	return b.First + t.shift + int64(len(b.Samples)/t.channels)
}

func (t *timeline) lag(b wire.Block) time.Duration {
	return b.Arrived.Add(-b.Transit).Sub(t.clock.timeOf(t.end(b)))
}
