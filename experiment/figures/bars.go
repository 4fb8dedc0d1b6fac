package figures

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
)

// Bar is one row of a bar chart.
type Bar struct {
	Name      string
	Value     float64 // zero or more
	Low, High float64 // an interval, drawn when they differ
	Text      string  // the value in words, such as "82 %"
}

// Bars draws one horizontal bar a row, from zero, with guides such as chance level across them.
func Bars(language assets.Language, title string, bars []Bar, guides ...Guide) Figure {
	bars = slices.DeleteFunc(slices.Clone(bars), func(b Bar) bool { return !finite(b.Value + b.Low + b.High) })
	if len(bars) == 0 {
		return nothingToShow(language, title)
	}
	height := max(smallest, 56+min(32*len(bars), 200+16*len(bars)))
	return Figure{Title: title, height: height, paint: func(c draw.Canvas) { drawBars(c, bars, guides) }}
}

func drawBars(c draw.Canvas, bars []Bar, guides []Guide) {
	largest := 1e-9
	for _, guide := range guides {
		largest = max(largest, guide.At)
	}
	if len(guides) > 0 {
		c.Min.Y += 16
	}
	row := min(c.Size().Y/vg.Length(len(bars)), 40)
	style := textStyle(min(13, row*0.9), assets.Text)
	var names, texts vg.Length
	for _, bar := range bars {
		largest = max(largest, bar.Value, bar.High)
		names, texts = max(names, style.Width(bar.Name)), max(texts, style.Width(bar.Text))
	}
	names = min(names, c.Size().X*0.4)
	left, right := c.Min.X+names+8, c.Max.X-texts-8
	toX := func(value float64) vg.Length { return left + (right-left)*vg.Length(max(value, 0)/largest) }
	for i, bar := range bars {
		y := c.Max.Y - row*(vg.Length(i)+0.5)
		c.FillText(aligned(shrinkToFit(style, bar.Name, names), draw.XRight, draw.YCenter), vg.Point{X: left - 8, Y: y}, bar.Name)
		c.FillText(aligned(style, draw.XRight, draw.YCenter), vg.Point{X: c.Max.X, Y: y}, bar.Text)
		area := vg.Rectangle{Min: vg.Point{X: left, Y: y - row*0.32}, Max: vg.Point{X: toX(bar.Value), Y: y + row*0.32}}
		fillRectangle(c, area, blend(assets.Panel, assets.Cyan, 0.7))
		if bar.Low < bar.High {
			whisker, tip := draw.LineStyle{Color: assets.Text, Width: 1.5}, row*0.15
			c.StrokeLine2(whisker, toX(bar.Low), y, toX(bar.High), y)
			c.StrokeLine2(whisker, toX(bar.Low), y-tip, toX(bar.Low), y+tip)
			c.StrokeLine2(whisker, toX(bar.High), y-tip, toX(bar.High), y+tip)
		}
	}
	bottom := c.Max.Y - row*vg.Length(len(bars))
	for _, guide := range guides {
		x := toX(guide.At)
		c.StrokeLine2(draw.LineStyle{Color: assets.Amber, Width: 1, Dashes: []vg.Length{4, 4}}, x, bottom, x, c.Max.Y)
		c.FillText(textStyle(12, assets.Amber), vg.Point{X: x, Y: bottom - 8}, guide.Label)
	}
}
