package bucketview

import (
	"image/color"
	"math"
	"strconv"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/canvas"
)

func (v *View) drawRound(c *canvas.Canvas) {
	g := v.game
	v.drawLab(c)
	if g.Booth {
		v.drawNotes(c)
	}
	var shake float64
	if age := v.since[bucket.Flipped] - impactAfter; age > 0 && age < 1 {
		shake = 4 * float64(g.Flip.Size()-1) * math.Exp(-7*age) * math.Sin(45*age)
	}
	c.Push(0, shake, 0, 1)
	v.drawRig(c)
	v.drawCast(c)
	v.drops.Draw(c)
	c.Pop()
	v.drawScoreBars(c)
	switch {
	case g.Phase == bucket.Intent:
		v.drawIntent(c)
		return
	case g.Phase >= bucket.Splash && v.since[bucket.Flipped] > impactAfter:
		v.drawSplashWord(c)
		v.drawHunch(c)
	case g.Phase == bucket.Baseline && v.since[bucket.TooSoon] < 1.2:
		art.Headline(c, v.tr.Sprintf("Wait for the slime!"), 300, 200, 48, v.since[bucket.TooSoon], assets.Amber)
	}
	c.Text(v.prompt(), art.Middle, 696, canvas.Style{Size: 28, Fit: 1240})
}

func (v *View) prompt() string {
	g := v.game
	switch {
	case v.Demo:
		return v.tr.Sprintf("A demonstration: nobody is playing")
	case g.Origin().Obeys() && !g.Visitor.Manual():
		return v.tr.Sprintf("The simulated visitor is playing. Press space to take over")
	case g.Phase == bucket.Baseline && v.since[bucket.Voided] < longAgo && v.since[bucket.Voided] < v.since[bucket.Flowed]:
		return v.tr.Sprintf("This round starts again")
	case g.Phase == bucket.Baseline:
		return v.tr.Sprintf("Sit still and watch the bucket")
	case g.Phase == bucket.Flow && g.Origin().Obeys():
		return v.tr.Sprintf("Space flips at once. M lets the simulated brain build up to it")
	case g.Phase == bucket.Flow:
		return v.tr.Sprintf("Press whenever you like")
	case g.Booth && !g.Flip.ByRobot && g.Flip.Size() == 1:
		return v.tr.Sprintf("Dare to wait: more slime, more points")
	}
	return ""
}

func (v *View) drawSplashWord(c *canvas.Canvas) {
	flip, age := v.game.Flip, v.since[bucket.Flipped]-impactAfter
	word := [...]string{v.tr.Sprintf("Plip."), v.tr.Sprintf("Splash!"), v.tr.Sprintf("SPLOOSH!")}[flip.Size()-1]
	towards := math.Copysign(1, v.victimX()-art.Middle)
	c.Push(art.Middle+towards*375, 180, 0.1*towards, 1)
	art.Headline(c, word, 0, 0, 36+13*float64(flip.Size()), age, art.Goo)
	c.Pop()
	colour := assets.Cyan
	if flip.ByRobot {
		colour = assets.Pink
	}
	points := v.tr.Sprintf("+%.1f", flip.Points)
	if v.game.Booth {
		points = "+" + strconv.Itoa(int(flip.Points))
	}
	art.Headline(c, points, art.Middle-towards*290, 215-20*min(1, age), 60, age, colour)
}

// drawHunch tells when the EEG, not the timer, had the robot on edge.
func (v *View) drawHunch(c *canvas.Canvas) {
	const left, top, width, height, likely = 1000.0, 226.0, 268.0, 52.0, 0.5
	if v.game.Flip.Suspicion < likely {
		return
	}
	c.Polygon(canvas.Path{{left + 4, top + 22}, {left + 40, top + height - 2}, {left - 24, top + height + 34}}, assets.Amber)
	c.Box(left, top, width, height, 20, assets.Amber)
	c.Text(v.tr.Sprintf("I saw something!"), left+width/2, top+height/2, canvas.Style{Size: 28, Colour: assets.Night, Fit: width - 24})
}

func (v *View) drawScoreBars(c *canvas.Canvas) {
	block := v.game.Score()
	full := 100.0
	if v.game.Booth {
		const goodShare = 0.6 // of a perfect match
		full = goodShare * bucket.MostPoints * float64(block.Rounds)
	}
	c.Box(-30, -30, canvas.Width+60, 122, 0, assets.Panel)
	c.Rect(0, 90, canvas.Width, 3, assets.Line)
	bar := func(x float64, name string, score float64, colour color.NRGBA) {
		const width = 410
		c.Text(name, x+4, 27, canvas.Style{Size: 32, Colour: colour, Align: canvas.Left, Fit: width - 100})
		c.Text(strconv.Itoa(int(math.Round(score))), x+width-4, 27, canvas.Style{Size: 42, Align: canvas.Right})
		art.Bar(c, x, 54, width, 24, score/full, colour)
	}
	bar(30, art.Name(v.nickname, v.tr.Sprintf("Scientist")), v.shown[0], assets.Cyan)
	bar(840, v.tr.Sprintf("Robot"), v.shown[1], assets.Pink)
	round := block.Played()
	if v.game.Phase <= bucket.Flow {
		round++
	}
	c.Text(v.tr.Sprintf("Round %d of %d", round, block.Rounds), art.Middle, 63, canvas.Style{Size: 30, Colour: assets.Muted, Fit: 360})
}

func (v *View) drawTitle(c *canvas.Canvas) {
	v.drawLab(c)
	c.Push(art.Middle*0.28, 190, 0, 0.72)
	v.drawRig(c)
	v.drawCast(c)
	c.Pop()
	art.Headline(c, "Flip-that-Bucket", art.Middle, 100, 96, v.game.InPhase, art.Goo)
	c.Text(v.tr.Sprintf("Flip the slime over the robot before it flips it over you"), art.Middle, 178, canvas.Style{Size: 36, Fit: 1200})
	advice := v.tr.Sprintf("The longer you dare to wait, the more you score")
	c.Text(advice, art.Middle, 222, canvas.Style{Size: 32, Colour: assets.Muted, Fit: 1200})
	colour := canvas.Mix(assets.Amber, assets.Text, art.Pulse(v.clock, 0.7))
	start := v.tr.Sprintf("Use your right hand: press space, click, or push the button")
	c.Text(start, art.Middle, 696, canvas.Style{Size: 30, Colour: colour, Fit: 1240})
}

// drawIntro announces a block. Validation looks like more training, as it must.
func (v *View) drawIntro(c *canvas.Canvas) {
	g := v.game
	headline, words := v.tr.Sprintf("Warm-up"), v.tr.Sprintf("Press when you think the bucket is full enough.")
	switch g.Block().Name {
	case bucket.Training:
		headline, words = v.tr.Sprintf("Game on!"), v.tr.Sprintf("The robot only has a clock, but it studies your brain waves.")
	case bucket.Validation:
		headline, words = v.tr.Sprintf("A few more"), v.tr.Sprintf("Play just as you did. The robot keeps studying.")
	case bucket.Test:
		headline, words = v.tr.Sprintf("The final!"), v.tr.Sprintf("Now the robot listens to your brain. Can it see your press coming?")
		if g.Booth {
			headline = v.tr.Sprintf("Watch out!")
		}
	}
	v.drawLab(c)
	c.Rect(0, 0, canvas.Width, canvas.Height, canvas.Alpha(assets.Night, 0.6))
	pose := art.Pose{Clock: v.clock, Mood: art.Tense, Reading: g.Block().Name == bucket.Test}
	entrance := 400 * (1 - art.Ease(2.5*g.InPhase))
	art.Scientist(c, 190-entrance, floorY+20, 1.2, pose)
	art.Robot(c, 1090+entrance, floorY+20, 1.2, pose)
	c.Text(v.tr.Sprintf("Part %d of %d", g.Current+1, len(g.Blocks)), art.Middle, 130, canvas.Style{Size: 36, Colour: assets.Muted})
	art.Headline(c, headline, art.Middle, 220, 96, g.InPhase, art.Goo)
	below := c.Paragraph(words, art.Middle, 350, canvas.Style{Size: 42, Fit: 620})
	c.Text(v.tr.Sprintf("Rounds: %d", g.Block().Rounds), art.Middle, below+30, canvas.Style{Size: 36, Colour: assets.Amber})
}

func (v *View) drawThinking(c *canvas.Canvas) {
	g := v.game
	v.drawLab(c)
	c.Rect(0, 0, canvas.Width, canvas.Height, canvas.Alpha(assets.Night, 0.6))
	headline := v.tr.Sprintf("The robot is studying your brain waves")
	if g.Block().Name == bucket.Test {
		headline = v.tr.Sprintf("Did it really read you? Checking…")
	}
	art.Headline(c, headline, art.Middle, 110, 56, g.InPhase, assets.Text)
	art.Brainwave(c, 400, 330, 480, 40, -v.clock, 6, assets.Amber)
	art.Scientist(c, 300, 600, 1, art.Pose{Clock: v.clock, Reading: true})
	art.Robot(c, 980, 600, 1, art.Pose{Clock: v.clock, Mood: art.Pondering, Reading: true, Alarm: art.Pulse(v.clock, 1)})
	progress := 1.0
	if g.Robot.Busy() {
		progress = g.Robot.Progress()
	}
	art.Bar(c, 340, 650, 600, 28, min(progress, g.InPhase/1.8), assets.Pink)
}
