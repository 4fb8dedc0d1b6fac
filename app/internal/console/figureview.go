package console

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"headstart/experiment/figures"
)

// figureView draws a figure at whatever size it is given, off the main goroutine.
type figureView struct {
	c       *console
	root    *fyne.Container
	image   *canvas.Image
	figure  *figures.Figure
	drawn   fyne.Size
	drawing bool
}

func newFigureView(c *console) *figureView {
	v := &figureView{c: c, image: canvas.NewImageFromImage(image.NewNRGBA(image.Rect(0, 0, 1, 1)))}
	v.image.FillMode, v.image.ScaleMode = canvas.ImageFillContain, canvas.ImageScaleFastest
	v.root = container.New(arranged(func(size fyne.Size) {
		v.image.Resize(size)
		v.draw()
	}), v.image)
	return v
}

// figureCard shows one figure on a panel.
func figureCard(c *console, figure figures.Figure) fyne.CanvasObject {
	v := newFigureView(c)
	v.show(figure)
	return card("", v.root)
}

func (v *figureView) show(figure figures.Figure) {
	v.figure, v.drawn = &figure, fyne.Size{}
	v.draw()
}

func (v *figureView) draw() {
	size := v.root.Size()
	if v.figure == nil || v.drawing || size == v.drawn || size.Width < 80 || size.Height < 80 {
		return
	}
	v.drawing, v.drawn = true, size
	figure, scale := *v.figure, float64(v.c.window.Canvas().Scale())
	var picture image.Image
	v.c.background(func() error {
		picture = figure.Image(int(size.Width), int(size.Height), scale)
		return nil
	}, func(err error) {
		v.drawing = false
		if !v.c.warn(err) {
			v.image.Image = picture
			v.image.Refresh()
			v.draw() // the size or the figure may have changed meanwhile
		}
	})
}
