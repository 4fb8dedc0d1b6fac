package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/experiment/figures"
)

// FigureView draws a figure at whatever size it is given, off the main goroutine.
type FigureView struct {
	win     *Window
	Root    *fyne.Container
	image   *canvas.Image
	figure  *figures.Figure
	drawn   fyne.Size
	drawing bool
}

// NewFigureView is empty until Show.
func NewFigureView(win *Window) *FigureView {
	v := &FigureView{win: win, image: canvas.NewImageFromImage(image.NewNRGBA(image.Rect(0, 0, 1, 1)))}
	v.image.FillMode, v.image.ScaleMode = canvas.ImageFillContain, canvas.ImageScaleFastest
	v.Root = Arrange(func(size fyne.Size) {
		v.image.Resize(size)
		v.draw()
	}, v.image)
	return v
}

// FigureCard shows one figure on a panel.
func FigureCard(win *Window, figure figures.Figure) fyne.CanvasObject {
	v := NewFigureView(win)
	v.Show(figure)
	return Card("", v.Root)
}

// Show replaces the figure.
func (v *FigureView) Show(figure figures.Figure) {
	v.figure, v.drawn = &figure, fyne.Size{}
	v.draw()
}

func (v *FigureView) draw() {
	size := v.Root.Size()
	if v.figure == nil || v.drawing || size == v.drawn || size.Width < 80 || size.Height < 80 {
		return
	}
	v.drawing, v.drawn = true, size
	figure, scale := *v.figure, float64(v.win.Canvas().Scale())
	render := func() (image.Image, error) { return figure.Image(int(size.Width), int(size.Height), scale), nil }
	Fetch(v.win, render, func(picture image.Image, err error) {
		v.drawing = false
		if !v.win.Warn(err) {
			v.image.Image = picture
			v.image.Refresh()
			v.draw() // the size or the figure may have changed meanwhile
		}
	})
}
