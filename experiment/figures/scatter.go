package figures

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
)

// Dot is one trial in a Cloud.
type Dot struct {
	X, Y  float64
	Class int    // gives it its shape, and without a Group its colour
	Group string // such as its subject: gives it its colour, and is written among its dots
}

// Cloud describes trials as dots on a plane.
type Cloud struct {
	Title, XLabel, YLabel string
	Classes               []string
	Dots                  []Dot
	Guides                []Guide
	Reach                 float64 // the axes run at least this far either side of zero
}

// Scatter draws a cloud.
func Scatter(language assets.Language, cloud Cloud) Figure {
	cloud.Dots = slices.DeleteFunc(slices.Clone(cloud.Dots), func(d Dot) bool { return !finite(d.X + d.Y) })
	if len(cloud.Dots) == 0 {
		return nothingToShow(language, cloud.Title)
	}
	return Figure{Title: cloud.Title, paint: func(c draw.Canvas) {
		p := newPlot(language.Printer(), cloud.XLabel, cloud.YLabel)
		p.Add(newCloudPlotter(cloud))
		for _, guide := range cloud.Guides {
			p.Add(guideLine(guide))
		}
		p.Draw(cloud.drawKey(c, language))
	}}
}

func classGlyph(class int, ink color.Color) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.PlusGlyph{}, draw.TriangleGlyph{}, draw.SquareGlyph{},
	}
	style := draw.GlyphStyle{Color: ink, Radius: 3.4, Shape: shapes[class%len(shapes)]}
	if class == 0 {
		style.Radius = 2 // a disc fills more of its radius than the other shapes
	}
	return style
}

func (cloud Cloud) drawKey(c draw.Canvas, language assets.Language) draw.Canvas {
	style := aligned(textStyle(12, assets.Text), draw.XLeft, draw.YCenter)
	at := vg.Point{X: c.Min.X + 5, Y: c.Max.Y - 6}
	for class, name := range cloud.Classes {
		ink := seriesStyle(class).Color
		if cloud.Dots[0].Group != "" {
			ink = assets.Text
		}
		name = ClassName(language, name)
		c.DrawGlyph(classGlyph(class, ink), at)
		c.FillText(style, at.Add(vg.Point{X: 9}), name)
		at.X += style.Width(name) + 28
	}
	c.Max.Y -= 18
	return c
}

type cloudPlotter struct {
	Cloud
	groups []string
}

func newCloudPlotter(cloud Cloud) cloudPlotter {
	p := cloudPlotter{Cloud: cloud}
	for _, dot := range cloud.Dots {
		if dot.Group != "" && !slices.Contains(p.groups, dot.Group) {
			p.groups = append(p.groups, dot.Group)
		}
	}
	return p
}

func (p cloudPlotter) Len() int                { return len(p.Dots) }
func (p cloudPlotter) XY(i int) (x, y float64) { return p.Dots[i].X, p.Dots[i].Y }

func (p cloudPlotter) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = plotter.XYRange(p)
	dx, dy := (xmax-xmin)/20, (ymax-ymin)/20
	return min(xmin-dx, -p.Reach), max(xmax+dx, p.Reach), min(ymin-dy, -p.Reach), max(ymax+dy, p.Reach)
}

// groupInk steps round the colour circle by the golden angle, so any number of groups stay apart.
func groupInk(group int) color.NRGBA {
	hue := 3.4 + 2.39996*float64(group)
	level := func(third float64) uint8 { return uint8(175 + 80*math.Cos(hue-third*2*math.Pi/3)) }
	return color.NRGBA{R: level(0), G: level(1), B: level(2), A: 0xff}
}

func (p cloudPlotter) Plot(c draw.Canvas, axes *plot.Plot) {
	toX, toY := axes.Transforms(&c)
	xs, ys := make([][]vg.Length, len(p.groups)), make([][]vg.Length, len(p.groups))
	for _, dot := range p.Dots {
		at, ink := vg.Point{X: toX(dot.X), Y: toY(dot.Y)}, seriesStyle(dot.Class).Color
		if group := slices.Index(p.groups, dot.Group); group >= 0 {
			xs[group] = append(xs[group], at.X)
			ys[group] = append(ys[group], at.Y)
			ink = groupInk(group)
		}
		c.DrawGlyph(classGlyph(dot.Class, ink), at)
	}
	var labels []label
	for group, name := range p.groups {
		slices.Sort(xs[group])
		slices.Sort(ys[group])
		at := vg.Point{X: xs[group][len(xs[group])/2], Y: ys[group][len(ys[group])/2] + 12}
		labels = append(labels, label{name, at, boldStyle(10, groupInk(group))})
	}
	drawLabels(c, labels)
}
