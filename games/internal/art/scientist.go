package art

import (
	"math"

	"headstart/assets"
	"headstart/games/internal/canvas"
)

// Scientist draws the player, in an EEG cap, turned to the right.
func Scientist(c *canvas.Canvas, x, y, scale float64, p Pose) {
	c.Push(x, y, 0, scale)
	defer c.Pop()
	shadow(c, p)
	c.Push(0, -p.hop(), 0, 1)
	defer c.Pop()
	for _, side := range [2]float64{-1, 1} {
		c.Line(side*20, -80, side*22, -16, 26, canvas.Mix(assets.Line, assets.Violet, 0.35))
		c.Box(side*26-20, -20, 50, 21, 10, assets.Red)
	}
	outer, inner := p.hands()
	c.Polygon(canvas.Path{{-34, -216}, {34, -216}, {52, -200}, {66, -66}, {-66, -66}, {-52, -200}}, assets.Text)
	c.Polygon(canvas.Path{{-22, -216}, {22, -216}, {2, -150}}, assets.Cyan)
	c.Curve(canvas.Path{{-30, -214}, {-26, -180}, {2, -146}, {2, -66}}, 4, coatShade)
	c.Curve(canvas.Path{{30, -214}, {28, -180}, {2, -146}}, 4, coatShade)
	c.Line(-36, -132, -36, -112, 5, assets.Pink)
	c.Line(-27, -128, -27, -112, 5, assets.Amber)
	c.Box(-46, -118, 30, 26, 5, coatShade)
	c.Circle(13, -126, 4, DarkSteel)
	c.Circle(13, -100, 4, DarkSteel)

	tilt := 0.03 * math.Sin(1.3*p.Clock)
	switch p.Mood {
	case Tense:
		tilt -= 0.07
	case Soaked:
		tilt = 0.08 * math.Sin(11*p.Clock)
	case Pondering:
		tilt -= 0.12
	}
	c.Push(0, -272+2*math.Sin(2*p.Clock), tilt, 1)
	ScientistHead(c, p)
	c.Pop()
	arm(c, -1, outer, 23, coatShade, skin)
	arm(c, 1, inner, 23, coatShade, skin)
}

// ScientistHead draws the head alone, about 130 across, around the origin.
func ScientistHead(c *canvas.Canvas, p Pose) {
	for i := range 10 {
		side, row := float64(i%2*2-1), float64(i/2)
		c.Circle(side*(64+9*math.Sin(2.2*row+0.6)), -30+14*row+2*math.Sin(3*p.Clock+row), 19-1.5*row, assets.Violet)
	}
	c.Ellipse(0, 0, 62, 64, skin)
	c.Segment(0, -22, 64, 54, math.Pi, 2*math.Pi, canvas.Mix(assets.Cyan, assets.Line, 0.35))
	c.Line(-60, -23, 60, -23, 9, assets.Cyan)
	for i, at := range [...][2]float64{{-44, -40}, {-15, -40}, {15, -40}, {44, -40}, {-28, -60}, {0, -66}, {28, -60}} {
		colour := assets.Text
		if p.Reading {
			light := Pulse(p.Clock+Scatter(i), 1.3)
			colour = canvas.Mix(assets.Text, assets.Amber, 2*light)
			c.Glow(at[0], at[1], 20, canvas.Alpha(assets.Amber, light))
		}
		c.Circle(at[0], at[1], 6, colour)
	}
	scientistEyes(c, p)
	c.Ellipse(8, 24, 9, 7, skinShade)
	switch p.Mood {
	case Gloating:
		c.Segment(6, 34, 25, 23, 0, math.Pi, assets.Night)
		c.Box(-13, 34, 38, 7, 3, assets.Text)
		c.Ellipse(6, 51, 11, 5, assets.Red)
	case Soaked:
		c.Segment(6, 54, 20, 18, math.Pi, 2*math.Pi, assets.Night)
	case Tense:
		c.Box(-12, 37, 36, 14, 7, assets.Night)
		c.Box(-9, 40, 30, 8, 4, assets.Text)
	case Pondering:
		c.Line(-2, 45, 20, 41, 5, assets.Night)
	default:
		c.Arc(6, 24, 24, 0.7, math.Pi-0.7, 5, assets.Night)
	}
	c.Push(0, -76, 0, 1)
	slime(c, 66, p)
	c.Pop()
}

func scientistEyes(c *canvas.Canvas, p Pose) {
	lookX, lookY := 5.0, 0.0
	switch p.Mood {
	case Tense:
		lookX, lookY = 6, -6
	case Pondering:
		lookX, lookY = -4, -7
	}
	c.Line(-60, 0, 60, 0, 6, assets.Night)
	for i, x := range [2]float64{-19, 29} {
		c.Circle(x, 2, 23, assets.Night)
		c.Circle(x, 2, 18.5, assets.Text)
		switch inward := float64(1 - 2*i); {
		case p.Mood == Gloating:
			c.Arc(x, 8, 10, math.Pi+0.2, 2*math.Pi-0.2, 5, assets.Night)
		case p.Mood == Soaked:
			c.Curve(canvas.Path{{x - 8*inward, -6}, {x + 7*inward, 2}, {x - 8*inward, 10}}, 4.5, assets.Night)
		case p.blinking(3.7):
			c.Line(x-10, 3, x+10, 3, 4, assets.Night)
		default:
			c.Circle(x+lookX, 2+lookY, 8, assets.Night)
			c.Circle(x+lookX+3, lookY-1, 2.5, assets.Text)
		}
	}
}
