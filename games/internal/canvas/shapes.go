package canvas

import (
	"image/color"
	"math"
)

// Rect fills an upright rectangle, with hard edges.
func (c *Canvas) Rect(x, y, w, h float64, colour color.NRGBA) {
	c.Gradient(x, y, w, h, colour, colour)
}

// Gradient fills an upright rectangle from one colour at its top to another at its bottom.
func (c *Canvas) Gradient(x, y, w, h float64, top, bottom color.NRGBA) {
	first := len(c.vertices)
	corner := func(x, y float64, colour color.NRGBA) {
		x, y = c.toPixels.Apply(x, y)
		c.vertex(x, y, colour, 1)
	}
	corner(x, y, top)
	corner(x+w, y, top)
	corner(x+w, y+h, bottom)
	corner(x, y+h, bottom)
	c.quad(first, first+1, first+2, first+3)
}

// Box fills a rectangle with rounded corners.
func (c *Canvas) Box(x, y, w, h, radius float64, colour color.NRGBA) {
	if w > 0 && h > 0 {
		c.Polygon(c.boxOutline(x, y, w, h, radius), colour)
	}
}

// Border outlines a rectangle with rounded corners.
func (c *Canvas) Border(x, y, w, h, radius, thickness float64, colour color.NRGBA) {
	c.stroke(c.boxOutline(x, y, w, h, radius), true, thickness, colour)
}

// Circle fills a circle.
func (c *Canvas) Circle(x, y, radius float64, colour color.NRGBA) {
	c.Ellipse(x, y, radius, radius, colour)
}

// Ellipse fills an upright ellipse.
func (c *Canvas) Ellipse(x, y, rx, ry float64, colour color.NRGBA) {
	c.Segment(x, y, rx, ry, 0, 2*math.Pi, colour)
}

// Segment fills what a chord cuts off an ellipse. Angles run clockwise from three o'clock.
func (c *Canvas) Segment(x, y, rx, ry, from, to float64, colour color.NRGBA) {
	if rx > 0 && ry > 0 {
		c.outline = c.appendArc(c.outline[:0], x, y, rx, ry, from, to)
		c.Polygon(c.outline, colour)
	}
}

// Ring outlines a circle.
func (c *Canvas) Ring(x, y, radius, thickness float64, colour color.NRGBA) {
	c.outline = c.appendArc(c.outline[:0], x, y, radius, radius, 0, 2*math.Pi)
	c.stroke(c.outline, true, thickness, colour)
}

// Arc draws part of a circle.
func (c *Canvas) Arc(x, y, radius, from, to, thickness float64, colour color.NRGBA) {
	c.outline = c.appendArc(c.outline[:0], x, y, radius, radius, from, to)
	c.stroke(c.outline, false, thickness, colour)
}

// Line draws a line with round ends.
func (c *Canvas) Line(x0, y0, x1, y1, thickness float64, colour color.NRGBA) {
	side, r := math.Atan2(y1-y0, x1-x0)+math.Pi/2, thickness/2
	c.outline = c.appendArc(c.outline[:0], x0, y0, r, r, side, side+math.Pi)
	c.outline = c.appendArc(c.outline, x1, y1, r, r, side+math.Pi, side+2*math.Pi)
	c.Polygon(c.outline, colour)
}

// Curve draws a line through the points.
func (c *Canvas) Curve(points Path, thickness float64, colour color.NRGBA) {
	c.stroke(points, false, thickness, colour)
}

// Glow draws a light that fades out towards its rim.
func (c *Canvas) Glow(x, y, radius float64, colour color.NRGBA) {
	const spokes = 24
	centre := len(c.vertices)
	x, y = c.toPixels.Apply(x, y)
	radius *= c.scale
	c.vertex(x, y, colour, 1)
	for i := range spokes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / spokes)
		c.vertex(x+cos*radius/2, y+sin*radius/2, colour, 0.3)
		c.vertex(x+cos*radius, y+sin*radius, colour, 0)
		here, next := centre+1+2*i, centre+1+2*((i+1)%spokes)
		c.triangle(centre, here, next)
		c.quad(here, here+1, next+1, next)
	}
}

// Polygon fills a shape whose whole outline can be seen from the mean of its points.
func (c *Canvas) Polygon(points Path, colour color.NRGBA) {
	pixels := c.inPixels(points, true)
	n := len(pixels)
	if n < 3 {
		return
	}
	var x, y, area float64
	for i, p := range pixels {
		next := pixels[(i+1)%n]
		x, y, area = x+p[0], y+p[1], area+p[0]*next[1]-next[0]*p[1]
	}
	centre, outward := len(c.vertices), math.Copysign(0.5, area)
	c.vertex(x/float64(n), y/float64(n), colour, 1)
	for i, p := range pixels {
		nx, ny := mitre(pixels[(i+n-1)%n], p, pixels[(i+1)%n])
		c.vertex(p[0]-nx*outward, p[1]-ny*outward, colour, 1)
		c.vertex(p[0]+nx*outward, p[1]+ny*outward, colour, 0)
		here, next := centre+1+2*i, centre+1+2*((i+1)%n)
		c.triangle(centre, here, next)
		c.quad(here, here+1, next+1, next)
	}
}

func (c *Canvas) stroke(points Path, closed bool, thickness float64, colour color.NRGBA) {
	pixels := c.inPixels(points, closed)
	n := len(pixels)
	if n < 2 {
		return
	}
	first, core := len(c.vertices), max(0, thickness*c.scale-1)/2
	for i, p := range pixels {
		before, after := pixels[max(0, i-1)], pixels[min(n-1, i+1)]
		if closed {
			before, after = pixels[(i+n-1)%n], pixels[(i+1)%n]
		}
		nx, ny := mitre(before, p, after)
		c.vertex(p[0]-nx*(core+1), p[1]-ny*(core+1), colour, 0)
		c.vertex(p[0]-nx*core, p[1]-ny*core, colour, 1)
		c.vertex(p[0]+nx*core, p[1]+ny*core, colour, 1)
		c.vertex(p[0]+nx*(core+1), p[1]+ny*(core+1), colour, 0)
		if closed || i < n-1 {
			here, next := first+4*i, first+4*((i+1)%n)
			for strip := range 3 {
				c.quad(here+strip, here+strip+1, next+strip+1, next+strip)
			}
		}
	}
}

// inPixels transforms points, leaving out those that repeat their neighbour or are not numbers.
func (c *Canvas) inPixels(points Path, closed bool) Path {
	same := func(p, q [2]float64) bool { return math.Abs(p[0]-q[0])+math.Abs(p[1]-q[1]) < 0.01 }
	pixels := c.pixels[:0]
	for _, p := range points {
		p[0], p[1] = c.toPixels.Apply(p[0], p[1])
		if !math.IsNaN(p[0]+p[1]) && (len(pixels) == 0 || !same(p, pixels[len(pixels)-1])) {
			pixels = append(pixels, p)
		}
	}
	c.pixels = pixels
	if last := len(pixels) - 1; closed && last > 0 && same(pixels[0], pixels[last]) {
		return pixels[:last]
	}
	return pixels
}

// mitre is how far a corner moves when both its edges move one pixel sideways.
func mitre(before, corner, after [2]float64) (x, y float64) {
	normal := func(from, to [2]float64) (x, y float64) {
		dx, dy := to[0]-from[0], to[1]-from[1]
		length := max(1e-9, math.Sqrt(dx*dx+dy*dy))
		return dy / length, -dx / length
	}
	ax, ay := normal(before, corner)
	bx, by := normal(corner, after)
	spread := max(0.5, 1+ax*bx+ay*by) // a sharp corner would grow a spike
	return (ax + bx) / spread, (ay + by) / spread
}

func (c *Canvas) boxOutline(x, y, w, h, radius float64) Path {
	r := min(radius, w/2, h/2)
	c.outline = c.outline[:0]
	for i, centre := range [4][2]float64{{x + w - r, y + h - r}, {x + r, y + h - r}, {x + r, y + r}, {x + w - r, y + r}} {
		from := float64(i) * math.Pi / 2
		c.outline = c.appendArc(c.outline, centre[0], centre[1], r, r, from, from+math.Pi/2)
	}
	return c.outline
}

// appendArc uses just enough points to stay within a quarter of a pixel of the true curve.
func (c *Canvas) appendArc(dst Path, x, y, rx, ry, from, to float64) Path {
	steps := max(2, int(math.Ceil(math.Abs(to-from)*math.Sqrt(max(1, rx*c.scale, ry*c.scale)/2))))
	for i := range steps + 1 {
		sin, cos := math.Sincos(from + (to-from)*float64(i)/float64(steps))
		dst = append(dst, [2]float64{x + rx*cos, y + ry*sin})
	}
	return dst
}
