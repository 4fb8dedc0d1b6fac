package figures

import (
	"strconv"

	"golang.org/x/text/message"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
	"headstart/model"
)

// Confusion shows, for each class asked, how often each class was read.
func Confusion(language assets.Language, classes []string, quality model.Quality) Figure {
	tr := language.Printer()
	title := tr.Sprintf("What was asked and what was read")
	if len(classes) == 0 || len(quality.Confusion) != len(classes) {
		return nothingToShow(language, title)
	}
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = ClassName(language, class)
	}
	return Figure{
		Title:   title,
		Caption: tr.Sprintf("Trials, and their share of each row. The outlined ones were read correctly."),
		paint:   func(c draw.Canvas) { drawConfusion(c, tr, names, quality.Confusion) },
	}
}

func drawConfusion(c draw.Canvas, tr *message.Printer, names []string, counts [][]int) {
	label, heading := textStyle(13, assets.Text), textStyle(12, assets.Muted)
	margin := heading.Width(tr.Sprintf("asked for"))
	for _, name := range names {
		margin = max(margin, label.Width(name))
	}
	margin = min(margin, c.Size().X/3)
	grid := draw.Crop(c, margin+8, 0, 0, -34)
	width, height := grid.Size().X/vg.Length(len(names)), grid.Size().Y/vg.Length(len(names))
	c.FillText(heading, vg.Point{X: grid.Center().X, Y: c.Max.Y - 5}, tr.Sprintf("read as"))
	c.FillText(aligned(heading, draw.XRight, draw.YCenter), vg.Point{X: grid.Min.X - 8, Y: grid.Max.Y + 10}, tr.Sprintf("asked for"))
	for row, name := range names {
		top, middle := grid.Max.Y-height*vg.Length(row), vg.Length(row)+0.5
		c.FillText(shrinkToFit(label, name, width-4), vg.Point{X: grid.Min.X + width*middle, Y: grid.Max.Y + 10}, name)
		c.FillText(aligned(shrinkToFit(label, name, margin), draw.XRight, draw.YCenter), vg.Point{X: grid.Min.X - 8, Y: top - height/2}, name)
		total := 0
		for _, count := range counts[row] {
			total += count
		}
		for column, count := range counts[row] {
			left := grid.Min.X + width*vg.Length(column)
			cell := vg.Rectangle{Min: vg.Point{X: left + 2, Y: top - height + 2}, Max: vg.Point{X: left + width - 2, Y: top - 2}}
			drawCell(draw.Canvas{Canvas: c.Canvas, Rectangle: cell}, tr, count, float64(count)/float64(max(total, 1)), row == column)
		}
	}
}

func drawCell(c draw.Canvas, tr *message.Printer, count int, share float64, correct bool) {
	accent := assets.Pink
	if correct {
		accent = assets.Cyan
	}
	fillRectangle(c, c.Rectangle, blend(assets.Night, accent, share*0.55))
	if correct {
		c.SetLineStyle(draw.LineStyle{Color: assets.Cyan, Width: 1.5})
		c.Stroke(c.Path())
	}
	size := min(24, c.Size().Y*0.4)
	c.FillText(boldStyle(size, assets.Text), c.Center().Add(vg.Point{Y: size * 0.35}), strconv.Itoa(count))
	c.FillText(textStyle(min(12, size*0.8), assets.Text), c.Center().Sub(vg.Point{Y: size * 0.6}), decimal(tr, 100*share, 0)+" %")
}

// LearningCurve shows how accuracy, with its interval, grew with the number of trials.
func LearningCurve(language assets.Language, curve []model.Quality) Figure {
	tr := language.Printer()
	series, chance := Series{Dots: true}, 0.0
	for _, quality := range curve {
		if quality.Trials == 0 {
			continue
		}
		series.X = append(series.X, float64(quality.Trials))
		series.Y = append(series.Y, 100*quality.Accuracy)
		series.Low = append(series.Low, 100*quality.Low)
		series.High = append(series.High, 100*quality.High)
		chance = 100 * quality.Chance
	}
	figure := Lines(language, Chart{
		Title:  tr.Sprintf("Accuracy as training went on"),
		XLabel: tr.Sprintf("number of trials"),
		YLabel: tr.Sprintf("accuracy (%%)"),
		Series: []Series{series},
		Guides: []Guide{{Label: tr.Sprintf("chance"), At: chance}},
		YMin:   max(chance-20, 0),
		YMax:   100,
	})
	figure.Caption = tr.Sprintf("Cross-validated on the trials so far. The band is the 95 %% interval.")
	return figure
}
