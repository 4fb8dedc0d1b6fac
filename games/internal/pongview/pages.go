package pongview

import (
	"image/color"
	"strconv"

	"headstart/assets"
	"headstart/drivers"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
)

func (v *View) courtMiddle() float64 { return (courtLeft + v.courtRight()) / 2 }

// drawTitle stays up until the player is ready, so that a volunteer can explain by it.
func (v *View) drawTitle(c *canvas.Canvas) {
	const width = 860
	s, middle := v.session, v.courtMiddle()
	art.Headline(c, "Pong", middle, 195, 112, s.InPhase, assets.Cyan)
	rule := v.tr.Sprintf("Squeeze your hands to turn the paddle round")
	switch {
	case s.Steered:
		rule = v.tr.Sprintf("Left hand: paddle left. Right hand: paddle right")
	case s.Cued():
		rule = v.tr.Sprintf("Squeeze on cue to turn the paddle round")
	}
	c.Text(rule, middle, 305, canvas.Style{Size: 40, Fit: width})
	aside := canvas.Style{Size: 30, Colour: assets.Muted, Fit: width}
	c.Text(v.tr.Sprintf("Hold on until it answers: that takes a few seconds. Then let go"), middle, 358, aside)
	aside.Colour = assets.Violet
	switch {
	case s.Opponent == nil:
	case s.Opponent.Friend:
		c.Text(v.tr.Sprintf("Brain against thumbs! Each smash you stop shrinks your paddle"), middle, 425, aside)
	case s.Steered && !s.Origin().Obeys():
		c.Text(v.tr.Sprintf("A friend can take the robot's paddle: ← → or a gamepad"), middle, 425, aside)
	default:
		c.Text(v.tr.Sprintf("A friend can take the robot's paddle: ↑ ↓ or a gamepad"), middle, 425, aside)
	}
	if s.Ready {
		say(c, v.tr.Sprintf("Sit still for a moment…"), longAgo, assets.Cyan)
		return
	}
	say(c, v.tr.Sprintf("Ready? Press Space"), longAgo, canvas.Mix(assets.Amber, assets.Text, art.Pulse(v.clock, 0.7)))
}

func (v *View) drawCountdown(c *canvas.Canvas) {
	s := v.session
	art.Headline(c, strconv.Itoa(s.Count()), v.courtMiddle(), 300, 190, v.since[pong.Counted], assets.Amber)
	goal := v.tr.Sprintf("Return as many as you can")
	if s.Opponent != nil {
		goal = v.tr.Sprintf("Most goals wins!")
	}
	say(c, goal, s.InPhase, assets.Text)
}

// drawBreak says how the last ball ended.
func (v *View) drawBreak(c *canvas.Canvas) {
	s := v.session
	words, age, colour := v.tr.Sprintf("Missed!"), v.since[pong.Lost], assets.Red
	switch {
	case v.since[pong.Scored] < age:
		words, age, colour = v.tr.Sprintf("GOAL!"), v.since[pong.Scored], assets.Green
	case s.Phase == pong.Practice:
		words, colour = v.tr.Sprintf("Just practice"), assets.Amber
	}
	art.Headline(c, words, v.courtMiddle(), 310, 110, age, colour)
}

func (v *View) drawResult(c *canvas.Canvas) {
	const top = 235.0
	s := v.session
	art.Neurons(c, v.clock, 0, 0, canvas.Width, canvas.Height)
	if s.Opponent == nil {
		art.Headline(c, v.outcome(), art.Middle, 135, 88, s.InPhase, assets.Cyan)
	} else {
		art.Headline(c, v.outcome(), art.Middle-80, 92, 72, s.InPhase, assets.Cyan)
		v.drawLastWord(c)
	}
	v.drawProof(c, 40, top, 654)
	title := v.tr.Sprintf("Today's high scores")
	if v.scores.Record() {
		title = v.tr.Sprintf("Today's best!")
	}
	v.scores.Draw(c, v.tr, title, 710, top, 530)
	c.Text(v.tr.Sprintf("Space: play again     Enter: go on"), art.Middle, 668, canvas.Style{Size: 36, Fit: 1200})
}

func (v *View) outcome() string {
	s := v.session
	goals, conceded := s.Result.Goals, s.Result.Misses
	switch {
	case s.Opponent == nil && s.OutOfTime():
		return v.tr.Sprintf("Time's up")
	case s.Opponent == nil:
		return v.tr.Sprintf("Game over")
	case goals == conceded:
		return v.tr.Sprintf("A draw: %d–%d", goals, conceded)
	case s.Opponent.Friend && goals > conceded:
		return v.tr.Sprintf("The brain wins %d–%d!", goals, conceded)
	case s.Opponent.Friend:
		return v.tr.Sprintf("The thumbs win %d–%d", conceded, goals)
	case goals > conceded:
		return v.tr.Sprintf("You beat the robot %d–%d!", goals, conceded)
	}
	return v.tr.Sprintf("The robot wins %d–%d", conceded, goals)
}

func (v *View) drawLastWord(c *canvas.Canvas) {
	const right, y, size = 1040.0, 180.0, 32.0
	c.Push(1150, 148, 0, 1)
	art.RobotHead(c, v.robot.pose(v.session, v.clock))
	c.Pop()
	width := c.TextWidth(v.robot.remark, size) + 44
	c.Box(right-width, y-30, width, 60, 20, assets.Text)
	c.Polygon(canvas.Path{{right - 4, y - 14}, {right + 26, y - 10}, {right - 4, y + 12}}, assets.Text)
	c.Text(v.robot.remark, right-width/2, y, canvas.Style{Size: size, Colour: assets.Night})
}

// drawProof sets the player's returns beside luck's, ball by ball.
func (v *View) drawProof(c *canvas.Canvas, left, top, width float64) {
	const height, inset = 380, 32
	result, age := v.session.Result, v.session.InPhase
	art.Card(c, left, top, width, height)
	left, width = left+inset, width-2*inset
	line := canvas.Style{Size: 40, Colour: assets.Cyan, Align: canvas.Left, Fit: width}
	c.Text(v.tr.Sprintf("You returned %d of %d.", result.Returns, result.Balls()), left, top+44, line)
	drawBalls(c, left, top+96, width, result.Balls(), float64(result.Returns)*art.Ease(age), assets.Cyan)
	if result.Replays == 0 {
		return
	}
	line.Colour = assets.Muted
	c.Text(v.tr.Sprintf("Luck would have returned %d.", result.LuckyReturns()), left, top+156, line)
	drawBalls(c, left, top+208, width, result.Balls(), float64(result.LuckyReturns())*art.Ease(age-pong.LuckSeconds), assets.Muted)
	finding, reason, colour := v.finding()
	c.Text(finding, left, top+272, canvas.Style{Size: 40, Colour: colour, Align: canvas.Left, Fit: width})
	c.Paragraph(reason, left, top+318, canvas.Style{Size: 24, Align: canvas.Left, Fit: width})
}

func (v *View) finding() (finding, reason string, colour color.NRGBA) {
	switch s := v.session; {
	case s.Result.ReadsBrain && s.Origin() == drivers.Live:
		return v.tr.Sprintf("That was your brain, not luck!"), v.tr.Sprintf("The paddle turned just when you needed it, again and again."),
			assets.Green
	case s.Result.ReadsBrain:
		return v.tr.Sprintf("That was more than luck."), v.tr.Sprintf("But this EEG was not yours: no cap was read."), assets.Green
	case s.Result.Returns > s.Result.LuckyReturns():
		return v.tr.Sprintf("This time it could have been luck."), v.tr.Sprintf("You are ahead, but by too little to be sure. Try again!"),
			assets.Amber
	}
	return v.tr.Sprintf("This time it could have been luck."),
		v.tr.Sprintf("Some brains are hard to hear through a cap. That says nothing about you!"), assets.Amber
}

// drawBalls is a row of balls, of which the first are filled.
func drawBalls(c *canvas.Canvas, left, y, width float64, balls int, filled float64, colour color.NRGBA) {
	const mostShown, widestPitch = 60, 40.0
	shown := min(balls, mostShown)
	pitch := min(widestPitch, width/float64(max(1, shown)))
	for i := range shown {
		x := left + pitch*(float64(i)+0.5)
		if float64(i)+0.5 < filled*float64(shown)/float64(balls) {
			c.Circle(x, y, 0.42*pitch, colour)
		} else {
			c.Ring(x, y, 0.36*pitch, 2.5, assets.Line)
		}
	}
}
