package figures

import (
	"image"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
)

// Grid describes values on evenly spaced rows and columns, such as a spectrogram.
type Grid struct {
	Title, XLabel, YLabel, Unit string
	X, Y                        [2]float64  // of the first and the last column, and row
	Values                      [][]float64 // by row, from the bottom
	Limit                       float64     // the colours run from -Limit to Limit
	Guides                      []Guide
}

// Heat draws a grid in colour.
func Heat(language assets.Language, grid Grid) Figure {
	if len(grid.Values) < 2 || len(grid.Values[0]) < 2 || !(grid.Limit > 0) {
		return nothingToShow(language, grid.Title)
	}
	return Figure{Title: grid.Title, paint: func(c draw.Canvas) {
		const barRoom = 48
		tr := language.Printer()
		p := newPlot(tr, grid.XLabel, grid.YLabel)
		dx := (grid.X[1] - grid.X[0]) / float64(len(grid.Values[0])-1) / 2
		dy := (grid.Y[1] - grid.Y[0]) / float64(len(grid.Values)-1) / 2
		p.Add(plotter.NewImage(grid.picture(), grid.X[0]-dx, grid.Y[0]-dy, grid.X[1]+dx, grid.Y[1]+dy))
		for _, guide := range grid.Guides {
			p.Add(guideLine(guide))
		}
		p.Draw(draw.Crop(c, 0, -barRoom, 0, 0))
		drawColourBar(c, tr, vg.Point{X: c.Max.X - barRoom/2 + 6, Y: c.Center().Y + 16}, c.Size().Y/4, grid.Limit, grid.Unit)
	}}
}

// picture gives each cell enough pixels that scaling does not blur it into its neighbours.
func (g Grid) picture() image.Image {
	const fewestPixels = 300
	rows, columns := len(g.Values), len(g.Values[0])
	width, height := max(fewestPixels/columns, 1), max(fewestPixels/rows, 1)
	picture := image.NewNRGBA(image.Rect(0, 0, columns*width, rows*height))
	for y := range rows * height {
		for x := range columns * width {
			if value := g.Values[rows-1-y/height][x/width]; finite(value) {
				picture.SetNRGBA(x, y, diverging(value/g.Limit))
			}
		}
	}
	return picture
}
