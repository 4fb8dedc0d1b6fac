package pongview

import (
	"fmt"
	"math"
	"strconv"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/pong"
)

// scoreboardY is below the stage's badge.
const scoreboardY = 61.0

func (v *View) drawScoreboard(c *canvas.Canvas) {
	s := v.session
	switch {
	case s.Phase == pong.Title:
		return
	case s.Phase == pong.Practice:
		style := canvas.Style{Size: 36, Colour: assets.Amber, Align: canvas.Left, Fit: 780}
		c.Text(v.tr.Sprintf("Practice ball: this one doesn't count"), courtLeft+10, scoreboardY, style)
		return
	case s.Opponent != nil:
		v.drawGoals(c)
		v.drawClock(c, 385)
	default:
		v.drawLives(c)
		v.drawClock(c, art.Middle)
	}
	score, flash := strconv.Itoa(s.Result.Score), canvas.Mix(assets.Text, assets.Amber, 1.5-v.since[pong.Returned])
	c.Text(score, courtLeft+10, scoreboardY-8, canvas.Style{Size: 50, Align: canvas.Left, Colour: flash})
	if s.Streak > 1 {
		style := canvas.Style{Size: 26, Align: canvas.Left, Colour: assets.Amber}
		c.Text(v.tr.Sprintf("%d in a row", s.Streak), courtLeft+28+c.TextWidth(score, 50), scoreboardY, style)
	}
}

// drawClock shows the time that is left, or without a limit, the cues.
func (v *View) drawClock(c *canvas.Canvas, x float64) {
	const hurrying = 15 // seconds
	s, style := v.session, canvas.Style{Size: 32, Colour: assets.Muted}
	if s.Settings.TimeLimit == 0 {
		c.Text(fmt.Sprintf("%d/%d", s.Cue.Done+1, s.Settings.Trials), x, scoreboardY, style)
		return
	}
	left := int(math.Ceil(s.TimeLeft()))
	if left <= hurrying {
		style.Colour = assets.Amber
	}
	c.Text(fmt.Sprintf("%d:%02d", left/60, left%60), x, scoreboardY, style)
}

func (v *View) drawGoals(c *canvas.Canvas) {
	const apart = 34
	s := v.session
	player, opponent, colour := v.tr.Sprintf("You"), v.tr.Sprintf("Robot"), assets.Pink
	if s.Opponent.Friend {
		player, opponent, colour = v.tr.Sprintf("Brain"), v.tr.Sprintf("Thumbs"), assets.Violet
	}
	c.Text(player, art.Middle-2*apart, scoreboardY, canvas.Style{Size: 30, Colour: assets.Cyan, Align: canvas.Right, Fit: 125})
	art.Headline(c, strconv.Itoa(s.Result.Goals), art.Middle-apart, scoreboardY, 46, v.since[pong.Scored], assets.Cyan)
	c.Text("–", art.Middle, scoreboardY, canvas.Style{Size: 30, Colour: assets.Muted})
	art.Headline(c, strconv.Itoa(s.Result.Misses), art.Middle+apart, scoreboardY, 46, v.since[pong.Lost], colour)
	c.Text(opponent, art.Middle+2*apart, scoreboardY, canvas.Style{Size: 30, Colour: colour, Align: canvas.Left, Fit: 115})
}

func (v *View) drawLives(c *canvas.Canvas) {
	const heartsShown, y = 7, 46
	lives := v.session.Settings.Lives
	left := lives - v.session.Result.Misses
	if lives > heartsShown {
		art.Heart(c, stageRight-32, y, 22, assets.Pink)
		c.Text(strconv.Itoa(left), stageRight-66, y, canvas.Style{Size: 48, Align: canvas.Right})
		return
	}
	for i := range lives {
		x := stageRight - 32 - 54*float64(i)
		if i < left {
			art.Heart(c, x, y, 22, assets.Pink)
		} else {
			art.Heart(c, x, y, 12, assets.Line)
		}
	}
}
