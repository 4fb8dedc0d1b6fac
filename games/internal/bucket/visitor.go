package bucket

import (
	"math/rand/v2"

	"headstart/drivers"
	"headstart/games/internal/input"
)

// Times in seconds.
const (
	usualPress    = 4.0 // after the slime starts
	pressSpread   = 1.0
	earliestPress = 1.8
	pressSeconds  = 0.3
	buildUp       = 1.5 // of a readiness potential, and of the feeling of wanting to act
	ponderSeconds = 1.0
	titleSeconds  = 7.0
	handBackAfter = 25.0 // without a key
)

// Visitor is the mind of a simulated player. Its timing is the same whatever its EEG is like.
// Any key takes its place.
type Visitor struct {
	random   *rand.Rand
	keysLeft float64
	planned  bool
	pressAt  int64 // a sample, since the simulated EEG keeps the samples' time
	wanted   bool
}

// Manual reports whether someone has taken over.
func (v *Visitor) Manual() bool { return v.keysLeft > 0 }

// play adds the visitor's doings to the input.
func (v *Visitor) play(g *Game, seconds float64, in input.State) input.State {
	v.keysLeft -= seconds
	if in.Press || in.Move || in.Yes || in.No || in.Digit != 0 || in.Shift != 0 {
		if !v.Manual() {
			v.stop(g)
		}
		v.keysLeft = handBackAfter
	}
	switch {
	case g.Phase == Flow && in.Press:
		v.intend(g, 0) // a key comes without warning, so this press has no readiness potential
	case g.Phase == Flow && in.Move && !v.planned:
		v.intend(g, buildUp)
	}
	switch {
	case g.Phase == Flow:
		left := float64(v.pressAt-g.reading.Now) / g.reading.Rate
		in.Press = v.planned && left <= 0
		v.wanted = v.planned && left < buildUp
	case v.Manual():
	case g.Phase == Title:
		in.Press = g.InPhase >= titleSeconds
	case g.InPhase < ponderSeconds:
	case g.Phase == Intent:
		in.Yes, in.No = v.wanted, !v.wanted
	case g.Phase == Questions:
		in.Digit = 1 + v.random.IntN(g.Choice.Options)
	}
	return in
}

func (v *Visitor) plan(g *Game) {
	v.planned = false
	if g.Origin().Obeys() && !v.Manual() {
		v.intend(g, max(earliestPress, usualPress+pressSpread*v.random.NormFloat64()))
	}
}

func (v *Visitor) intend(g *Game, delay float64) {
	v.planned, v.pressAt = true, g.reading.Now+int64(delay*g.reading.Rate)
	g.brain.Act(drivers.Action{Hand: drivers.Right, Delay: delay, Duration: pressSeconds})
}

func (v *Visitor) stop(g *Game) {
	v.planned = false
	g.brain.Act(drivers.Action{Hand: drivers.Neither})
}
