package bucketview

import (
	"strconv"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/canvas"
)

const optionHeight = 100.0

// option is where a button stands, counting from 1.
func (v *View) option(n int) (x, y, width float64) {
	const gap = 24
	count := float64(v.game.Choice.Options)
	y, width = 330, 130
	if count == 2 {
		width = 240
	}
	if v.game.Phase == bucket.Intent {
		y = 192
	}
	return art.Middle - (count*(width+gap)-gap)/2 + float64(n-1)*(width+gap), y, width
}

// optionAt is the button at a place, or 0.
func (v *View) optionAt(x, y float64) int {
	for n := 1; n <= v.game.Choice.Options; n++ {
		if left, top, width := v.option(n); x >= left && x <= left+width && y >= top && y <= top+optionHeight {
			return n
		}
	}
	return 0
}

func (v *View) drawOptions(c *canvas.Canvas) {
	choice := v.game.Choice
	for n := 1; n <= choice.Options; n++ {
		x, y, width := v.option(n)
		words, style := strconv.Itoa(n), canvas.Style{Size: 56}
		if choice.Options == 2 {
			words = [...]string{v.tr.Sprintf("Yes"), v.tr.Sprintf("No")}[n-1]
		}
		c.Box(x, y, width, optionHeight, 22, assets.Line)
		if n == choice.Lit {
			style.Colour = assets.Night
			c.Box(x, y, width, optionHeight, 22, assets.Cyan)
			c.Border(x-7, y-7, width+14, optionHeight+14, 28, 4, assets.Text)
		}
		c.Text(words, x+width/2, y+optionHeight/2, style)
	}
	hint := v.tr.Sprintf("Type Y or N, click, or press the button when your answer lights up")
	if choice.Options > 2 {
		hint = v.tr.Sprintf("Type 1 to 5, click, or press the button when your answer lights up")
	}
	if v.Demo {
		hint = v.prompt()
	}
	c.Text(hint, art.Middle, 696, canvas.Style{Size: 28, Fit: 1240})
}

func (v *View) drawIntent(c *canvas.Canvas) {
	art.Card(c, 290, 104, 700, 208)
	c.Text(v.tr.Sprintf("Did you want to act?"), art.Middle, 146, canvas.Style{Size: 50, Fit: 660})
	v.drawOptions(c)
}

func (v *View) drawQuestion(c *canvas.Canvas) {
	g := v.game
	v.drawLab(c)
	c.Rect(0, 0, canvas.Width, canvas.Height, canvas.Alpha(assets.Night, 0.6))
	question := [...]string{
		bucket.Fun:           v.tr.Sprintf("How much fun was that?"),
		bucket.FeltFree:      v.tr.Sprintf("Did you feel free to act when you wanted?"),
		bucket.HardToWin:     v.tr.Sprintf("How hard was it to win?"),
		bucket.RobotAccurate: v.tr.Sprintf("How well did the robot predict you?"),
	}[g.Question]
	art.Card(c, 130, 110, 1020, 420)
	c.Text(v.tr.Sprintf("Question %d of %d", g.Question+1, bucket.RobotAccurate+1), art.Middle, 160, canvas.Style{Size: 32, Colour: assets.Muted})
	c.Push(art.Middle, 245, 0, art.Pop(g.InPhase+0.1))
	c.Text(question, 0, 0, canvas.Style{Size: 56, Fit: 960})
	c.Pop()
	v.drawOptions(c)
	if g.Choice.Options > 2 {
		end := canvas.Style{Size: 32, Colour: assets.Muted}
		c.Text(v.tr.Sprintf("not at all"), art.Middle-308, 475, end)
		c.Text(v.tr.Sprintf("very"), art.Middle+308, 475, end)
	}
	art.Scientist(c, 110, floorY+10, 0.7, art.Pose{Clock: v.clock, Mood: art.Pondering})
	art.Robot(c, 1170, floorY+10, 0.7, art.Pose{Clock: v.clock})
}
