package pong

import (
	"math"
	"slices"

	"headstart/drivers"
)

// Call is what the player had best do.
type Call int

// The calls.
const (
	Relax Call = iota // the paddle will get there, or nothing can be done
	Wait              // a turn is needed, but not yet
	Turn
	GoLeft
	GoRight
)

// Advice bridges the decoder's delay: it calls for a turn that much ahead of time.
// It only ever informs the player, and never moves the paddle.
type Advice struct {
	Call  Call
	In    float64 // seconds until Wait becomes Turn
	Ghost Paddle  // where the paddle will be as the ball lands, if it doesn't turn
}

// Seconds from a call to the paddle's turn.
const (
	usualLag    = 1.6
	shortestLag = 0.8
	longestLag  = 2.6
)

// The switch fires once for each movement, so it must see rest before it can fire again.
const (
	restAfterTurn = 1.6
	longestEffort = 3.5 // after which it is better to let go and try afresh
	breather      = 1.0
	rearming      = 0.1 // a little longer, for as long as the switch is not ready
)

// coach learns how long this player takes to turn the paddle.
type coach struct {
	lag     float64
	calling float64 // how long the call to turn has stood
	resting float64 // how long the player should still keep still
}

func (c *coach) sawTurn() {
	if c.calling > 0 {
		c.lag += (max(shortestLag, min(longestLag, c.calling)) - c.lag) / 4
	}
	c.calling, c.resting = 0, restAfterTurn
}

func (c *coach) advise(m *Match, seconds float64) Advice {
	c.resting -= seconds
	if m.Phase != Rally {
		c.calling = 0
		return Advice{Ghost: m.Paddle}
	}
	ballSpeed, paddleSpeed := m.speeds()
	o := outlook{paddle: m.Paddle, speed: paddleSpeed, landing: m.Ball.Landing(), seconds: m.Ball.Remaining() / ballSpeed}
	switch {
	case m.Origin() == drivers.Replayed: // a recording takes no advice
		return Advice{Ghost: o.ghost()}
	case m.Cued():
		return o.onCue(m)
	case m.Signal.Steered:
		return o.steering(m.Advice.Call)
	}
	if c.calling > longestEffort {
		c.resting = breather
	}
	if m.Signal.spent {
		c.resting = max(c.resting, rearming)
	}
	advice := o.switching(c.lag)
	if advice.Call != Relax && c.resting > advice.In {
		advice.Call, advice.In = Wait, c.resting
	}
	if advice.Call != Turn || slices.Contains(m.Events, Returned) {
		c.calling = 0
	}
	if advice.Call == Turn {
		if c.calling == 0 {
			m.Events = append(m.Events, Prompted)
		}
		c.calling += seconds
	}
	return advice
}

// outlook is the rest of one flight.
type outlook struct {
	paddle         Paddle
	speed, landing float64
	seconds        float64
}

func (o outlook) ghost() Paddle { return o.paddle.after(o.speed * o.seconds) }

// turningAt is how far off centre the ball lands if the paddle turns after so many seconds.
func (o outlook) turningAt(seconds float64) float64 {
	return o.paddle.after(o.speed * seconds).turned().after(o.speed * (o.seconds - seconds)).offCentre(o.landing)
}

func (o outlook) switching(lag float64) Advice {
	const tries = 200
	advice := Advice{Ghost: o.ghost()}
	if advice.Ghost.Covers(o.landing) {
		return advice
	}
	// The later the turn, the nearer the paddle ends to its ghost, so the good moments are one stretch.
	first, last := math.Inf(1), math.Inf(-1)
	for i := range tries {
		if moment := o.seconds * float64(i) / tries; o.turningAt(moment) <= 1 {
			first, last = min(first, moment), moment
		}
	}
	if first > last {
		return advice
	}
	// A long stretch is entered early, which leaves time for a second try.
	if advice.In = min((first+last)/2-lag, first-lag/4); first > 0 && advice.In > 0 {
		advice.Call = Wait
	} else {
		advice.Call, advice.In = Turn, 0
	}
	return advice
}

// steering sticks to its previous call until the paddle is about to overshoot, since nobody can
// follow one that flickers.
func (o outlook) steering(previous Call) Advice {
	const anticipation = 0.8 // seconds
	slack := o.paddle.Size / 8
	if previous == GoRight {
		slack = -slack
	}
	if soon := o.paddle.after(o.speed * min(anticipation, o.seconds)); o.landing > soon.At+slack {
		return Advice{Call: GoRight, Ghost: o.paddle}
	}
	return Advice{Call: GoLeft, Ghost: o.paddle}
}

// onCue calls for a turn in this cycle if no later one would do better. The call stands while
// the player moves.
func (o outlook) onCue(m *Match) Advice {
	advice := Advice{Ghost: o.ghost()}
	if m.Cue.Stage == Move && !slices.Contains(m.Events, Prompted) {
		advice.Call = m.Advice.Call
		return advice
	}
	first, every := m.turnChances()
	turn := first < o.seconds && !advice.Ghost.Covers(o.landing) && o.turningAt(first) < advice.Ghost.offCentre(o.landing)
	if turn && first+every < o.seconds {
		turn = o.turningAt(first) <= o.turningAt(first+every)
	}
	switch {
	case m.Signal.Steered && turn == (o.paddle.Heading > 0):
		advice.Call = GoLeft
	case m.Signal.Steered:
		advice.Call = GoRight
	case turn:
		advice.Call = Turn
	}
	return advice
}
