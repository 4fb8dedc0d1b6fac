// Package art draws what more than one game shows.
package art

import (
	"image/color"
	"math"

	"headstart/assets"
	"headstart/games/internal/canvas"
)

// Middle is the x of the stage's centre line.
const Middle = canvas.Width / 2

// Pulse swings between 0 and 1, hz times a second.
func Pulse(seconds, hz float64) float64 { return 0.5 - 0.5*math.Cos(2*math.Pi*hz*seconds) }

// Ease goes smoothly from 0 to 1 as progress does, and stays there.
func Ease(progress float64) float64 {
	p := max(0, min(1, progress))
	return p * p * (3 - 2*p)
}

// Pop is the scale of something that appeared so many seconds ago: it overshoots, and settles at 1.
func Pop(seconds float64) float64 {
	if seconds > 0.8 {
		return 1
	}
	return max(0.01, 1-math.Exp(-9*seconds)*math.Cos(14*seconds))
}

// Scatter is a fixed number from 0 to 1 that looks unrelated to its neighbours'.
func Scatter(i int) float64 {
	_, fraction := math.Modf(math.Abs(math.Sin(float64(i+1)*12.9898)) * 43758.5453)
	return fraction
}

// Neurons is a background of cells that pass sparks to each other.
func Neurons(c *canvas.Canvas, seconds, x, y, w, h float64) {
	const columns, rows = 8, 4
	place := func(i int) (float64, float64) {
		return x + w*(float64(i%columns)+0.15+0.7*Scatter(i))/columns + 6*math.Sin(seconds/3+float64(i)),
			y + h*(float64(i/columns)+0.15+0.7*Scatter(i+50))/rows
	}
	faint := canvas.Alpha(assets.Line, 0.4)
	for i := range columns * rows {
		x0, y0 := place(i)
		for _, j := range [2]int{i + 1, i + columns} {
			if j >= columns*rows || j == i+1 && j%columns == 0 || Scatter(i*j) < 0.3 {
				continue
			}
			x1, y1 := place(j)
			c.Curve(canvas.Path{{x0, y0}, {x1, y1}}, 1.5, faint)
			if p := math.Mod(seconds/2+9*Scatter(i+j), 9); p < 1 {
				c.Glow(x0+(x1-x0)*p, y0+(y1-y0)*p, 9, canvas.Alpha(assets.Violet, 0.5))
			}
		}
		c.Circle(x0, y0, 3+3*Scatter(i+9), canvas.Alpha(assets.Line, 0.6))
	}
}

// Headline is large text with a drop shadow, which pops up as its age in seconds starts.
func Headline(c *canvas.Canvas, words string, x, y, size, age float64, colour color.NRGBA) {
	c.Push(x, y, 0, Pop(age))
	c.Text(words, 0, size/16, canvas.Style{Size: size, Colour: canvas.Mix(colour, assets.Night, 0.75), Fit: 1000})
	c.Text(words, 0, 0, canvas.Style{Size: size, Colour: colour, Fit: 1000})
	c.Pop()
}

// Card is a panel to put things on.
func Card(c *canvas.Canvas, x, y, w, h float64) {
	c.Box(x, y, w, h, 22, assets.Panel)
	c.Border(x, y, w, h, 22, 2, assets.Line)
}

// Bar is a gauge that is filled to a share from 0 to 1.
func Bar(c *canvas.Canvas, x, y, w, h, share float64, colour color.NRGBA) {
	c.Box(x, y, w, h, h/2, assets.Line)
	if share > 0 {
		c.Box(x, y, max(h, w*min(1, share)), h, h/2, colour)
	}
}

// Heart is a heart about twice size wide.
func Heart(c *canvas.Canvas, x, y, size float64, colour color.NRGBA) {
	var outline [32][2]float64
	for i := range outline {
		t := 2 * math.Pi * float64(i) / float64(len(outline))
		sin := math.Sin(t)
		outline[i] = [2]float64{x + size*sin*sin*sin, y - size*(13*math.Cos(t)-5*math.Cos(2*t)-2*math.Cos(3*t)-math.Cos(4*t))/16}
	}
	c.Polygon(outline[:], colour)
}

// Chevron is an arrowhead that points right at angle 0.
func Chevron(c *canvas.Canvas, x, y, angle, size float64, colour color.NRGBA) {
	c.Push(x, y, angle, size)
	c.Line(-0.4, -0.8, 0.4, 0, 0.45, colour)
	c.Line(-0.4, 0.8, 0.4, 0, 0.45, colour)
	c.Pop()
}

// Fist is a hand that is open at 0 and clenched at 1. Its thumb is on the side of thumb's sign.
func Fist(c *canvas.Canvas, x, y, scale, thumb, clench float64, colour color.NRGBA) {
	c.Push(x, y, 0, scale)
	c.Box(-14, 14, 28, 26, 5, canvas.Mix(colour, assets.Night, 0.3))
	c.Box(-24, -14, 48, 40, 14, colour)
	for i, length := range [4]float64{24, 32, 35, 30} {
		side := thumb * (float64(i)*12.4 - 18.6)
		c.Line(side, -6, side*(1.25-0.25*clench), -14-length*(1-0.9*clench), 11, colour)
	}
	c.Line(thumb*18, 12, thumb*(40-36*clench), -8+8*clench, 12, canvas.Mix(colour, assets.Night, 0.25*clench))
	c.Pop()
}

// Brainwave is a picture of a rhythm, scrolling along a line that starts at x, y. It is not data.
func Brainwave(c *canvas.Canvas, x, y, width, height, seconds, thickness float64, colour color.NRGBA) {
	var points [48][2]float64
	for i := range points {
		share := float64(i) / float64(len(points)-1)
		t := 18*share + 7*seconds
		points[i] = [2]float64{x + width*share, y + height*math.Sin(t)*(0.65+0.35*math.Sin(0.23*t))}
	}
	c.Curve(points[:], thickness, colour)
}
