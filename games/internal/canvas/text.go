package canvas

import (
	"bytes"
	"image/color"
	"math"
	"strings"
	"sync"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/text/v2"

	"headstart/assets"
)

// Align says which part of a line of text stands at its x.
type Align int

// The alignments.
const (
	Centre Align = iota
	Left
	Right
)

// Style is how text looks.
type Style struct {
	Size   float64
	Colour color.NRGBA // the palette's text colour when zero
	Align  Align
	// Fit is the widest that the text may be: a longer line shrinks, and a paragraph wraps.
	Fit float64
}

// label is a line of text, waiting to be drawn over the shapes before it.
type label struct {
	text    string
	face    text.GoTextFace
	options text.DrawOptions
	after   mark
	width   float64 // in the face's pixels
}

func (l *label) draw(stage *ebiten.Image) { text.Draw(stage, l.text, &l.face, &l.options) }

var typeface = sync.OnceValue(func() *text.GoTextFaceSource {
	source, err := text.NewGoTextFaceSource(bytes.NewReader(assets.BoldFont))
	if err != nil {
		panic("the built-in font is unreadable: " + err.Error())
	}
	return source
})

// TextWidth measures one line.
func (c *Canvas) TextWidth(line string, size float64) float64 {
	const measuredSize, remembered = 100, 2000
	width, ok := c.widths[line]
	if !ok {
		if c.widths == nil || len(c.widths) > remembered {
			c.widths = map[string]float64{}
		}
		width = text.AdvanceAt(line, len(line), &text.GoTextFace{Source: typeface(), Size: measuredSize}) / measuredSize
		c.widths[line] = width
	}
	return width * size
}

// Text draws one line, with its middle at y.
func (c *Canvas) Text(line string, x, y float64, style Style) {
	if line == "" {
		return
	}
	size, unitWidth := style.Size, c.TextWidth(line, 1)
	if style.Fit > 0 {
		size = min(size, style.Fit/unitWidth)
	}
	if style.Colour == (color.NRGBA{}) {
		style.Colour = assets.Text
	}
	// Glyphs are made for the window's scale alone, so that zooming text doesn't make new ones.
	pixels := max(1, math.Floor(size*c.stageScale))
	l := label{text: line, face: text.GoTextFace{Source: typeface(), Size: pixels}, after: c.mark(), width: unitWidth * pixels}
	l.options.GeoM.Translate(-l.width*[...]float64{Centre: 0.5, Left: 0, Right: 1}[style.Align], 0)
	l.options.GeoM.Scale(1/c.stageScale, 1/c.stageScale)
	l.options.GeoM.Translate(x, y)
	l.options.GeoM.Concat(c.toPixels)
	if c.scale == c.stageScale { // whole pixels keep it sharp
		l.options.GeoM.SetElement(0, 2, math.Round(l.options.GeoM.Element(0, 2)))
		l.options.GeoM.SetElement(1, 2, math.Round(l.options.GeoM.Element(1, 2)))
	}
	l.options.SecondaryAlign = text.AlignCenter
	l.options.Filter = ebiten.FilterLinear
	l.options.ColorScale.ScaleWithColor(Alpha(style.Colour, c.opacity))
	c.labels = append(c.labels, l)
}

// Paragraph wraps words within style.Fit, starting with a line at y. It returns the next line's y.
func (c *Canvas) Paragraph(words string, x, y float64, style Style) float64 {
	line := ""
	for word := range strings.FieldsSeq(words) {
		longer := strings.TrimSpace(line + " " + word)
		if line != "" && c.TextWidth(longer, style.Size) > style.Fit {
			c.Text(line, x, y, style)
			y, longer = y+1.3*style.Size, word
		}
		line = longer
	}
	c.Text(line, x, y, style)
	return y + 1.3*style.Size
}

// Written is a line of text as it will appear, for checking a scene without a display.
type Written struct {
	Text        string
	Size        float64 // in pixels
	Left, Right float64
}

// Written lists the frame's text.
func (c *Canvas) Written() []Written {
	lines := make([]Written, len(c.labels))
	for i, l := range c.labels {
		left, _ := l.options.GeoM.Apply(0, 0)
		right, _ := l.options.GeoM.Apply(l.width, 0)
		lines[i] = Written{Text: l.text, Size: l.face.Size, Left: left, Right: right}
	}
	return lines
}
