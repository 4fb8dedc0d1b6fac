package bucketview

import (
	"strconv"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
)

// page is one of those that close a game.
type page int

const (
	scoresPage  page = iota
	findingPage      // where a game ends; the pages after it are the details
	tablePage
	wavesPage
)

// Times on a page, in seconds.
const (
	scoresSeconds = 8.0
	glanceSeconds = 1.0 // before which a press was meant for what came before
)

// The button that opens the details.
const (
	detailsLeft, detailsWidth = 1040.0, 210.0
	detailsTop, detailsHeight = 664.0, 48.0
)

// turnPages stops at the finding. The one button never opens the details, so that a child does not stumble on them.
func (v *View) turnPages(seconds float64, in input.State) {
	v.onPage += seconds
	pressed := in.Press && v.onPage > glanceSeconds
	onDetails := in.Clicked && in.X >= detailsLeft && in.Y >= detailsTop
	switch {
	case v.game.Result.Robot == nil:
	case v.page == findingPage && in.Enter && pressed:
		v.done = true
	case in.Shift < 0:
		v.turnTo(max(scoresPage, v.page-1))
	case v.page == findingPage:
		if in.Shift > 0 || onDetails {
			v.turnTo(tablePage)
		}
	case v.page == wavesPage && (pressed || in.Shift > 0):
		v.turnTo(findingPage)
	case pressed || in.Shift > 0 || v.page == scoresPage && v.onPage > scoresSeconds:
		v.turnTo(v.page + 1)
	}
}

func (v *View) turnTo(p page) { v.page, v.onPage = p, 0 }

func (v *View) drawClosing(c *canvas.Canvas) {
	analysis := v.game.Result.Robot
	hint := v.tr.Sprintf("Space: next")
	switch v.page {
	case scoresPage:
		v.drawStandings(c, v.scores, v.onPage)
		v.drops.Draw(c)
	case findingPage:
		v.drawFinding(c, analysis)
		c.Box(detailsLeft, detailsTop, detailsWidth, detailsHeight, 16, assets.Line)
		c.Text(v.tr.Sprintf("Details"), detailsLeft+detailsWidth/2-14, detailsTop+detailsHeight/2, canvas.Style{Size: 28})
		art.Chevron(c, detailsLeft+detailsWidth-34, detailsTop+detailsHeight/2, 0, 13, assets.Text)
		hint = v.tr.Sprintf("Enter: done")
	case tablePage:
		v.drawTable(c, analysis)
	case wavesPage:
		v.drawWaves(c, analysis.Waves)
	}
	c.Text(hint, art.Middle, 696, canvas.Style{Size: 26, Colour: assets.Muted})
}

func (v *View) drawStandings(c *canvas.Canvas, scores art.Scores, age float64) {
	block := v.game.Score()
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
