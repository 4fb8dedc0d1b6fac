// Package figures draws Headstart's plots in one dark style, for the console and for reports,
// and lays reports out as self-contained web pages.
package figures

import (
	"bytes"
	"html"
	"html/template"
	"image"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"headstart/assets"
)

// Figure is a plot that can be drawn at any size. Sizes are in points, and its text is 12 to 14
// points high, so a figure reads well from about 300 × 220.
type Figure struct {
	Title   string // drawn above the plot
	Caption string // how to read it; a Page shows it below the plot
	Wide    bool   // whether a Page gives it a row of its own

	paint  func(draw.Canvas)
	height int // on a Page; 0 for the usual
}

// Below this size there is no room for a plot between its labels.
const smallest = 120

// Image draws the figure on the panel colour, at scale pixels to the point.
func (f Figure) Image(width, height int, scale float64) image.Image {
	canvas := vgimg.NewWith(
		vgimg.UseWH(vg.Length(max(width, 1)), vg.Length(max(height, 1))),
		vgimg.UseDPI(max(int(math.Round(72*scale)), 1)),
		vgimg.UseBackgroundColor(assets.Panel))
	f.drawOn(draw.New(canvas))
	return canvas.Image()
}

// svg draws the figure as an element for a web page. Its background is transparent.
func (f Figure) svg(width, height int) template.HTML {
	canvas := vgsvg.New(vg.Length(max(width, 1)), vg.Length(max(height, 1)))
	f.drawOn(draw.New(canvas))
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out) // a Buffer takes everything
	_, element, _ := strings.Cut(out.String(), "<svg")
	element = strings.NewReplacer(
		"font-family:Go;font-variant:none;", "font-family:Go,Helvetica,Arial,sans-serif;",
		"<image ", `<image preserveAspectRatio="none" `, // or a browser would not stretch it to its axes
		"data:image/jpg", "data:image/png", // vgsvg mislabels its images
	).Replace(element)
	// vgsvg escapes all text.
	return template.HTML(`<svg role="img" aria-label="` + html.EscapeString(f.Title) + `"` + element)
}

func (f Figure) drawOn(c draw.Canvas) {
	if size := c.Size(); f.paint == nil || min(size.X, size.Y) < smallest {
		return
	}
	c = draw.Crop(c, 8, -10, 6, -8)
	if f.Title != "" {
		style := shrinkToFit(boldStyle(14, assets.Text), f.Title, c.Size().X)
		c.FillText(aligned(style, draw.XLeft, draw.YTop), vg.Point{X: c.Min.X, Y: c.Max.Y}, f.Title)
		c.Max.Y -= 24
	}
	f.paint(c)
}

// nothingToShow stands in for a figure without data.
func nothingToShow(language assets.Language, title string) Figure {
	tr := language.Printer()
	return Figure{Title: title, paint: func(c draw.Canvas) {
		c.FillText(textStyle(13, assets.Muted), c.Center(), tr.Sprintf("No data for this figure"))
	}}
}

// ClassName gives the built-in classes their name on screen; any other keeps its own.
func ClassName(language assets.Language, class string) string {
	tr := language.Printer()
	switch class {
	case "rest", "neither":
		return tr.Sprintf("rest")
	case "move":
		return tr.Sprintf("movement")
	case "left":
		return tr.Sprintf("left")
	case "right":
		return tr.Sprintf("right")
	case "both":
		return tr.Sprintf("both")
	}
	return class
}
