package live

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/app/internal/console/ui"
	"headstart/assets"
)

// curve is a line across a scope. Its values run from 0 at the bottom to 1 at the top.
type curve struct {
	values []float64
	ink    color.NRGBA
}

// scopeLabel is a word at a place given as shares of the scope's width and height.
type scopeLabel struct {
	text string
	x, y float32
}

// scope draws curves that change many times a second, which a plotting library is too slow for.
type scope struct {
	root         *fyne.Container
	raster       *canvas.Raster
	canvas       *image.RGBA
	curves       []curve
	labels       []scopeLabel
	texts        []*canvas.Text
	left, bottom float32 // room for labels beside the curves
}

func newScope(left, bottom float32) *scope {
	s := &scope{left: left, bottom: bottom}
	s.raster = canvas.NewRaster(s.paint)
	s.raster.ScaleMode = canvas.ImageScaleFastest
	s.root = ui.Arrange(s.arrange, s.raster)
	return s
}

// show takes labels with a negative x to stand left of the curves, and with a y over 1 below them.
func (s *scope) show(curves []curve, labels []scopeLabel) {
	s.curves, s.labels = curves, labels
	for len(s.texts) < len(labels) {
		text := ui.Caption("")
		text.TextSize = 12
		s.texts = append(s.texts, text)
		s.root.Objects = append(s.root.Objects, text)
	}
	for i, text := range s.texts {
		ui.SetVisible(text, i < len(labels))
	}
	s.arrange(s.root.Size())
	s.raster.Refresh()
}

func (s *scope) arrange(size fyne.Size) {
	width, height := size.Width-s.left, size.Height-s.bottom
	ui.Place(s.raster, s.left, 0, width, height)
	for i, label := range s.labels {
		ui.SetText(s.texts[i], label.text)
		extent := s.texts[i].MinSize()
		at := fyne.NewPos(s.left+label.x*(width-extent.Width), label.y*height-extent.Height/2)
		if label.x < 0 {
			at.X = 0
		}
		at.Y = min(max(at.Y, 0), height-extent.Height)
		if label.y > 1 {
			at.Y = height + 1
		}
		s.texts[i].Move(at)
	}
}

func (s *scope) paint(width, height int) image.Image {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if s.canvas == nil || s.canvas.Rect != bounds {
		s.canvas = image.NewRGBA(bounds)
	}
	draw.Draw(s.canvas, bounds, image.NewUniform(assets.Night), image.Point{}, draw.Src)
	for _, c := range s.curves {
		if len(c.values) > 1 {
			s.stroke(c)
		}
	}
	return s.canvas
}

// stroke fills, in each column of pixels, the span that the curve covers there.
func (s *scope) stroke(c curve) {
	width, height := s.canvas.Rect.Dx(), float64(s.canvas.Rect.Dy()-1)
	step := float64(len(c.values)-1) / float64(width)
	at := func(position float64) float64 {
		i := min(int(position), len(c.values)-2)
		return c.values[i] + (c.values[i+1]-c.values[i])*(position-float64(i))
	}
	for x := range width {
		from, to := float64(x)*step, float64(x+1)*step
		low, high := min(at(from), at(to)), max(at(from), at(to))
		for i := int(from) + 1; i <= int(to) && i < len(c.values); i++ {
			low, high = min(low, c.values[i]), max(high, c.values[i])
		}
		if math.IsNaN(low + high) {
			continue
		}
		row := func(value float64) int { return int(math.Round((1 - min(max(value, 0), 1)) * height)) }
		for y := row(high); y <= row(low); y++ {
			s.canvas.SetRGBA(x, y, color.RGBA(c.ink))
		}
	}
}
