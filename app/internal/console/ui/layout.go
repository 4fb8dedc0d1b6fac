package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"headstart/assets"
)

// Rounded is a filled rectangle with round corners.
func Rounded(fill color.Color, radius float32) *canvas.Rectangle {
	r := canvas.NewRectangle(fill)
	r.CornerRadius = radius
	return r
}

// Outline is a panel with a coloured edge.
func Outline(edge color.NRGBA) *canvas.Rectangle {
	r := Rounded(assets.Panel, 10)
	r.StrokeColor, r.StrokeWidth = edge, 2
	return r
}

// Card puts content on a panel, under a title if there is one.
func Card(title string, content fyne.CanvasObject) fyne.CanvasObject {
	if title != "" {
		content = container.NewBorder(Title(title), nil, nil, nil, content)
	}
	return container.NewStack(Rounded(assets.Panel, 12), Inset(8, 8, content))
}

// Inset leaves a margin around content.
func Inset(vertical, horizontal float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), content)
}

// AtLeast gives content a smallest size.
func AtLeast(width, height float32, content fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, content)
}

// Columns lays objects out side by side, each with its share of the width.
func Columns(weights []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return Arrange(func(size fyne.Size) {
		share(size.Width, weights, func(i int, x, width float32) { Place(objects[i], x, 0, width, size.Height) })
	}, objects...)
}

// Rows is Columns from top to bottom.
func Rows(weights []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return Arrange(func(size fyne.Size) {
		share(size.Height, weights, func(i int, y, height float32) { Place(objects[i], 0, y, size.Width, height) })
	}, objects...)
}

func share(room float32, weights []float32, give func(i int, at, length float32)) {
	const gutter = 10
	var total, at float32
	for _, weight := range weights {
		total += weight
	}
	for i, weight := range weights {
		length := (room - gutter*float32(len(weights)-1)) * weight / total
		give(i, at, length)
		at += length + gutter
	}
}

// Arrange lays objects out by a function of the size. It asks for no room, so no text can push the window beyond a small screen.
func Arrange(place func(fyne.Size), objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(arranger(place), objects...)
}

type arranger func(fyne.Size)

func (a arranger) Layout(_ []fyne.CanvasObject, size fyne.Size) { a(size) }
func (arranger) MinSize([]fyne.CanvasObject) fyne.Size          { return fyne.Size{} }

// Place moves and resizes an object.
func Place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible && !object.Visible():
		object.Show()
	case !visible && object.Visible():
		object.Hide()
	}
}

// Stacked is a column with a gap of its own.
func Stacked(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Reflow lays out twice, since wrapped text knows its height only once it has its width.
func Reflow(c *fyne.Container) {
	c.Refresh()
	c.Refresh()
}
