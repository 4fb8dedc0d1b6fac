package bucketview

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/experiment/robot"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
)

const (
	plotLeft, plotWidth  = 130.0, 650.0
	plotsTop, plotsFloor = 170.0, 618.0
)

// curve is one of the player's averages.
type curve struct {
	title, unit string
	values      []float64
	colour      color.NRGBA
}

func (v *View) drawWaves(c *canvas.Canvas, waves *robot.Waves) {
	headline := v.tr.Sprintf("This is your brain, deciding")
	if v.game.Origin() != drivers.Live {
		headline = v.tr.Sprintf("The EEG around the presses")
	}
	art.Headline(c, headline, art.Middle, 78, 56, v.onPage, assets.Text)
	if waves == nil || len(waves.Seconds) < 2 {
		v.drawNoWaves(c, 190)
		return
	}
	c.Text(v.tr.Sprintf("The average of %d presses", waves.Presses), art.Middle, 128, canvas.Style{Size: 28, Colour: assets.Muted})
	curves := slices.DeleteFunc([]curve{
		{v.tr.Sprintf("Readiness potential (%s)", waves.ReadinessChannel), "µV", waves.Readiness, assets.Cyan},
		{v.tr.Sprintf("Motor rhythm (%s)", waves.DesyncChannel), "%", waves.Desync, assets.Pink},
		{v.tr.Sprintf("Muscle (EMG)"), "µV", waves.EMG, assets.Amber},
	}, func(k curve) bool { return len(k.values) != len(waves.Seconds) })
	art.Card(c, 30, 154, 780, 516)
	first, last := waves.Seconds[0], waves.Seconds[len(waves.Seconds)-1]
	xOf := func(seconds float64) float64 { return plotLeft + plotWidth*(seconds-first)/(last-first) }
	for second := math.Ceil(first); second <= last; second++ {
		words, colour := fmt.Sprintf("%+d s", int(second)), assets.Line
		if second == 0 {
			words, colour = v.tr.Sprintf("press"), assets.Text
		}
		c.Rect(xOf(second)-1, plotsTop, 2, plotsFloor-plotsTop+4, canvas.Alpha(colour, 0.6))
		c.Text(words, xOf(second), plotsFloor+24, canvas.Style{Size: 24, Colour: canvas.Mix(colour, assets.Text, 0.6)})
	}
	height := (plotsFloor - plotsTop) / float64(len(curves))
	for i, k := range curves {
		v.drawCurve(c, k, waves.Seconds, xOf, plotsTop+height*float64(i), height)
	}
	v.drawScalp(c, waves.Map)
}

func (v *View) drawCurve(c *canvas.Canvas, k curve, seconds []float64, xOf func(float64) float64, top, height float64) {
	low, high := math.Floor(min(0, slices.Min(k.values))), math.Ceil(max(1, slices.Max(k.values)))
	yOf := func(value float64) float64 { return top + 42 + (height-56)*(high-value)/(high-low) }
	c.Text(k.title, plotLeft+12, top+18, canvas.Style{Size: 27, Colour: k.colour, Align: canvas.Left})
	c.Rect(plotLeft, yOf(0)-1, plotWidth, 2, assets.Line)
	for _, value := range [2]float64{low, high} {
		style := canvas.Style{Size: 20, Colour: assets.Muted, Align: canvas.Right, Fit: 84}
		c.Text(fmt.Sprintf("%d %s", int(value), k.unit), plotLeft-10, yOf(value), style)
	}
	points := make(canvas.Path, int(float64(len(seconds))*art.Ease(v.onPage/2)))
	for i := range points {
		points[i] = [2]float64{xOf(seconds[i]), yOf(k.values[i])}
	}
	c.Curve(points, 4, k.colour)
}

// drawScalp shows a head from above. Each electrode carries its sign, and grows with its change.
func (v *View) drawScalp(c *canvas.Canvas, changes []robot.PowerChange) {
	const x, y, radius = 1040.0, 412.0, 165.0
	art.Card(c, 830, 154, 420, 516)
	c.Text(v.tr.Sprintf("Where the rhythm changed"), x, 186, canvas.Style{Size: 27, Colour: assets.Pink, Fit: 390})
	c.Polygon(canvas.Path{{x - 22, y - radius + 4}, {x, y - radius - 26}, {x + 22, y - radius + 4}}, assets.Muted)
	c.Ellipse(x-radius, y, 14, 30, assets.Muted)
	c.Ellipse(x+radius, y, 14, 30, assets.Muted)
	c.Circle(x, y, radius, assets.Night)
	c.Ring(x, y, radius, 4, assets.Muted)
	largest := 30.0 // so that noise alone looks faint
	for _, change := range changes {
		largest = max(largest, math.Abs(change.Percent))
	}
	for _, change := range changes {
		site, known := caps.Locate(change.Channel)
		if !known {
			continue
		}
		fromTop := min(0.9, math.Acos(max(-1, min(1, site.Z)))/2.1)
		sin, cos := math.Sincos(math.Atan2(site.Y, site.X))
		ex, ey := x+radius*fromTop*cos, y-radius*fromTop*sin
		strength := math.Abs(change.Percent) / largest * art.Ease(v.onPage/2)
		colour, arm := assets.Cyan, 3+5*strength
		if change.Percent > 0 {
			colour = assets.Pink
		}
		c.Glow(ex, ey, 20+45*strength, canvas.Alpha(colour, 0.8*strength))
		c.Circle(ex, ey, 7+9*strength, canvas.Mix(assets.Line, colour, 0.5+strength))
		c.Line(ex-arm, ey, ex+arm, ey, 2.5, assets.Night)
		if change.Percent > 0 {
			c.Line(ex, ey-arm, ex, ey+arm, 2.5, assets.Night)
		}
	}
	c.Text(v.tr.Sprintf("− weaker"), x-20, 608, canvas.Style{Size: 27, Colour: assets.Cyan, Align: canvas.Right})
	c.Text(v.tr.Sprintf("+ stronger"), x+20, 608, canvas.Style{Size: 27, Colour: assets.Pink, Align: canvas.Left})
	scale := v.tr.Sprintf("A full-size dot is a change of %d %%", int(math.Round(largest)))
	c.Text(scale, x, 644, canvas.Style{Size: 21, Colour: assets.Muted, Fit: 390})
}
