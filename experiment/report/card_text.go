package report

import (
	"bytes"
	"image/color"
	"image/draw"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"unicode"

	"git.sr.ht/~sbinet/gg"
	"github.com/go-text/render"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"headstart/assets"
)

// textLine is a line on the card; x and y are the left end of its baseline.
type textLine struct {
	text       string
	x, y, size float64
	bold       bool
}

// cardPen draws a card, and remembers its text for the PDF.
type cardPen struct {
	*gg.Context
	lines []textLine
}

// The fonts are built in, and every test of a card parses them.
var cardFonts = sync.OnceValues(func() (regular, bold *opentype.Font) {
	regular, _ = opentype.Parse(assets.RegularFont)
	bold, _ = opentype.Parse(assets.BoldFont)
	return regular, bold
})

// measure gives a line's width, and leaves its font selected.
func (p *cardPen) measure(line textLine) float64 {
	font, bold := cardFonts()
	if line.bold {
		font = bold
	}
	face, _ := opentype.NewFace(font, &opentype.FaceOptions{Size: line.size, DPI: 72}) // never fails
	p.SetFontFace(face)
	width, _ := p.MeasureString(line.text)
	return width
}

func (p *cardPen) fit(line textLine, width float64) textLine {
	line.size *= min(width/max(p.measure(line), 1), 1)
	return line
}

func (p *cardPen) write(line textLine, ink color.Color) {
	p.measure(line)
	p.SetColor(ink)
	p.DrawString(line.text, line.x, line.y)
	p.lines = append(p.lines, line)
}

// paragraph wraps text, in smaller type if it would take too many lines.
func (p *cardPen) paragraph(text string, x, y, width, size float64, mostLines int) {
	// gg also breaks at a no-break space, so a dot of about the same width stands in for it.
	const standIn = "·"
	var lines []string
	for size++; lines == nil || len(lines) > mostLines; {
		size--
		p.measure(textLine{size: size})
		lines = p.WordWrap(strings.ReplaceAll(text, "\u00a0", standIn), width)
	}
	for i, line := range lines {
		p.write(textLine{text: strings.ReplaceAll(line, standIn, " "), x: x, y: y + float64(i)*size*1.35, size: size}, inkText)
	}
}

// nickname writes a name in any script that this computer has a font for, and reports whether it could.
func (p *cardPen) nickname(line textLine, width float64) bool {
	fonts := fontscan.NewFontMap(log.New(io.Discard, "", 0))
	if fonts.AddFont(bytes.NewReader(assets.BoldFont), "built-in", "headstart") != nil {
		return false
	}
	fonts.SetQuery(fontscan.Query{Families: []string{"headstart"}})
	missing := func(r rune) bool {
		_, found := fonts.ResolveFace(r).NominalGlyph(r)
		return !found
	}
	if strings.ContainsFunc(line.text, missing) {
		_ = fonts.UseSystemFonts("") // without them, the same letters stay missing
	}
	// A name reads well without a symbol, but not without a letter.
	letters := slices.DeleteFunc([]rune(line.text), func(r rune) bool { return !unicode.IsLetter(r) && missing(r) })
	if strings.TrimSpace(string(letters)) == "" || slices.ContainsFunc(letters, missing) {
		return false
	}
	runs, needed := shape(fonts, letters, int(line.size))
	if needed > width {
		line.size *= width / needed
		runs, _ = shape(fonts, letters, int(line.size))
	}
	canvas, _ := p.Image().(draw.Image)
	renderer := render.Renderer{FontSize: float32(int(line.size)), Color: inkText}
	x := int(line.x)
	for _, run := range runs {
		x = renderer.DrawShapedRunAt(run, canvas, x, int(line.y))
	}
	p.lines = append(p.lines, line)
	return true
}

// shape lays text out as runs from left to right, and gives their width.
func shape(fonts *fontscan.FontMap, text []rune, size int) (runs []shaping.Output, width float64) {
	var segmenter shaping.Segmenter
	var shaper shaping.HarfbuzzShaper
	insertAt := 0
	for _, input := range segmenter.Split(shaping.Input{Text: text, RunEnd: len(text), Size: fixed.I(size)}, fonts) {
		run := shaper.Shape(input)
		width += float64(run.Advance.Ceil())
		// Successive right-to-left runs stand in reverse.
		if input.Direction.Progression() == di.TowardTopLeft {
			runs = slices.Insert(runs, insertAt, run)
		} else {
			runs = append(runs, run)
			insertAt = len(runs)
		}
	}
	return runs, width
}
