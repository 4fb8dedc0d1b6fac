package pongview

import (
	"math"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
)

const (
	courtLeft, courtTop     = 30.0, 88.0
	stageRight, courtBottom = 1250.0, 548.0
	robotsLane              = 160.0 // beside the court, in a match
	ballRadius              = 15.0
	paddleThickness         = 40.0
	behindPaddle            = 16 + paddleThickness + ballRadius
	farWallThickness        = 34.0
)

func (v *View) courtRight() float64 {
	if v.session.Opponent != nil {
		return stageRight - robotsLane
	}
	return stageRight
}

// place puts a point of the court on the stage. A steered paddle lies along the bottom, so that
// the left hand moves it left; otherwise it stands on the left.
func (v *View) place(along, across float64) (x, y float64) {
	const margin = ballRadius + 4
	between := func(from, to, share float64) float64 { return from + (to-from)*share }
	along /= pong.Length
	const behindFarSide = farWallThickness + ballRadius
	right := v.courtRight()
	if v.session.Steered {
		return between(courtLeft+margin, right-margin, across), between(courtBottom-behindPaddle, courtTop+behindFarSide, along)
	}
	return between(courtLeft+behindPaddle, right-behindFarSide, along), between(courtTop+margin, courtBottom-margin, across)
}

// facing pushes a frame at a point of the court, with x towards the far wall and y across.
// It returns the length of the court's height in that frame.
func (v *View) facing(c *canvas.Canvas, along, across float64) (span float64) {
	x, y := v.place(along, across)
	angle := 0.0
	if v.session.Steered {
		angle = -math.Pi / 2
	}
	c.Push(x, y, angle, 1)
	x0, y0 := v.place(0, 0)
	x1, y1 := v.place(0, 1)
	return math.Hypot(x1-x0, y1-y0)
}

func (v *View) drawCourt(c *canvas.Canvas) {
	width, height := v.courtRight()-courtLeft, courtBottom-courtTop
	s := v.session
	c.Box(courtLeft, courtTop, width, height, 20, canvas.Mix(assets.Night, assets.Panel, 0.6))
	art.Neurons(c, v.clock, courtLeft, courtTop, width, height)
	rim := canvas.Mix(assets.Line, assets.Violet, 0.35+math.Exp(-5*v.since[pong.HitSide]))
	rim = canvas.Mix(rim, assets.Red, math.Exp(-2*v.since[pong.Lost]))
	rim = canvas.Mix(rim, assets.Green, math.Exp(-2*v.since[pong.Scored]))
	thickness := 4.0
	if v.calling() { // eyes that follow the ball catch the call too
		rim, thickness = assets.Pink, 6+6*art.Pulse(v.clock, 2)
	}
	c.Border(courtLeft, courtTop, width, height, 20, thickness, rim)
	if s.Opponent == nil {
		v.drawFarWall(c)
	} else {
		v.drawOpponent(c)
	}
	if v.flying() && s.Ball.Incoming() && s.Settings.ShowPath {
		v.drawPath(c)
	}
	v.drawPaddle(c)
	if age := v.since[pong.Returned]; age < 1.6 && s.Phase == pong.Playing {
		v.drawPoints(c, age)
	}
}

// drawFarWall sends a ripple through the wall's blocks from where the ball hit it.
func (v *View) drawFarWall(c *canvas.Canvas) {
	const blocks = 12
	for i := range blocks {
		across := (float64(i) + 0.5) / blocks
		var light float64
		if age := v.since[pong.HitFarSide] - 0.6*math.Abs(across-v.farHit); age > 0 {
			light = math.Exp(-4 * age)
		}
		length := v.facing(c, pong.Length, across) / blocks
		colour := canvas.Mix(canvas.Mix(assets.Violet, assets.Pink, across), assets.Panel, 0.45*(1-light))
		c.Box(ballRadius+6*light, 3-length/2, farWallThickness-14, length-6, 6, canvas.Mix(colour, assets.Text, 0.7*light))
		c.Pop()
	}
}

// drawOpponent is the paddle on the far side, and the robot that works it.
func (v *View) drawOpponent(c *canvas.Canvas) {
	const thickness = farWallThickness - 12
	opponent := v.session.Opponent
	colour, x := assets.Pink, stageRight-robotsLane/2+12
	if opponent.Friend {
		colour = assets.Violet
	}
	feet := courtBottom - 70
	if !opponent.Friend && !v.session.Steered {
		feet = courtTop + 190 + 280*opponent.Paddle.At
		paddleX, paddleY := v.place(pong.Length, opponent.Paddle.At)
		c.Line(paddleX+ballRadius+thickness, paddleY, x-36, feet-66, 9, art.DarkSteel)
	}
	c.Glow(x, feet+8, 50, canvas.Alpha(assets.Pink, 0.25+0.15*art.Pulse(v.clock, 5)))
	art.Robot(c, x, feet, 0.56, v.robot.pose(v.session, v.clock))

	length := max(thickness/2, opponent.Paddle.Size*v.facing(c, pong.Length, opponent.Paddle.At))
	recoil := 8 * math.Exp(-8*v.since[pong.HitFarSide])
	c.Glow(ballRadius+thickness/2, 0, 70, canvas.Alpha(colour, 0.3))
	c.Box(ballRadius+recoil, -length/2, thickness, length, min(thickness, length)/2, colour)
	c.Pop()
}

func (v *View) drawPath(c *canvas.Canvas) {
	s := v.session
	spacing := 0.05 / math.Hypot(1, s.Ball.Slope)
	for flown := s.Ball.End; flown > s.Ball.Flown; flown -= spacing {
		x, y := v.place(s.Ball.At(flown))
		if flown > pong.Length {
			c.Circle(x, y, 4, canvas.Alpha(assets.Amber, 0.75))
		} else {
			c.Circle(x, y, 2.5, canvas.Alpha(assets.Muted, 0.45))
		}
	}
	ghost, colour := s.Advice.Ghost, assets.Muted
	if ghost.Covers(s.Ball.Landing()) {
		colour = assets.Green
	}
	length := ghost.Size * v.facing(c, 0, ghost.At)
	c.Border(-ballRadius-paddleThickness-5, -length/2-5, paddleThickness+10, length+10, 25, 3, canvas.Alpha(colour, 0.8))
	c.Pop()

	x, y := v.place(0, s.Ball.Landing())
	c.Glow(x, y, 50, canvas.Alpha(assets.Amber, 0.4))
	c.Ring(x, y, ballRadius+1+5*art.Pulse(v.clock, 1.2), 5, assets.Amber)
}

func (v *View) drawPaddle(c *canvas.Canvas) {
	s := v.session
	length := s.Paddle.Size * v.facing(c, 0, s.Paddle.At)
	defer c.Pop()
	flash := math.Exp(-3 * v.since[pong.Turned])
	middle := -ballRadius - paddleThickness/2 - 10*math.Exp(-8*v.since[pong.Returned])
	colour := canvas.Mix(assets.Cyan, assets.Pink, flash)
	if s.Signal.Hold != "" {
		colour = canvas.Mix(colour, assets.Muted, 0.7)
	}
	c.Glow(middle, 0, 110, canvas.Alpha(colour, 0.25+0.5*flash))
	if charge := v.windUp(); charge > 0 {
		c.Glow(middle, 0, 80+120*charge, canvas.Alpha(assets.Amber, charge*(0.5+0.25*art.Pulse(v.clock, 3))))
		middle -= 10 * charge
		colour = canvas.Mix(colour, assets.Amber, charge*charge)
	}
	c.Box(middle-paddleThickness/2, -length/2, paddleThickness, length, paddleThickness/2, colour)
	if !s.Steered && !s.Cued() {
		charge := (length - 8) * v.meter
		c.Box(middle-paddleThickness/2+4, -charge/2, paddleThickness-8, charge, paddleThickness/2, assets.Pink)
	}
	if heading := s.Paddle.Heading; math.Abs(heading) > 0.15 {
		way := math.Copysign(1, heading)
		art.Chevron(c, middle, way*(length/2-20+3*math.Sin(8*v.clock)), way*math.Pi/2, 12, assets.Night)
	}
	along, across := s.Ball.At(s.Ball.Flown)
	sin, cos := math.Sincos(math.Atan2(across-s.Paddle.At, along+0.05))
	for _, side := range [2]float64{-12, 12} {
		c.Circle(middle+2, side, 11, assets.Text)
		c.Circle(middle+2+4.5*cos, side+4.5*sin, 5.5, assets.Night)
	}
}

func (v *View) drawBall(c *canvas.Canvas) {
	const tail = 18
	ball := v.session.Ball
	hot := canvas.Mix(assets.Cyan, assets.Amber, float64(v.session.Streak)/5)
	spacing := 0.009 / math.Hypot(1, ball.Slope/2)
	if !ball.Incoming() && v.session.Opponent.Smash {
		hot, spacing = assets.Amber, 0.025
	}
	for i := tail; i > 0; i-- {
		flown, fade := ball.Flown-spacing*float64(i), 1-float64(i)/(tail+1)
		if flown > ball.Start {
			x, y := v.place(ball.At(flown))
			c.Circle(x, y, ballRadius*fade, canvas.Alpha(hot, 0.35*fade))
		}
	}
	x, y := v.place(ball.At(ball.Flown))
	c.Glow(x, y, 64, canvas.Alpha(hot, 0.6))
	c.Circle(x, y, ballRadius, assets.Text)
}

func (v *View) drawPoints(c *canvas.Canvas, age float64) {
	s := v.session
	x, y := v.place(0.25, v.returnedAt)
	c.Push(max(230, min(900, x)), max(190, min(460, y))-30*age, 0, 1)
	c.Fade(4 - 2.5*age)
	art.Headline(c, v.tr.Sprintf("+%d", s.Gained), 0, 0, 64, age, assets.Amber)
	switch {
	case !s.Bonus && s.Opponent != nil && s.Opponent.Smash:
		art.Headline(c, v.tr.Sprintf("Smash!"), 0, 52, 34, age, assets.Green)
	case !s.Bonus:
	case s.Opponent != nil && !s.Steered:
		art.Headline(c, v.tr.Sprintf("Quick brain!"), 0, 52, 34, age, assets.Green)
	default:
		art.Headline(c, v.tr.Sprintf("Bullseye!"), 0, 52, 34, age, assets.Green)
	}
	c.Pop()
}
