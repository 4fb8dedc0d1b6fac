package figures

import (
	"image/color"
	"math"
	"slices"
	"sync"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
)

var (
	regular = font.Font{Typeface: "Go"}
	bold    = font.Font{Typeface: "Go", Weight: xfont.WeightBold}
)

var typesetter = sync.OnceValue(func() text.Handler {
	// The fonts are built in, and every test of a figure parses them.
	regularFace, _ := opentype.Parse(assets.RegularFont)
	boldFace, _ := opentype.Parse(assets.BoldFont)
	return raisedText{text.Plain{Fonts: font.NewCache(font.Collection{
		{Font: regular, Face: regularFace},
		{Font: bold, Face: boldFace},
	})}}
})

// raisedText makes up for text.Plain, which sets the Go fonts below the line it aligns them to.
type raisedText struct{ text.Plain }

func (r raisedText) Draw(c vg.Canvas, words string, style text.Style, at vg.Point) {
	if style.Rotation == 0 {
		at.Y += style.Font.Size * 0.15
	}
	r.Plain.Draw(c, words, style, at)
}

// textStyle is centred both ways.
func textStyle(size vg.Length, ink color.Color) text.Style {
	return text.Style{
		Color: ink, Font: font.From(regular, size), Handler: typesetter(),
		XAlign: draw.XCenter, YAlign: draw.YCenter,
	}
}

func boldStyle(size vg.Length, ink color.Color) text.Style {
	style := textStyle(size, ink)
	style.Font = font.From(bold, size)
	return style
}

func aligned(style text.Style, x text.XAlignment, y text.YAlignment) text.Style {
	style.XAlign, style.YAlign = x, y
	return style
}

func shrinkToFit(style text.Style, words string, width vg.Length) text.Style {
	if needed := style.Width(words); needed > width {
		style.Font.Size *= max(width/needed, 0.4)
	}
	return style
}

// seriesStyle gives each series a dash pattern as well as a colour.
func seriesStyle(index int) draw.LineStyle {
	inks := []color.NRGBA{assets.Cyan, assets.Pink, assets.Violet, assets.Green, assets.Amber, assets.Red, assets.Text}
	dashes := [][]vg.Length{nil, {7, 3}, {2, 3}, {9, 3, 2, 3}}
	return draw.LineStyle{Color: inks[index%len(inks)], Width: 2, Dashes: dashes[index%len(dashes)]}
}

func translucent(ink color.Color, alpha uint8) color.NRGBA {
	faded, _ := color.NRGBAModel.Convert(ink).(color.NRGBA)
	faded.A = alpha
	return faded
}

// blend goes from one colour at share 0 to the other at 1.
func blend(from, to color.NRGBA, share float64) color.NRGBA {
	share = min(max(share, 0), 1)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: mix(from.A, to.A)}
}

func newPlot(tr *message.Printer, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.TextHandler = typesetter()
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		for _, style := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
			style.Color, style.Handler = assets.Muted, typesetter()
			style.Font = font.From(regular, 12)
		}
		axis.Color, axis.Tick.Color = assets.Line, assets.Line
		axis.Tick.Marker = roundTicks(tr, false)
		axis.Padding, axis.Tick.Length, axis.Label.Padding = 0, 4, 3
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = assets.Line, assets.Line
	grid.Vertical.Width, grid.Horizontal.Width = 0.5, 0.5
	p.Add(grid)
	return p
}

func fillRectangle(c draw.Canvas, r vg.Rectangle, ink color.Color) {
	c.SetColor(ink)
	c.Fill(r.Path())
}

// label is a name on a plot.
type label struct {
	text  string
	at    vg.Point
	style text.Style
}

// drawLabels leaves out those that would cover an earlier one.
func drawLabels(c draw.Canvas, labels []label) {
	var taken []vg.Rectangle
	for _, l := range labels {
		half := vg.Point{X: l.style.Width(l.text)/2 + 2, Y: l.style.Font.Size * 0.6}
		area := vg.Rectangle{Min: l.at.Sub(half), Max: l.at.Add(half)}
		covers := func(b vg.Rectangle) bool {
			return area.Min.X < b.Max.X && b.Min.X < area.Max.X && area.Min.Y < b.Max.Y && b.Min.Y < area.Max.Y
		}
		if !slices.ContainsFunc(taken, covers) {
			taken = append(taken, area)
			fillRectangle(c, area, assets.Night)
			c.FillText(l.style, l.at, l.text)
		}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// decimal writes a number the language's way.
func decimal(tr *message.Printer, value float64, decimals int) string {
	return tr.Sprint(number.Decimal(value, number.MaxFractionDigits(decimals)))
}
