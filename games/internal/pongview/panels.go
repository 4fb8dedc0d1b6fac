package pongview

import (
	"fmt"
	"math"
	"strconv"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
	"headstart/model"
)

func (v *View) drawScoreboard(c *canvas.Canvas) {
	const heartsShown = 7
	m := v.match
	score := strconv.Itoa(m.Result.Score)
	c.Text(score, courtLeft+10, 46, canvas.Style{Size: 64, Align: canvas.Left, Colour: canvas.Mix(assets.Text, assets.Amber, 1.5-v.since[pong.Returned])})
	if m.Streak > 1 {
		c.Text(v.tr.Sprintf("%d in a row", m.Streak), courtLeft+36+c.TextWidth(score, 64), 52, canvas.Style{Size: 32, Align: canvas.Left, Colour: assets.Amber})
	}
	left, clock := int(math.Ceil(m.TimeLeft())), canvas.Style{Size: 36, Colour: assets.Muted}
	if left <= 15 {
		clock.Colour = assets.Amber
	}
	c.Text(fmt.Sprintf("%d:%02d", left/60, left%60), art.Middle, 61, clock)
	if m.Settings.Lives > heartsShown {
		art.Heart(c, courtRight-32, 44, 22, assets.Pink)
		c.Text(strconv.Itoa(m.Lives), courtRight-66, 46, canvas.Style{Size: 48, Align: canvas.Right})
		return
	}
	for i := range m.Settings.Lives {
		if x := courtRight - 32 - 54*float64(i); i < m.Lives {
			art.Heart(c, x, 44, 22, assets.Pink)
		} else {
			art.Heart(c, x, 46, 12, assets.Line)
		}
	}
}

const meterLeft, meterTop, meterWidth, meterHeight = 290.0, 616.0, 700.0, 44.0

func (v *View) drawMeter(c *canvas.Canvas) {
	signal := &v.match.Signal
	low, high := v.tr.Sprintf("Resting"), v.tr.Sprintf("Turn!")
	switch {
	case signal.Steered:
		low, high = v.tr.Sprintf("Left hand"), v.tr.Sprintf("Right hand")
		drawBalance(c, signal.Lean)
	case v.match.Cued():
		high = v.tr.Sprintf("Moving")
		drawBalance(c, signal.Lean)
	default:
		flash := math.Exp(-3 * v.since[pong.Turned])
		share := max(v.meter, min(1, 2*flash)) // a turn shows as a full bar that drains
		art.Bar(c, meterLeft, meterTop, meterWidth, meterHeight, max(0.001, share), canvas.Mix(assets.Cyan, assets.Pink, share))
	}
	const middle = meterTop + meterHeight/2
	c.Text(low, meterLeft-20, middle, canvas.Style{Size: 34, Colour: assets.Cyan, Align: canvas.Right, Fit: 240})
	c.Text(high, meterLeft+meterWidth+20, middle, canvas.Style{Size: 34, Colour: assets.Pink, Align: canvas.Left, Fit: 240})
	note, style := v.footnote(), canvas.Style{Size: 24, Colour: assets.Muted, Fit: 1220}
	switch v.hold {
	case "":
	case model.Blink: // frequent and soon over, so it leaves the meter in view
		note, style.Size, style.Colour = v.holdReason(), 28, assets.Amber
	default:
		c.Box(meterLeft, meterTop, meterWidth, meterHeight, meterHeight/2, assets.Amber)
		c.Text(v.holdReason(), art.Middle, middle, canvas.Style{Size: 28, Colour: assets.Night, Fit: meterWidth - 30})
	}
	c.Text(note, art.Middle, 690, style)
}

func drawBalance(c *canvas.Canvas, lean float64) {
	const radius = meterHeight / 2
	reach := lean * (meterWidth/2 - radius)
	art.Bar(c, meterLeft, meterTop, meterWidth, meterHeight, 0, assets.Line)
	c.Line(art.Middle, meterTop+radius, art.Middle+reach, meterTop+radius, meterHeight, canvas.Mix(assets.Cyan, assets.Pink, 0.5+2*lean))
	c.Line(art.Middle, meterTop-4, art.Middle, meterTop+meterHeight+4, 4, assets.Text)
}

func (v *View) holdReason() string {
	switch v.hold {
	case model.Settling:
		return v.tr.Sprintf("Getting to know your brain: sit still")
	case model.Blink:
		return v.tr.Sprintf("Blink ignored: eyes don't steer")
	case model.Muscle:
		return v.tr.Sprintf("Muscle noise: relax your jaw and neck")
	case model.Pop:
		return v.tr.Sprintf("An electrode jumped: keep your head still")
	}
	return v.tr.Sprintf("The signal dropped out for a moment")
}

// footnote says who is really playing, or which keys there are.
func (v *View) footnote() string {
	m := v.match
	simulated := m.Origin().Obeys()
	switch {
	case v.since[pong.Tuned] < 3:
		return v.tr.Sprintf("Sensitivity %d of 10", int(math.Round(10*m.Signal.Sensitivity)))
	case v.Demo:
		return v.tr.Sprintf("A demonstration: nobody is playing")
	case m.Origin() == drivers.Replayed:
		return v.tr.Sprintf("A recording moves the paddle. That person never saw this ball")
	case simulated && m.Visitor.Manual() && m.Visitor.Moving():
		return v.tr.Sprintf("The simulated visitor moves while you hold the key")
	case simulated && m.Signal.Steered:
		return v.tr.Sprintf("Hold ← or → to move the simulated visitor's hands yourself")
	case simulated:
		return v.tr.Sprintf("Hold M to move the simulated visitor's hands yourself")
	case !m.Cued():
		return v.tr.Sprintf("P: pause     + and −: sensitivity")
	}
	return v.tr.Sprintf("P: pause")
}

func (v *View) drawTitle(c *canvas.Canvas) {
	m := v.match
	if m.Phase == pong.Title {
		art.Headline(c, v.tr.Sprintf("BRAIN PONG"), art.Middle, 230, 128, m.InPhase, assets.Cyan)
	} else {
		art.Headline(c, strconv.Itoa(m.Count()), art.Middle, 230, 170, v.since[pong.Counted], assets.Amber)
	}
	rule := v.tr.Sprintf("Move your hands to turn the paddle round")
	switch {
	case m.Signal.Steered:
		rule = v.tr.Sprintf("Left hand: paddle left. Right hand: paddle right")
	case m.Cued():
		rule = v.tr.Sprintf("Move your hands on cue to turn the paddle round")
	}
	c.Text(rule, art.Middle, 372, canvas.Style{Size: 42, Fit: 1000})
	c.Text(v.tr.Sprintf("Reading your brain takes a second or two, so be early"), art.Middle, 432, canvas.Style{Size: 32, Colour: assets.Muted, Fit: 1000})
}

func (v *View) drawGameOver(c *canvas.Canvas) {
	m := v.match
	art.Neurons(c, v.clock, 0, 0, canvas.Width, canvas.Height)
	headline := v.tr.Sprintf("Game over")
	switch {
	case v.scores.Record():
		headline = v.tr.Sprintf("Today's best!")
	case m.Lives > 0:
		headline = v.tr.Sprintf("Time's up")
	}
	art.Headline(c, headline, art.Middle, 115, 88, m.InPhase, assets.Cyan)
	const left, width, middle = 90.0, 530.0, 355.0
	art.Card(c, left, 200, width, 380)
	c.Text(art.Name(v.nickname, v.tr.Sprintf("Your score")), middle, 242, canvas.Style{Size: 32, Colour: assets.Amber, Fit: width - 40})
	c.Text(strconv.Itoa(int(float64(m.Result.Score)*art.Ease(m.InPhase))), middle, 350, canvas.Style{Size: 150, Fit: width - 40})
	line := canvas.Style{Size: 34, Colour: assets.Muted, Fit: width - 40}
	c.Text(v.tr.Sprintf("Balls returned: %d of %d", m.Result.Returns, m.Result.Returns+m.Result.Misses), middle, 470, line)
	c.Text(v.tr.Sprintf("Longest run: %d", m.Result.Streak), middle, 522, line)
	v.scores.Draw(c, v.tr, v.tr.Sprintf("Today's high scores"), 660, 200, width)
	c.Text(v.tr.Sprintf("Space: play again     Esc: leave"), art.Middle, 648, canvas.Style{Size: 34, Fit: 1200})
}
