package pong

import "math"

// CuePhase is a part of the cued mode's cycle.
type CuePhase int

// The phases. After Feedback comes Rest again.
const (
	Rest CuePhase = iota
	Prepare
	Move
	Feedback
)

// Cue is where the cued mode's cycle stands.
type Cue struct {
	Phase CuePhase
	Left  float64 // seconds
	Since float64 // seconds from the cue to move; negative before it
	Done  int     // whole cycles
	// Answer is above 0 for a movement or the right hand, below for rest or the left hand,
	// and 0 when artefacts held the decoder throughout.
	Answer float64
}

// Frozen reports whether ball and paddle wait for a cue to end.
func (g *Game) Frozen() bool {
	return g.Cued() && g.Settings.PauseDuringCues && (g.Cue.Phase == Prepare || g.Cue.Phase == Move)
}

// PhaseSeconds is how long a phase of the cycle takes.
func (g *Game) PhaseSeconds(phase CuePhase) float64 {
	s := &g.Settings
	return [...]float64{Rest: s.Rest, Prepare: s.Prepare, Move: s.Move, Feedback: s.Feedback}[phase]
}

func (g *Game) runCues(c control) {
	cue, readAt := &g.Cue, c.readAt
	if math.IsNaN(readAt) {
		readAt = g.Settings.Move
	}
	cue.Left -= c.seconds
	cue.Since += c.seconds
	cue.listen(c, readAt)
	for cue.Left <= 0 {
		cue.Phase = (cue.Phase + 1) % (Feedback + 1)
		switch cue.Phase {
		case Rest:
			cue.Done++
		case Prepare:
			cue.Answer, cue.Since = 0, -cue.Left-g.Settings.Prepare
			g.note(Prepared)
		case Move:
			cue.Left += max(0, readAt-g.Settings.Move) // the model's window must fit
			g.note(Prompted)
		case Feedback:
			if g.Steered && cue.Answer*g.Paddle.Heading < 0 || !g.Steered && cue.Answer > 0 {
				g.turn()
			}
		}
		cue.Left += g.PhaseSeconds(cue.Phase)
	}
}

// listen takes the decision that covers the model's window, which ends readAt seconds after the cue.
// If that one is held, as by a blink, one from just before stands in.
func (cue *Cue) listen(c control, readAt float64) {
	const (
		earliest = -0.5
		latest   = 1.0 / 16 // half the time between decisions
	)
	offset := cue.Since - c.age - readAt
	if (cue.Phase == Prepare || cue.Phase == Move) && offset >= earliest && offset <= latest && c.lean != 0 {
		cue.Answer = c.lean
	}
}

// turnChances is the flying time until the next answer can turn the paddle, and between answers.
func (g *Game) turnChances() (first, every float64) {
	flying := func(phase CuePhase, seconds float64) float64 {
		if g.Settings.PauseDuringCues && (phase == Prepare || phase == Move) {
			return 0
		}
		return seconds
	}
	first = flying(g.Cue.Phase, g.Cue.Left)
	for phase := g.Cue.Phase; phase != Move; {
		phase = (phase + 1) % (Feedback + 1)
		first += flying(phase, g.PhaseSeconds(phase))
	}
	for phase := range Feedback + 1 {
		every += flying(phase, g.PhaseSeconds(phase))
	}
	return first, every
}
