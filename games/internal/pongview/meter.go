package pongview

import (
	"math"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
	"headstart/model"
)

const meterLeft, meterTop, meterWidth, meterHeight = 290.0, 646.0, 700.0, 34.0

func (v *View) drawMeter(c *canvas.Canvas) {
	signal := &v.session.Signal
	low, high := v.tr.Sprintf("Resting"), v.tr.Sprintf("Turn!")
	switch {
	case v.session.Steered:
		low, high = v.tr.Sprintf("Left hand"), v.tr.Sprintf("Right hand")
		drawBalance(c, signal.Lean)
	case v.session.Cued():
		high = v.tr.Sprintf("Squeezing")
		drawBalance(c, signal.Lean)
	default:
		flash := math.Exp(-3 * v.since[pong.Turned])
		share := max(v.meter, min(1, 2*flash)) // a turn shows as a full bar that drains
		art.Bar(c, meterLeft, meterTop, meterWidth, meterHeight, max(0.001, share), canvas.Mix(assets.Cyan, assets.Pink, share))
	}
	const middle = meterTop + meterHeight/2
	c.Text(low, meterLeft-20, middle, canvas.Style{Size: 28, Colour: assets.Cyan, Align: canvas.Right, Fit: 240})
	c.Text(high, meterLeft+meterWidth+20, middle, canvas.Style{Size: 28, Colour: assets.Pink, Align: canvas.Left, Fit: 240})
	note, style := v.footnote(), canvas.Style{Size: 22, Colour: assets.Muted, Fit: 1220}
	switch v.hold {
	case "":
	case model.Blink: // frequent and soon over, so it leaves the meter in view
		note, style.Size, style.Colour = v.holdReason(), 24, assets.Amber
	default:
		c.Box(meterLeft, meterTop, meterWidth, meterHeight, meterHeight/2, assets.Amber)
		c.Text(v.holdReason(), art.Middle, middle, canvas.Style{Size: 26, Colour: assets.Night, Fit: meterWidth - 30})
	}
	c.Text(note, art.Middle, 701, style)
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
	s := v.session
	simulated := s.Origin() == drivers.Simulated
	switch {
	case v.since[pong.Tuned] < 3:
		return v.sensitivity()
	case v.Demo:
		return v.tr.Sprintf("A demonstration: nobody is playing")
	case s.Origin() == drivers.Replayed:
		return v.tr.Sprintf("A recording moves the paddle. That person never saw this ball")
	case s.Origin() == drivers.Spliced:
		return v.tr.Sprintf("A recorded person plays: each squeeze is one of their real movements")
	case simulated && s.Visitor.Manual() && s.Visitor.Moving():
		return v.tr.Sprintf("The simulated visitor squeezes while you hold the key")
	case simulated && s.Steered:
		return v.tr.Sprintf("Hold ← or → to squeeze the simulated visitor's hands yourself")
	case simulated:
		return v.tr.Sprintf("Hold M to squeeze the simulated visitor's hands yourself")
	case !s.Cued():
		return v.tr.Sprintf("P: pause     + and −: sensitivity")
	}
	return v.tr.Sprintf("P: pause")
}

func (v *View) sensitivity() string {
	sensitivity := v.session.Signal.Sensitivity
	step := int(math.Round(10 * sensitivity))
	if v.session.Steered {
		return v.tr.Sprintf("Sensitivity %d of 10", step)
	}
	return v.tr.Sprintf("Sensitivity %d of 10: about %.1f false turns a minute of rest", step, model.FalseTriggers(sensitivity))
}
