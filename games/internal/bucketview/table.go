package bucketview

import (
	"fmt"
	"image/color"
	"math"

	"headstart/assets"
	"headstart/experiment/robot"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
)

var timingColours = [4]color.NRGBA{assets.Muted, assets.Violet, assets.Green, art.DarkSteel}

// drawTable sets the robot beside two that cannot read a brain.
func (v *View) drawTable(c *canvas.Canvas, analysis *robot.Result) {
	const left, column, top, row = 420.0, 205.0, 330.0, 88.0
	art.Headline(c, v.tr.Sprintf("Did the robot read your brain?"), art.Middle, 85, 60, v.onPage, assets.Text)
	odds := v.tr.Sprintf("Tested on %d presses. Luck gives evidence this strong %.1f %% of the time",
		analysis.Presses, math.Ceil(1000*analysis.P)/10)
	c.Text(odds, art.Middle, 155, canvas.Style{Size: 30, Colour: findingColour(analysis), Fit: 1220})
	if analysis.Timer == (robot.Timing{}) {
		art.Robot(c, art.Middle, 640, 0.9, art.Pose{Clock: v.clock, Mood: art.Pondering})
		return
	}
	c.Text(v.tr.Sprintf("When the robot would have flipped, in the rounds that it left to its clock"),
		art.Middle, 214, canvas.Style{Size: 28, Colour: assets.Muted, Fit: 1220})
	art.Card(c, 30, 240, 1220, 372)
	names := [4]string{v.tr.Sprintf("too early"), v.tr.Sprintf("early"), v.tr.Sprintf("on time"), v.tr.Sprintf("too late")}
	spans := [4]string{
		v.tr.Sprintf("over 2 s before"), v.tr.Sprintf("1–2 s before"), v.tr.Sprintf("the last second"), v.tr.Sprintf("after your press"),
	}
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
}
