package pong

import (
	"math"

	"headstart/experiment/store"
)

const (
	replays      = 99 // with the game itself, p comes in steps of 0.01
	significance = 0.05
	// leastEdge is by how many returns a game must beat luck as well, so that the verdict never
	// contradicts the counts beside it.
	leastEdge = 2
	// replayStep is in seconds. Frames are merged up to it, which is how often the decoder decides.
	replayStep = 1.0 / 8
)

// control is what the decoder did to the game during some seconds.
type control struct {
	seconds float64
	fired   bool
	spent   bool    // the switch cannot fire yet
	push    float64 // on a steered paddle
	lean    float64 // the latest decision, from -1 to 1; 0 when held
	age     float64 // of that decision, in seconds
	readAt  float64 // where the model's window ends, in seconds after a cue; NaN if unknown
}

// history is the controls of one game.
type history []control

func (h history) with(c control) history {
	if len(h) == 0 || h[len(h)-1].seconds >= replayStep {
		return append(h, c)
	}
	last := &h[len(h)-1]
	c.seconds += last.seconds
	c.fired = c.fired || last.fired
	*last = c
	return h
}

// judge plays a game again and again by the same rules and with the same decisions, shifted round in
// time. That keeps how often the decoder fired, and breaks any link with what the screen asked for.
// The games are ranked by their time off course, which says more than their returns: a late turn
// saves a ball as well as a prompt one does, but a prompt one is far less likely to be luck.
func judge(played *Game, controls history) store.PongResult {
	result := played.Result
	if result.Balls() == 0 {
		return result
	}
	rounding := replayStep * float64(result.Balls())
	asGood, returns := 1, 0 // the game itself is one of the shifts
	for i := 1; i <= replays; i++ {
		shifted := replay(played.setup, controls, i*len(controls)/(replays+1), result.Balls())
		returns += shifted.Result.Returns
		if shifted.offCourse <= played.offCourse+rounding {
			asGood++
		}
	}
	const thousandths = 1000
	result.Replays = replays
	result.Luck = math.Round(thousandths*float64(returns)/float64(replays*result.Balls())) / thousandths
	result.P = float64(asGood) / (replays + 1)
	result.ReadsBrain = result.P <= significance && result.Returns >= result.LuckyReturns()+leastEdge
	return result
}

// replay plays so many balls, however long they take, starting at one of the controls.
func replay(s setup, controls history, first, balls int) *Game {
	s.settings.Lives, s.settings.TimeLimit, s.settings.Trials = 0, 0, 0
	g := newGame(s)
	for i := first; g.Result.Balls() < balls; i++ {
		g.Events = g.Events[:0]
		g.step(controls[i%len(controls)], 0)
	}
	return &g
}
