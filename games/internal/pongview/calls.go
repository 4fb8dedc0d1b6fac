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

const callY = 300.0

// drawCall tells the player what to do, in the middle of the court, where the eyes can rest.
func (v *View) drawCall(c *canvas.Canvas) {
	m := v.match
	if m.Origin() == drivers.Replayed {
		v.drawRecorded(c)
		return
	}
	if m.Cued() {
		v.drawCue(c)
		return
	}
	if !m.Settings.ShowPath {
		return
	}
	switch m.Advice.Call {
	case pong.Relax:
		if m.Advice.Ghost.Covers(m.Ball.Landing()) {
			v.say(c, v.tr.Sprintf("On course. Relax"), assets.Green)
			drawHands(c, 0, 0, assets.Green)
		} else {
			v.say(c, v.tr.Sprintf("Out of reach"), assets.Muted)
		}
	case pong.Wait:
		const warning = 3.0
		v.say(c, v.tr.Sprintf("Wait for it…"), assets.Cyan)
		drawHands(c, 0, 0, assets.Cyan)
		drawWait(c, m.Advice.In/warning, assets.Cyan)
	default:
		v.drawDemand(c, m.Advice.Call, v.sinceCall)
	}
}

func (v *View) say(c *canvas.Canvas, words string, colour color.NRGBA) {
	art.Headline(c, words, art.Middle, callY, 50, v.sinceCall+0.1, colour)
}

func (v *View) drawDemand(c *canvas.Canvas, call pong.Call, age float64) {
	squeeze := art.Pulse(v.clock, 2)
	words, left, right := v.tr.Sprintf("MOVE NOW!"), squeeze, squeeze
	switch call {
	case pong.GoLeft:
		words, right = v.tr.Sprintf("Left hand"), -1
		art.Chevron(c, art.Middle-150, callY+90, math.Pi, 30, assets.Pink)
	case pong.GoRight:
		words, left = v.tr.Sprintf("Right hand"), -1
		art.Chevron(c, art.Middle+150, callY+90, 0, 30, assets.Pink)
	}
	art.Headline(c, words, art.Middle, callY-10, 76, age+0.1, assets.Pink)
	drawHands(c, left, right, assets.Pink)
}

// drawRecorded shows the recording's own cue, so that anyone can see whether the paddle follows it.
func (v *View) drawRecorded(c *canvas.Canvas) {
	squeeze := art.Pulse(v.clock, 2)
	words, left, right, colour := v.tr.Sprintf("Moving"), squeeze, squeeze, assets.Pink
	switch v.match.Recorded.Hand {
	case "":
		return
	case drivers.Neither:
		words, left, right, colour = v.tr.Sprintf("Resting"), 0, 0, assets.Cyan
	case drivers.Left:
		words, right = v.tr.Sprintf("Left hand"), -1
	case drivers.Right:
		words, left = v.tr.Sprintf("Right hand"), -1
	}
	c.Text(v.tr.Sprintf("The cue in the recording"), art.Middle, callY-56, canvas.Style{Size: 30, Colour: assets.Muted})
	art.Headline(c, words, art.Middle, callY, 56, longAgo, colour)
	drawHands(c, left, right, colour)
}

// drawHands shows both hands, each clenched from 0 to 1, or dimmed when negative.
func drawHands(c *canvas.Canvas, left, right float64, colour color.NRGBA) {
	for side, clench := range [2]float64{left, right} {
		outward, shade := float64(2*side-1), colour
		if clench < 0 {
			shade = assets.Line
		}
		art.Fist(c, art.Middle+55*outward, callY+100, 1, -outward, max(0, clench), shade)
	}
}

// drawWait is a bar that shrinks to its middle.
func drawWait(c *canvas.Canvas, share float64, colour color.NRGBA) {
	const full = 360
	width := full * min(1, share)
	c.Box(art.Middle-full/2, callY+158, full, 14, 7, assets.Line)
	c.Box(art.Middle-width/2, callY+158, width, 14, 7, colour)
}

func (v *View) drawCue(c *canvas.Canvas) {
	m := v.match
	length := m.StageSeconds(m.Cue.Stage)
	age, advised := max(0, length-m.Cue.Left), m.Settings.ShowPath
	say := func(words string, colour color.NRGBA) { art.Headline(c, words, art.Middle, callY, 56, age+0.2, colour) }
	switch m.Cue.Stage {
	case pong.Rest:
		art.Headline(c, v.tr.Sprintf("Relax"), art.Middle, callY, 56, longAgo, assets.Muted)
	case pong.Prepare:
		say(v.tr.Sprintf("Get ready"), assets.Cyan)
		drawHands(c, 0, 0, assets.Cyan)
		drawWait(c, m.Cue.Left/length, assets.Cyan)
	case pong.Move:
		switch {
		case !advised:
			say(v.tr.Sprintf("Your choice: now!"), assets.Pink)
		case m.Advice.Call == pong.Relax:
			say(v.tr.Sprintf("Keep still"), assets.Green)
			drawHands(c, 0, 0, assets.Green)
		default:
			v.drawDemand(c, m.Advice.Call, age)
		}
		drawWait(c, m.Cue.Left/length, assets.Pink)
	case pong.Feedback:
		say(v.answer(), assets.Text)
	}
}

func (v *View) answer() string {
	m := v.match
	switch answer := m.Cue.Answer; {
	case answer == 0:
		return v.tr.Sprintf("Could not read that")
	case m.Signal.Steered && answer < 0:
		return v.tr.Sprintf("Read: left hand")
	case m.Signal.Steered:
		return v.tr.Sprintf("Read: right hand")
	case answer < 0:
		return cmp.Or(m.Settings.StillText, v.tr.Sprintf("Read: no movement"))
	}
	return cmp.Or(m.Settings.MoveText, v.tr.Sprintf("Read: movement"))
}
