package bucketview

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/robot"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
)

// page is one of those that close a game.
type page int

const (
	scoresPage page = iota
	honestyPage
	wavesPage
	pages
)

// turnPages goes on by itself to the last page, unless the player has taken to turning them.
func (v *View) turnPages(seconds float64, in input.State) {
	const reading = 14.0 // seconds
	v.onPage += seconds
	step := page(in.Shift)
	if in.Press && v.onPage > 0.7 {
		step = 1
	}
	v.browsing = v.browsing || step != 0
	if !v.browsing && v.onPage > reading && v.page < wavesPage {
		step = 1
	}
	if step != 0 {
		v.page, v.onPage = (v.page+step+pages)%pages, 0
	}
}

func (v *View) drawClosing(c *canvas.Canvas) {
	analysis := v.game.Result.Robot
	switch {
	case v.page == scoresPage || analysis == nil:
		v.drawStandings(c, v.scores, v.onPage)
		v.drops.Draw(c)
	case v.page == honestyPage:
		v.drawHonesty(c, analysis)
	default:
		v.drawWaves(c, analysis.Waves)
	}
	c.Text(v.tr.Sprintf("Page %d of %d     Space: next     Esc: leave", v.page+1, pages), art.Middle, 696, canvas.Style{Size: 26, Colour: assets.Muted})
}

func (v *View) drawStandings(c *canvas.Canvas, scores art.Scores, age float64) {
	block := v.game.Block()
	art.Neurons(c, v.clock, 0, 0, canvas.Width, canvas.Height)
	player, opponent := art.Pose{Clock: v.clock}, art.Pose{Clock: v.clock}
	headline, colour := v.tr.Sprintf("A draw!"), assets.Amber
	switch {
	case block.Score > block.RobotScore:
		headline, colour = v.tr.Sprintf("You beat the robot!"), assets.Cyan
		player.Mood, opponent.Mood, opponent.Slime = art.Gloating, art.Soaked, 2.5
	case block.Score < block.RobotScore:
		headline, colour = v.tr.Sprintf("The robot wins!"), assets.Pink
		opponent.Mood, player.Mood, player.Slime = art.Gloating, art.Soaked, 2.5
	}
	if !v.game.Over() {
		headline = v.tr.Sprintf("The final is still to come")
	}
	art.Headline(c, headline, art.Middle, 95, 76, age, colour)
	art.Card(c, 90, 160, 530, 380)
	art.Scientist(c, 225, 515, 0.62, player)
	art.Robot(c, 485, 515, 0.62, opponent)
	c.Text(strconv.Itoa(block.Score), 225, 210, canvas.Style{Size: 72, Colour: assets.Cyan})
	c.Text(strconv.Itoa(block.RobotScore), 485, 210, canvas.Style{Size: 72, Colour: assets.Pink})
	c.Text("–", 355, 210, canvas.Style{Size: 72, Colour: assets.Muted})
	scores.Draw(c, v.tr, v.tr.Sprintf("Today's high scores"), 660, 160, 530)
	art.Tally(c, v.tr, v.today.Scientists, v.today.Robots, 585, v.clock)
}

var timingColours = [4]color.NRGBA{assets.Muted, assets.Violet, assets.Green, art.DarkSteel}

// drawHonesty sets the robot beside two that cannot read a brain.
func (v *View) drawHonesty(c *canvas.Canvas, analysis *robot.Result) {
	const left, column, top, row = 420.0, 205.0, 330.0, 88.0
	headline, colour := v.tr.Sprintf("Did the robot read your brain?"), assets.Amber
	if analysis.ReadsBrain {
		colour = assets.Green
	}
	sentence := analysis.Sentence(v.tr)
	if analysis.ReadsBrain && v.game.Origin() != drivers.Live {
		sentence = v.tr.Sprintf("The signal gave the presses away better than chance.")
	}
	art.Headline(c, headline, art.Middle, 85, 60, v.onPage, assets.Text)
	c.Paragraph(sentence, art.Middle, 160, canvas.Style{Size: 36, Colour: colour, Fit: 1160})
	if analysis.Presses == 0 {
		art.Robot(c, art.Middle, 640, 0.9, art.Pose{Clock: v.clock, Mood: art.Pondering})
		return
	}
	art.Card(c, 30, 240, 1220, 372)
	names := [4]string{v.tr.Sprintf("too early"), v.tr.Sprintf("early"), v.tr.Sprintf("on time"), v.tr.Sprintf("too late")}
	spans := [4]string{v.tr.Sprintf("over 2 s before"), v.tr.Sprintf("1–2 s before"), v.tr.Sprintf("the last second"), v.tr.Sprintf("after your press")}
	for i, name := range names {
		x := left + column*(float64(i)+0.45)
		c.Text(name, x, 274, canvas.Style{Size: 30, Colour: canvas.Mix(timingColours[i], assets.Text, 0.3), Fit: column - 20})
		c.Text(spans[i], x, 305, canvas.Style{Size: 21, Colour: assets.Muted, Fit: column - 20})
	}
	robots := [3]string{v.tr.Sprintf("With your EEG"), v.tr.Sprintf("With only its clock"), v.tr.Sprintf("With time-shifted EEG")}
	for r, timing := range [3]robot.Timing{analysis.Robot, analysis.Timer, analysis.Shifted} {
		y := top + row*float64(r)
		c.Text(robots[r], left-24, y+38, canvas.Style{Size: 32, Align: canvas.Right, Fit: 345})
		for i, share := range [4]float64{timing.TooEarly, timing.Early, timing.OnTime, timing.TooLate} {
			x := left + column*float64(i)
			c.Text(fmt.Sprintf("%.0f %%", 100*share), x+0.45*column, y+26, canvas.Style{Size: 36})
			art.Bar(c, x, y+52, 0.9*column, 16, share*art.Ease(v.onPage), timingColours[i])
		}
	}
	c.Text(v.tr.Sprintf("Tested on %d presses. Luck gives evidence this strong %.1f %% of the time", analysis.Presses, math.Ceil(1000*analysis.P)/10),
		art.Middle, 646, canvas.Style{Size: 28, Fit: 1220})
}
