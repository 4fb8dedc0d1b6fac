package art

import (
	"math"

	"headstart/assets"
	"headstart/games/internal/canvas"
)

// Robot draws the opponent, turned to the left. Its chest shows what it goes by: a clock, or
// brain waves while it is reading.
func Robot(c *canvas.Canvas, x, y, scale float64, p Pose) {
	c.Push(x, y, 0, scale)
	defer c.Pop()
	shadow(c, p)
	c.Push(0, -p.hop(), 0, 1)
	defer c.Pop()
	c.Box(-18, -90, 36, 56, 4, DarkSteel)
	c.Box(-68, -46, 136, 46, 23, assets.Line)
	for _, wheel := range [3]float64{-44, 0, 44} {
		c.Circle(wheel, -23, 16, DarkSteel)
		c.Circle(wheel, -23, 6, assets.Pink)
	}
	c.Box(-14, -236, 28, 30, 4, DarkSteel)
	c.Box(-62, -214, 124, 140, 24, Steel)
	c.Box(-46, -196, 92, 72, 12, assets.Night)
	robotChest(c, p)
	for i, x := range [3]float64{-28, 0, 28} {
		c.Circle(x, -100, 8, canvas.Mix(DarkSteel, assets.Pink, 2*Pulse(p.Clock-float64(i)/5, 0.8)-0.6))
	}

	tilt := 0.03 * math.Sin(1.7*p.Clock)
	switch p.Mood {
	case Soaked:
		tilt = 0.1 * math.Sin(23*p.Clock) * math.Sin(3*p.Clock)
	case Pondering:
		tilt += 0.12
	}
	c.Push(0, -280+2*math.Sin(2.6*p.Clock), tilt, 1)
	RobotHead(c, p)
	c.Pop()
	outer, inner := p.hands()
	arm(c, 1, [2]float64{-outer[0], outer[1]}, 15, DarkSteel, assets.Pink)
	arm(c, -1, [2]float64{-inner[0], inner[1]}, 15, DarkSteel, assets.Pink)
}

func robotChest(c *canvas.Canvas, p Pose) {
	if !p.Reading {
		sin, cos := math.Sincos(math.Floor(2*p.Clock) * math.Pi / 6)
		c.Ring(0, -160, 25, 4, assets.Pink)
		c.Line(0, -160, 18*sin, -160-18*cos, 4, assets.Text)
		c.Line(0, -160, 10, -156, 4, assets.Text)
		return
	}
	Brainwave(c, -40, -160, 80, 22, p.Clock, 3, assets.Amber)
}

// RobotHead draws the head alone, about 150 across, around the origin.
func RobotHead(c *canvas.Canvas, p Pose) {
	sway, bulb := 7*math.Sin(3*p.Clock), assets.Pink
	if p.Reading {
		bulb = canvas.Mix(assets.Pink, assets.Amber, p.Alarm)
		c.Glow(sway, -96, 34+50*p.Alarm, canvas.Alpha(bulb, 0.9))
	}
	c.Line(0, -50, sway, -92, 6, DarkSteel)
	c.Circle(sway, -96, 11+6*p.Alarm, bulb)
	c.Box(-82, -20, 164, 40, 10, assets.Pink)
	c.Box(-70, -56, 140, 112, 28, Steel)
	c.Box(-58, -38, 110, 78, 20, assets.Night)
	robotFace(c, p)
	robotAirs(c, p)
	c.Push(0, -60, 0, 1)
	slime(c, 70, p)
	c.Pop()
}

// robotAirs draws how sure of itself the robot is.
func robotAirs(c *canvas.Canvas, p Pose) {
	if p.Shades > 0 {
		c.Push(-4, -10-50*(1-p.Shades), 0, 1)
		c.Fade(3 * p.Shades)
		c.Line(-66, -13, 70, -13, 7, assets.Amber)
		for _, left := range [2]float64{-54, 6} {
			c.Box(left, -18, 48, 36, 13, assets.Panel)
			c.Border(left, -18, 48, 36, 13, 5, assets.Amber)
			c.Line(left+13, 6, left+23, -7, 4, assets.Text)
		}
		c.Pop()
	}
	if p.Sweat {
		fallen := math.Mod(p.Clock, 1.2) / 1.2
		drop := canvas.Alpha(assets.Cyan, 2-2*fallen)
		c.Circle(58, -34+50*fallen, 10, drop)
		c.Polygon(canvas.Path{{49, -38 + 50*fallen}, {58, -58 + 50*fallen}, {67, -38 + 50*fallen}}, drop)
	}
}

func robotFace(c *canvas.Canvas, p Pose) {
	for i, x := range [2]float64{-28, 20} {
		switch inward := float64(1 - 2*i); {
		case p.Mood == Gloating:
			c.Curve(canvas.Path{{x - 13, -2}, {x, -18}, {x + 13, -2}}, 7, assets.Pink)
		case p.Mood == Soaked:
			c.Line(x-10, -18, x+10, 2, 6, assets.Amber)
			c.Line(x-10, 2, x+10, -18, 6, assets.Amber)
		case p.Mood == Pondering:
			c.Arc(x, -9, 12, 6*p.Clock*inward, 6*p.Clock*inward+4.5, 6, assets.Pink)
		case p.Mood == Tense:
			x += 3 * math.Sin(2*p.Clock)
			c.Polygon(canvas.Path{{x - 15*inward, -22}, {x + 14*inward, -10}, {x + 14*inward, 3}, {x - 15*inward, 3}}, assets.Pink)
		case p.blinking(4.3):
			c.Line(x-10, -8, x+10, -8, 5, assets.Pink)
		default:
			c.Box(x-11, -24, 22, 30, 10, assets.Pink)
		}
	}
	switch p.Mood {
	case Gloating:
		c.Segment(-4, 12, 26, 14+6*Pulse(p.Clock, 5), 0, math.Pi, assets.Pink)
	case Soaked:
		c.Curve(canvas.Path{{-30, 26}, {-20, 18}, {-10, 26}, {0, 18}, {10, 26}, {20, 18}}, 4, assets.Amber)
	case Tense:
		c.Curve(canvas.Path{{-24, 23}, {4, 24}, {18, 17}}, 5, assets.Pink)
	default:
		c.Line(-20, 23, 12, 23, 5, assets.Pink)
	}
}
