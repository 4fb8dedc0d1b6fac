package bucketview

import (
	"image/color"
	"math"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/canvas"
)

const (
	floorY     = 660.0
	scientistX = 385.0
	robotX     = canvas.Width - scientistX
	castScale  = 0.92
	crownY     = floorY - 345*castScale
	nozzleY    = 128.0
	pivotY     = 262.0
	bucketRim  = pivotY - 58
)

func (v *View) victimX() float64 {
	if v.game.Flip.ByRobot {
		return scientistX
	}
	return robotX
}

// drawLab is the room, with its shelves of bubbling flasks.
func (v *View) drawLab(c *canvas.Canvas) {
	const skirting = floorY - 56
	c.Gradient(0, 0, canvas.Width, skirting, assets.Night, canvas.Mix(assets.Panel, assets.Line, 0.45))
	for x := 40.0; x < canvas.Width; x += 100 {
		c.Gradient(x, 100, 2, skirting-100, canvas.Alpha(assets.Night, 0), canvas.Alpha(assets.Night, 0.4))
	}
	c.Gradient(0, skirting, canvas.Width, canvas.Height-skirting, assets.Line, assets.Panel)
	c.Rect(0, skirting-4, canvas.Width, 6, assets.Night)
	potions := [...]color.NRGBA{assets.Cyan, assets.Pink, assets.Amber, assets.Violet, art.Goo}
	for shelf, at := range [4][2]float64{{20, 340}, {20, 490}, {1070, 340}, {1070, 490}} {
		if v.game.Booth && v.game.Phase >= bucket.Baseline && v.game.Phase <= bucket.Breather && at[0] > art.Middle {
			continue // the robot's notes hang there
		}
		c.Box(at[0], at[1], 190, 10, 4, art.DarkSteel)
		for i := range 3 {
			n := 3*shelf + i
			c.Push(at[0]+35+60*float64(i), at[1], 0, 0.8+0.3*art.Scatter(n))
			v.drawFlask(c, n, canvas.Mix(potions[n%len(potions)], assets.Panel, 0.35))
			c.Pop()
		}
	}
}

func (v *View) drawFlask(c *canvas.Canvas, n int, potion color.NRGBA) {
	glass := canvas.Mix(assets.Line, art.Steel, 0.25)
	c.Box(-7, -72, 14, 40, 3, glass)
	if n%2 == 0 {
		c.Polygon(canvas.Path{{-7, -48}, {7, -48}, {26, 0}, {-26, 0}}, glass)
		c.Polygon(canvas.Path{{-12, -26}, {12, -26}, {21, -3}, {-21, -3}}, potion)
	} else {
		c.Circle(0, -24, 24, glass)
		c.Segment(0, -24, 20, 20, -0.2, math.Pi+0.2, potion)
	}
	rise := math.Mod(v.clock/3+art.Scatter(n), 1)
	c.Circle(4*math.Sin(9*rise), -40-60*rise, 4, canvas.Alpha(potion, 1-rise))
}

// drawRig is the pipe, the stand, the buttons and the bucket, whose level stays hidden.
func (v *View) drawRig(c *canvas.Canvas) {
	c.Box(art.Middle-9, pivotY, 18, floorY-pivotY-20, 4, art.DarkSteel)
	c.Box(art.Middle-48, floorY-34, 96, 22, 10, art.DarkSteel)
	for side, colour := range [2]color.NRGBA{assets.Cyan, assets.Pink} {
		x := art.Middle + float64(2*side-1)*(art.Middle-scientistX-132*castScale)
		c.Curve(canvas.Path{{x, floorY - 8}, {(x + art.Middle) / 2, floorY - 4}, {art.Middle, floorY - 20}}, 5, colour)
		c.Box(x-10, floorY-110, 20, 110, 3, art.DarkSteel)
		c.Box(x-30, floorY-12, 60, 14, 6, art.DarkSteel)
		c.Segment(x, floorY-116, 26, 24-14*v.pressing(side == 1), math.Pi, 2*math.Pi, colour)
		c.Box(x-36, floorY-118, 72, 20, 6, art.Steel)
	}
	if v.game.Phase == bucket.Flow || v.game.Phase == bucket.Title {
		v.drawStream(c)
	}
	c.Box(art.Middle-22, 84, 44, nozzleY-90, 4, art.DarkSteel)
	c.Box(art.Middle-32, nozzleY-16, 64, 18, 6, art.Steel)
	v.drawBucket(c)
}

func (v *View) drawStream(c *canvas.Canvas) {
	var stream, shine [14][2]float64
	reach := (pivotY - nozzleY) * min(1, 5*v.game.InPhase)
	for i := range stream {
		share := float64(i) / float64(len(stream)-1)
		x, y := art.Middle+4*share*math.Sin(9*share-11*v.clock), nozzleY+reach*share
		stream[i], shine[i] = [2]float64{x, y}, [2]float64{x - 6, y}
	}
	c.Glow(art.Middle, bucketRim-20, 130, canvas.Alpha(art.Goo, 0.35))
	c.Curve(stream[:], 26, art.Goo)
	for i := range 3 {
		fall := math.Mod(1.7*v.clock+float64(i)/3, 1)
		c.Ellipse(art.Middle+3*math.Sin(float64(5*i)), nozzleY+reach*fall*fall, 17, 20, art.Goo)
	}
	c.Curve(shine[:], 4, art.GooShine)
}

// tip is 0 for an upright bucket and 1 for one that pours.
func (v *View) tip() float64 {
	age := v.since[bucket.Flipped]
	return art.Ease(age/0.16) - art.Ease((age-0.85)/0.45)
}

func (v *View) drawBucket(c *canvas.Canvas) {
	towards := math.Copysign(1, v.victimX()-art.Middle)
	v.drawPour(c, towards)
	angle := 1.75 * towards * v.tip()
	if v.game.Phase == bucket.Flow {
		angle += 0.025 * math.Sin(9*v.clock)
	}
	c.Push(art.Middle, pivotY, angle, 1)
	c.Polygon(canvas.Path{{-72, -58}, {72, -58}, {54, 66}, {-54, 66}}, assets.Amber)
	c.Polygon(canvas.Path{{44, -58}, {72, -58}, {54, 66}, {34, 66}}, canvas.Mix(assets.Amber, assets.Red, 0.35))
	c.Line(-54, -36, -43, 40, 7, canvas.Mix(assets.Amber, assets.Text, 0.6))
	c.Line(-74, -58, 74, -58, 15, art.Steel)
	c.Line(-53, 66, 53, 66, 10, art.Steel)
	c.Text("?", 0, 6, canvas.Style{Size: 84, Colour: assets.Night})
	c.Pop()
}

// drawPour is the arc of slime from the bucket to the loser's head.
func (v *View) drawPour(c *canvas.Canvas, towards float64) {
	const blobs = 26
	age, size := v.since[bucket.Flipped], float64(v.game.Flip.Size())
	head, tail := min(1, (age-0.08)/(impactAfter-0.08)), max(0, (age-0.2-0.17*size)/0.25)
	for layer, colour := range [2]color.NRGBA{art.Goo, art.GooShine} {
		for i := range blobs {
			share := float64(i) / (blobs - 1)
			if share < tail || share > head {
				continue
			}
			fromX := art.Middle + 50*towards
			x, y := fromX+(v.victimX()-fromX)*share*(1.35-0.35*share), pivotY+10+(crownY-pivotY)*share-190*share*(1-share)
			radius := (3 + 8*size) * (1 + 0.18*math.Sin(13*share-25*age))
			if layer == 1 {
				y, radius = y-radius/2, radius/5
			}
			c.Circle(x, y, radius, colour)
		}
	}
}

// pressing is how far the robot's or the player's button is down.
func (v *View) pressing(robot bool) float64 {
	if age := v.since[bucket.Flipped]; v.game.Flip.ByRobot == robot && age < impactAfter {
		return 1
	}
	if !robot && v.since[bucket.TooSoon] < 0.15 {
		return 1
	}
	return 0
}

func (v *View) pose(robot bool) art.Pose {
	g := v.game
	p := art.Pose{Clock: v.clock, Button: true, Press: v.pressing(robot), Reading: g.Block().Name == bucket.Test, Alarm: v.alarm}
	age := v.since[bucket.Flipped]
	switch {
	case g.Phase == bucket.Flow || g.Phase == bucket.Splash && age < impactAfter:
		p.Mood = art.Tense
	case g.Phase < bucket.Splash:
	case g.Flip.ByRobot == robot:
		p.Mood = art.Gloating
	default:
		p.Mood, p.Slime = art.Soaked, float64(g.Flip.Size())*art.Ease((age-impactAfter)/0.35+0.1)
		if g.Phase == bucket.Breather {
			p.Slime *= 1 - art.Ease(4*(g.InPhase/bucket.BreatherSeconds-0.75))
		}
	}
	return p
}

func (v *View) drawCast(c *canvas.Canvas) {
	art.Scientist(c, scientistX, floorY, castScale, v.pose(false))
	art.Robot(c, robotX, floorY, castScale, v.pose(true))
}
