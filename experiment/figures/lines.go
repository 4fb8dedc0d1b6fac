package figures

import (
	"math"
	"slices"

	"golang.org/x/text/message"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
)

// Series is one line of a Chart. Points that are not finite are left out.
type Series struct {
	Name      string // for the legend; optional
	X, Y      []float64
	Low, High []float64 // an interval around Y; optional
	Dots      bool      // whether each point gets a mark
}

// Guide is a labelled reference line across a Chart, such as chance level or the time of the cue.
type Guide struct {
	Label    string
	At       float64
	Vertical bool // At is on the x axis, not the y axis
}

// Chart describes lines over a common x axis.
type Chart struct {
	Title, XLabel, YLabel string
	Series                []Series
	Guides                []Guide
	YMin, YMax            float64 // the y axis covers at least this range, unless they are equal
}

// Lines draws a chart: kappa over the time in a trial, say, or a readiness potential.
func Lines(language assets.Language, chart Chart) Figure {
	if !chart.hasData() {
		return nothingToShow(language, chart.Title)
	}
	return Figure{Title: chart.Title, paint: func(c draw.Canvas) {
		chart.plot(language.Printer()).Draw(drawLegend(c, chart.Series))
	}}
}

func (chart Chart) hasData() bool {
	return slices.ContainsFunc(chart.Series, func(s Series) bool { return len(finitePoints(s.X, s.Y)) > 0 })
}

// countsOnX tells whether every x is a whole number, so that ticks between them would mean nothing.
func (chart Chart) countsOnX() bool {
	fraction := func(x float64) bool { return x != math.Trunc(x) }
	return !slices.ContainsFunc(chart.Series, func(s Series) bool { return slices.ContainsFunc(s.X, fraction) })
}

func (chart Chart) plot(tr *message.Printer) *plot.Plot {
	p := newPlot(tr, chart.XLabel, chart.YLabel)
	p.X.Tick.Marker = roundTicks(tr, chart.countsOnX())
	for i, series := range chart.Series {
		addSeries(p, series, seriesStyle(i))
	}
	for _, guide := range chart.Guides {
		if finite(guide.At) {
			p.Add(guideLine(guide))
		}
	}
	if chart.YMin < chart.YMax {
		p.Y.Min, p.Y.Max = min(p.Y.Min, chart.YMin), max(p.Y.Max, chart.YMax)
	} else {
		margin := (p.Y.Max - p.Y.Min) / 16
		p.Y.Min, p.Y.Max = p.Y.Min-margin, p.Y.Max+margin
	}
	return p
}

func addSeries(p *plot.Plot, series Series, style draw.LineStyle) {
	low, high := finitePoints(series.X, series.Low), finitePoints(series.X, series.High)
	if len(low) > 0 && len(high) > 0 {
		slices.Reverse(high)
		band := &plotter.Polygon{XYs: []plotter.XYs{append(low, high...)}, Color: translucent(style.Color, 0x38)}
		band.LineStyle.Color = translucent(style.Color, 0)
		p.Add(band)
	}
	points := finitePoints(series.X, series.Y)
	if len(points) == 0 {
		return
	}
	p.Add(&plotter.Line{XYs: points, LineStyle: style})
	if series.Dots || len(points) == 1 {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: style.Color, Radius: 3, Shape: draw.CircleGlyph{}}})
	}
}

func finitePoints(x, y []float64) plotter.XYs {
	var points plotter.XYs
	for i := range min(len(x), len(y)) {
		if finite(x[i]) && finite(y[i]) {
			points = append(points, plotter.XY{X: x[i], Y: y[i]})
		}
	}
	return points
}

// drawLegend names the series in rows above the plot, where they cover no data, and returns the room left.
func drawLegend(c draw.Canvas, all []Series) draw.Canvas {
	const sample, rowHeight = 24, 18
	style := aligned(textStyle(12, assets.Text), draw.XLeft, draw.YCenter)
	x := c.Max.X // the first name starts a row
	for i, series := range all {
		if series.Name == "" {
			continue
		}
		width := sample + 5 + style.Width(series.Name)
		if x+width > c.Max.X {
			if c.Size().Y < smallest {
				break
			}
			x, c.Max.Y = c.Min.X, c.Max.Y-rowHeight
		}
		y := c.Max.Y + rowHeight - 6
		c.StrokeLine2(seriesStyle(i), x, y, x+sample, y)
		c.FillText(style, vg.Point{X: x + sample + 5, Y: y}, series.Name)
		x += width + 16
	}
	return c
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten, written the language's way.
func roundTicks(tr *message.Printer, whole bool) plot.Ticker {
	return plot.TickerFunc(func(low, high float64) []plot.Tick {
		const most = 6
		power := math.Floor(math.Log10((high - low) / most))
		step := math.Pow(10, power)
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > most {
				step *= factor
			}
		}
		if whole {
			step = max(step, 1)
		}
		var ticks []plot.Tick
		first := math.Ceil(low/step - 1e-9)
		for i := range most + 1 {
			value := (first + float64(i)) * step
			if value <= high+step*1e-9 {
				label := decimal(tr, value, int(max(-power, 0)))
				ticks = append(ticks, plot.Tick{Value: min(max(value, low), high), Label: label})
			}
		}
		return ticks
	})
}

type guideLine Guide

func (g guideLine) DataRange() (xmin, xmax, ymin, ymax float64) {
	if g.Vertical {
		return g.At, g.At, math.Inf(1), math.Inf(-1)
	}
	return math.Inf(1), math.Inf(-1), g.At, g.At
}

func (g guideLine) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	line := draw.LineStyle{Color: assets.Muted, Width: 1, Dashes: []vg.Length{4, 4}}
	style := textStyle(12, assets.Text)
	if !g.Vertical {
		y := toY(g.At)
		c.StrokeLine2(line, c.Min.X, y, c.Max.X, y)
		c.FillText(aligned(style, draw.XRight, draw.YBottom), vg.Point{X: c.Max.X - 3, Y: y + 1}, g.Label)
		return
	}
	x := toX(g.At)
	c.StrokeLine2(line, x, c.Min.Y, x, c.Max.Y)
	if x+4+style.Width(g.Label) > c.Max.X {
		x -= style.Width(g.Label) + 8
	}
	c.FillText(aligned(style, draw.XLeft, draw.YTop), vg.Point{X: x + 4, Y: c.Max.Y}, g.Label)
}
