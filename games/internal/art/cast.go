package art

import (
	"image/color"
	"math"

	"headstart/assets"
	"headstart/games/internal/canvas"
)

// Mood is what a character shows.
type Mood int

// The moods.
const (
	Calm Mood = iota
	Tense
	Gloating
	Soaked
	Pondering
)

// Pose is how a character stands. Characters are about 370 high, with their feet at the origin.
type Pose struct {
	Mood    Mood
	Clock   float64
	Press   float64 // 0 to 1: the hand on its button
	Button  bool    // there is a button to stand by
	Slime   float64 // 0 to 3
	Reading bool    // the cap is being read
	Alarm   float64 // 0 to 1: how near the robot is to flipping
	Shades  float64 // 0 to 1: the robot's sunglasses slide down over its eyes
	Sweat   bool    // the robot is worried
}

// The colours of slime, and of the robot and the plumbing.
var (
	Goo       = color.NRGBA{R: 0x8c, G: 0xf0, B: 0x3c, A: 0xff}
	GooShade  = color.NRGBA{R: 0x4f, G: 0xb8, B: 0x2a, A: 0xff}
	GooShine  = color.NRGBA{R: 0xdc, G: 0xff, B: 0xa8, A: 0xff}
	Steel     = color.NRGBA{R: 0xb4, G: 0xc0, B: 0xdc, A: 0xff}
	DarkSteel = color.NRGBA{R: 0x6b, G: 0x79, B: 0xa3, A: 0xff}

	skin      = color.NRGBA{R: 0xd9, G: 0x9a, B: 0x6c, A: 0xff}
	skinShade = color.NRGBA{R: 0xb8, G: 0x78, B: 0x50, A: 0xff}
	coatShade = color.NRGBA{R: 0xc9, G: 0xd2, B: 0xea, A: 0xff}
)

// hop is how high a character is off the ground.
func (p Pose) hop() float64 {
	if p.Mood == Gloating {
		return 22 * math.Abs(math.Sin(8*p.Clock))
	}
	return 0
}

// blinking shuts the eyes briefly every so many seconds.
func (p Pose) blinking(every float64) bool { return math.Mod(p.Clock, every) < 0.12 }

// hands is where the outer and the inner hand are, with the inner side towards positive x.
func (p Pose) hands() (outer, inner [2]float64) {
	wave := 10 * math.Sin(16*p.Clock)
	outer, inner = [2]float64{-72, -112}, [2]float64{72, -112}
	switch p.Mood {
	case Gloating:
		outer, inner = [2]float64{-108 + wave, -285}, [2]float64{108 - wave, -285}
	case Soaked:
		outer, inner = [2]float64{-112, -165 + wave/2}, [2]float64{112, -165 - wave/2}
	case Pondering:
		outer = [2]float64{-16, -222 + wave/5}
	}
	if p.Button && (p.Mood == Calm || p.Mood == Tense || p.Press > 0) {
		inner = [2]float64{132, -182 + 40*p.Press}
	}
	return outer, inner
}

func arm(c *canvas.Canvas, side float64, hand [2]float64, thickness float64, sleeve, glove color.NRGBA) {
	shoulderX, shoulderY := side*44, -196.0
	elbowX, elbowY := (shoulderX+hand[0])/2+side*22, (shoulderY+hand[1])/2+16
	c.Line(shoulderX, shoulderY, elbowX, elbowY, thickness, sleeve)
	c.Line(elbowX, elbowY, hand[0], hand[1], thickness, sleeve)
	c.Circle(hand[0], hand[1], 16, glove)
}

// slime covers a head of the given half width, whose crown is at the origin.
func slime(c *canvas.Canvas, half float64, p Pose) {
	if p.Slime <= 0 {
		return
	}
	share := p.Slime / 3
	width := half * min(1.12, 0.35*min(1, 4*p.Slime)+0.85*share)
	depth := 12 + 26*share
	for i := range 7 {
		x := width * (float64(i) - 3) / 3.5
		length := (20 + 150*share*share) * (0.25 + 0.75*Scatter(i+3)) * (0.9 + 0.1*math.Sin(3*p.Clock+float64(i)))
		if i >= 2 && i <= 4 {
			length *= 0.4 // the face stays visible
		}
		c.Line(x, depth/2, x, depth+length, 7+9*share, Goo)
		c.Circle(x, depth+length, 5+6*share, Goo)
	}
	c.Ellipse(0, depth/2, width, depth, Goo)
	c.Ellipse(-width/3, 0, width/4, depth/5, GooShine)
}

func shadow(c *canvas.Canvas, p Pose) {
	c.Ellipse(0, 2, 84-p.hop(), 13, canvas.Alpha(assets.Night, 0.55))
	if share := p.Slime / 3; share > 0 {
		c.Ellipse(0, 4, 150*share, 20*share, GooShade)
		c.Ellipse(-6, 2, 132*share, 14*share, Goo)
	}
}
