package canvas

import (
	"math"
	"testing"

	"headstart/assets"
)

// ink is the area in pixels that the triangles cover, weighed by their opacity.
func ink(c *Canvas) (total float64) {
	for i := 0; i < len(c.indices); i += 3 {
		p, q, r := c.vertices[c.indices[i]], c.vertices[c.indices[i+1]], c.vertices[c.indices[i+2]]
		area := math.Abs(float64((q.DstX-p.DstX)*(r.DstY-p.DstY)-(r.DstX-p.DstX)*(q.DstY-p.DstY))) / 2
		total += area * float64(p.ColorA+q.ColorA+r.ColorA) / 3
	}
	return total
}

func TestShapesCoverTheirArea(t *testing.T) {
	white := assets.Text
	for name, shape := range map[string]struct {
		draw func(*Canvas)
		area float64
	}{
		"circle":        {func(c *Canvas) { c.Circle(0, 0, 40, white) }, math.Pi * 1600},
		"box":           {func(c *Canvas) { c.Box(0, 0, 100, 40, 99, white) }, 60*40 + math.Pi*400},
		"ring":          {func(c *Canvas) { c.Ring(0, 0, 40, 5, white) }, 2 * math.Pi * 40 * 5},
		"line":          {func(c *Canvas) { c.Line(0, 0, 30, 40, 10, white) }, 500 + math.Pi*25},
		"clockwise":     {func(c *Canvas) { c.Polygon(Path{{0, 0}, {50, 0}, {0, 50}}, white) }, 1250},
		"anticlockwise": {func(c *Canvas) { c.Polygon(Path{{0, 0}, {0, 50}, {50, 0}}, white) }, 1250},
		"faded":         {func(c *Canvas) { c.Fade(0.25); c.Rect(0, 0, 20, 20, white) }, 100},
		"with a NaN":    {func(c *Canvas) { c.Curve(Path{{0, 0}, {1, math.NaN()}, {100, 0}}, 4, white) }, 400},
	} {
		var c Canvas
		c.Begin(3*Width, 2*Height) // the stage doubles, and the frame halves again
		c.Push(100, 100, 0.3, 0.5)
		shape.draw(&c)
		if got := ink(&c); !(math.Abs(got/shape.area-1) < 0.02) {
			t.Errorf("%s covers %.0f pixels, not %.0f", name, got, shape.area)
		}
	}
}
