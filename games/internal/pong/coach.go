package pong

import (
	"math"
	"slices"
	"sort"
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
	LetGo bool    // the wait is for the switch, which must see rest first
	Ghost Paddle  // where the paddle will be as the ball lands, if it doesn't turn
}

// Seconds from a call to the paddle's turn.
const (
	usualLag    = 1.6
	shortestLag = 0.8
	longestLag  = 2.6
	// A turn is timely between these: any sooner it cannot be an answer, and most answers come before the end.
	earliestAnswer = 0.5
	latestAnswer   = 3.0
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

// sawTurn reports whether the turn was timely.
func (c *coach) sawTurn() bool {
	timely := c.calling >= earliestAnswer && c.calling <= latestAnswer
	if c.calling > 0 {
		c.lag += (max(shortestLag, min(longestLag, c.calling)) - c.lag) / 4
	}
	c.calling, c.resting = 0, restAfterTurn
	return timely
}

func (c *coach) advise(g *Game, decided control) Advice {
	c.resting -= decided.seconds
	if g.Break > 0 || !g.Ball.Incoming() {
		c.calling = 0
		return Advice{Ghost: g.Paddle}
	}
	ballSpeed, paddleSpeed := g.speeds()
	o := outlook{paddle: g.Paddle, speed: paddleSpeed, landing: g.Ball.Landing(), seconds: g.Ball.Remaining() / ballSpeed}
	switch {
	case g.setup.replayed:
		return Advice{Ghost: o.ghost()}
	case g.Cued():
		return o.onCue(g)
	case g.Steered:
		return o.steering(g.Advice.Call)
	}
	if c.calling > longestEffort {
		c.resting = breather
	}
	if decided.spent {
		c.resting = max(c.resting, rearming)
	}
	advice := o.switching(c.lag)
	if advice.Call != Relax && c.resting > advice.In {
		advice.Call, advice.In, advice.LetGo = Wait, c.resting, true
	}
	if advice.Call != Turn || slices.Contains(g.Events, Returned) {
		c.calling = 0
	}
	if advice.Call == Turn {
		if c.calling == 0 {
			g.note(Prompted)
		}
		c.calling += decided.seconds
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

// turnedAt is the paddle as the ball lands, if it turns after so many seconds.
func (o outlook) turnedAt(seconds float64) Paddle {
	return o.paddle.after(o.speed * seconds).turned().after(o.speed * (o.seconds - seconds))
}

// turningAt is how far off centre the ball then lands.
func (o outlook) turningAt(seconds float64) float64 { return o.turnedAt(seconds).offCentre(o.landing) }

func (o outlook) switching(lag float64) Advice {
	const tries = 200
	advice := Advice{Ghost: o.ghost()}
	if advice.Ghost.Covers(o.landing) {
		return advice
	}
	// The later the turn, the nearer the paddle ends to its ghost, so the good moments are one stretch.
	moment := func(try int) float64 { return o.seconds * float64(try) / tries }
	fallsShort := func(try int) float64 { // in half paddles; negative when it overshoots
		paddle := o.turnedAt(moment(try))
		return math.Copysign(paddle.offCentre(o.landing), (paddle.At-o.landing)*(advice.Ghost.At-o.landing))
	}
	start := sort.Search(tries, func(try int) bool { return fallsShort(try) >= -1 })
	end := sort.Search(tries, func(try int) bool { return fallsShort(try) > 1 })
	if start >= end {
		return advice
	}
	first, last := moment(start), moment(end-1)
	// A long stretch is entered early, which leaves time for a second try.
	advice.In = min((first+last)/2-lag, first-lag/4)
	if first > 0 && advice.In > 0 {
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
func (o outlook) onCue(g *Game) Advice {
	advice := Advice{Ghost: o.ghost()}
	if g.Cue.Phase == Move && !slices.Contains(g.Events, Prompted) {
		advice.Call = g.Advice.Call
		return advice
	}
	first, every := g.turnChances()
	turn := first < o.seconds && !advice.Ghost.Covers(o.landing) && o.turningAt(first) < advice.Ghost.offCentre(o.landing)
	if turn && first+every < o.seconds {
		turn = o.turningAt(first) <= o.turningAt(first+every)
	}
	switch {
	case g.Steered && turn == (o.paddle.Heading > 0):
		advice.Call = GoLeft
	case g.Steered:
		advice.Call = GoRight
	case turn:
		advice.Call = Turn
	}
	return advice
}
