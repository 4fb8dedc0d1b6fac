package pongview

import (
	"cmp"
	"image/color"
	"math"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
)

// The coach has a strip of its own below the court, so that it never hides the ball.
const (
	callY      = 594.0
	callSize   = 52.0
	handsApart = 430.0 // each, from the middle
	restingArm = -1.0  // in place of a clench: this hand has nothing to do
)

// calling reports whether the screen asks for a squeeze that turns the paddle.
func (v *View) calling() bool {
	s := v.session
	return v.flying() && s.Settings.ShowPath && s.Advice.Call == pong.Turn && (!s.Cued() || s.Cue.Phase == pong.Move)
}

// windUp grows from 0 to 1 as a ball nears a paddle that is set to smash it.
func (v *View) windUp() float64 {
	s := v.session
	switch {
	case !v.flying() || !s.Ball.Incoming() || s.Opponent == nil || !s.Opponent.Smash:
		return 0
	case s.Steered || !s.Settings.ShowPath || !s.Advice.Ghost.Covers(s.Ball.Landing()):
		return 0
	}
	return 1 - s.Ball.Remaining()/pong.Length
}

// drawCall tells the player what to do.
func (v *View) drawCall(c *canvas.Canvas) {
	switch s := v.session; {
	case s.Origin() == drivers.Replayed:
		v.drawRecorded(c)
	case s.Cued():
		v.drawCue(c)
	case !s.Settings.ShowPath:
	case s.Advice.Call == pong.Relax:
		v.drawRelax(c)
	case s.Advice.Call == pong.Wait && s.Advice.LetGo:
		say(c, v.tr.Sprintf("Let go for a moment"), v.sinceCall, assets.Cyan)
		drawHands(c, 0, 0, assets.Cyan)
	case s.Advice.Call == pong.Wait:
		const warning = 3.0
		say(c, v.tr.Sprintf("Wait for it…"), v.sinceCall, assets.Cyan)
		drawHands(c, 0, 0, assets.Cyan)
		drawWait(c, s.Advice.In/warning, assets.Cyan)
	default:
		v.drawDemand(c, s.Advice.Call, v.sinceCall)
	}
}

func (v *View) drawRelax(c *canvas.Canvas) {
	s := v.session
	words, colour := v.tr.Sprintf("On course. Relax"), assets.Green
	switch {
	case !s.Ball.Incoming():
		words = v.tr.Sprintf("Relax")
	case !s.Advice.Ghost.Covers(s.Ball.Landing()):
		words, colour = v.tr.Sprintf("Out of reach. Relax"), assets.Muted
	case s.Opponent != nil && s.Opponent.Bluff:
		words = v.tr.Sprintf("A trick ball! Keep still")
	case v.windUp() > 0:
		words = v.tr.Sprintf("Got it! Keep still for the smash")
		drawWait(c, v.windUp(), assets.Amber)
	}
	say(c, words, v.sinceCall, colour)
	drawHands(c, 0, 0, colour)
}

func say(c *canvas.Canvas, words string, age float64, colour color.NRGBA) {
	c.Push(art.Middle, callY, 0, art.Pop(age+0.15))
	c.Text(words, 0, 0, canvas.Style{Size: callSize, Colour: colour, Fit: 2*handsApart - 120})
	c.Pop()
}

func (v *View) drawDemand(c *canvas.Canvas, call pong.Call, age float64) {
	squeeze := art.Pulse(v.clock, 2)
	words, left, right := v.tr.Sprintf("SQUEEZE NOW!"), squeeze, squeeze
	switch call {
	case pong.GoLeft:
		words, right = v.tr.Sprintf("Left hand"), restingArm
		art.Chevron(c, art.Middle-handsApart-80, callY, math.Pi, 28, assets.Pink)
	case pong.GoRight:
		words, left = v.tr.Sprintf("Right hand"), restingArm
		art.Chevron(c, art.Middle+handsApart+80, callY, 0, 28, assets.Pink)
	}
	c.Box(art.Middle-handsApart+60, callY-32, 2*handsApart-120, 64, 32, assets.Pink)
	say(c, words, age, assets.Night)
	drawHands(c, left, right, assets.Pink)
}

// drawRecorded shows the recording's own cue, so that anyone can see whether the paddle follows it.
func (v *View) drawRecorded(c *canvas.Canvas) {
	squeeze := art.Pulse(v.clock, 2)
	words, left, right, colour := v.tr.Sprintf("Squeezing"), squeeze, squeeze, assets.Pink
	switch v.session.Recorded.Hand {
	case "":
		return
	case drivers.Neither:
		words, left, right, colour = v.tr.Sprintf("Resting"), 0, 0, assets.Cyan
	case drivers.Left:
		words, right = v.tr.Sprintf("Left hand"), restingArm
	case drivers.Right:
		words, left = v.tr.Sprintf("Right hand"), restingArm
	}
	say(c, v.tr.Sprintf("In the recording: %s", words), longAgo, colour)
	drawHands(c, left, right, colour)
}

// drawHands shows both hands, each clenched from 0 to 1.
func drawHands(c *canvas.Canvas, left, right float64, colour color.NRGBA) {
	for side, clench := range [2]float64{left, right} {
		outward, shade := float64(2*side-1), colour
		if clench == restingArm {
			shade = assets.Line
		}
		art.Fist(c, art.Middle+handsApart*outward, callY+8, 0.8, -outward, max(0, clench), shade)
	}
}

// drawWait is a bar that shrinks to its middle.
func drawWait(c *canvas.Canvas, share float64, colour color.NRGBA) {
	const full, height, top = 360, 8, callY + 37
	width := full * min(1, share)
	c.Box(art.Middle-full/2, top, full, height, height/2, assets.Line)
	c.Box(art.Middle-width/2, top, width, height, height/2, colour)
}

func (v *View) drawCue(c *canvas.Canvas) {
	s := v.session
	length := s.PhaseSeconds(s.Cue.Phase)
	age := max(0, length-s.Cue.Left)
	switch s.Cue.Phase {
	case pong.Rest:
		say(c, v.tr.Sprintf("Relax"), longAgo, assets.Muted)
	case pong.Prepare:
		say(c, v.tr.Sprintf("Get ready"), age, assets.Cyan)
		drawHands(c, 0, 0, assets.Cyan)
		drawWait(c, s.Cue.Left/length, assets.Cyan)
	case pong.Move:
		switch {
		case !s.Settings.ShowPath:
			say(c, v.tr.Sprintf("Your choice: now!"), age, assets.Pink)
		case s.Advice.Call == pong.Relax:
			say(c, v.tr.Sprintf("Keep still"), age, assets.Green)
			drawHands(c, 0, 0, assets.Green)
		default:
			v.drawDemand(c, s.Advice.Call, age)
		}
		drawWait(c, s.Cue.Left/length, assets.Pink)
	case pong.Feedback:
		say(c, v.answer(), age, assets.Text)
	}
}

func (v *View) answer() string {
	s := v.session
	switch answer := s.Cue.Answer; {
	case answer == 0:
		return v.tr.Sprintf("Could not read that")
	case s.Steered && answer < 0:
		return v.tr.Sprintf("Read: left hand")
	case s.Steered:
		return v.tr.Sprintf("Read: right hand")
	case answer < 0:
		return cmp.Or(s.Settings.StillText, v.tr.Sprintf("Read: no squeeze"))
	}
	return cmp.Or(s.Settings.MoveText, v.tr.Sprintf("Read: a squeeze"))
}
