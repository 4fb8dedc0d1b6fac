package figures

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"golang.org/x/text/message"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"headstart/assets"
	"headstart/experiment/internal/scalp"
)

// Scalp maps one value per channel on the head, on a scale that is symmetric around zero.
// Channels without a known place or a finite value are left out.
func Scalp(language assets.Language, title, unit string, channels []string, values []float64) Figure {
	electrodes := scalp.Place(channels, values)
	if len(electrodes) == 0 {
		return nothingToShow(language, title)
	}
	peak := slices.MaxFunc(electrodes, func(a, b scalp.Electrode) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
	limit := max(math.Abs(peak.Value), 1e-12)
	return Figure{Title: title, paint: func(c draw.Canvas) {
		const barRoom = 56
		tr := language.Printer()
		head := draw.Crop(c, 0, -barRoom, 0, 0)
		radius := min(head.Size().X/2.25, head.Size().Y/2.2)
		centre := head.Center().Sub(vg.Point{Y: radius * 0.05})
		corner := vg.Point{X: radius, Y: radius}
		const pixels = 128
		picture := scalp.Paint(electrodes, pixels, func(value float64) color.NRGBA { return diverging(value / limit) })
		c.DrawImage(vg.Rectangle{Min: centre.Sub(corner), Max: centre.Add(corner)}, picture)
		drawHead(c, centre, radius)
		drawElectrodes(c, centre, radius, electrodes, peak.Name)
		drawColourBar(c, tr, vg.Point{X: min(centre.X+radius*1.2+barRoom/2, c.Max.X-barRoom/2+6), Y: centre.Y}, radius*0.6, limit, unit)
	}}
}

// diverging colours values from −1 to 1.
func diverging(value float64) color.NRGBA {
	if value < 0 {
		return blend(assets.Night, assets.Cyan, -value)
	}
	return blend(assets.Night, assets.Pink, value)
}

func drawHead(c draw.Canvas, centre vg.Point, radius vg.Length) {
	outline := draw.LineStyle{Color: assets.Muted, Width: max(2, radius/45)}
	at := func(x, y vg.Length) vg.Point { return centre.Add(vg.Point{X: x * radius, Y: y * radius}) }
	var skull vg.Path
	skull.Move(at(1, 0))
	skull.Arc(centre, radius, 0, 2*math.Pi)
	c.SetLineStyle(outline)
	c.Stroke(skull)
	c.StrokeLines(outline, []vg.Point{at(-0.12, 0.99), at(0, 1.13), at(0.12, 0.99)})
	for _, side := range []vg.Length{-1, 1} {
		var ear vg.Path
		ear.Move(at(side*0.985, 0.16))
		ear.CubeTo(at(side*1.12, 0.24), at(side*1.12, -0.22), at(side*0.98, -0.2))
		c.Stroke(ear)
	}
}

// drawElectrodes names the motor electrodes and the one with the largest value; all of them if they are few.
func drawElectrodes(c draw.Canvas, centre vg.Point, radius vg.Length, electrodes []scalp.Electrode, peak string) {
	style := textStyle(min(11, max(radius/8, 9)), assets.Text)
	var labels []label
	for _, e := range electrodes {
		at := centre.Add(vg.Point{X: vg.Length(e.X) * radius, Y: vg.Length(e.Y) * radius})
		c.DrawGlyph(draw.GlyphStyle{Color: assets.Text, Radius: 1.5, Shape: draw.CircleGlyph{}}, at)
		if e.Name == peak {
			labels = slices.Insert(labels, 0, label{e.Name, at, style})
		} else if len(electrodes) <= 16 || slices.Contains([]string{"C3", "Cz", "C4"}, e.Name) {
			labels = append(labels, label{e.Name, at, style})
		}
	}
	drawLabels(c, labels)
}

func drawColourBar(c draw.Canvas, tr *message.Printer, centre vg.Point, half vg.Length, limit float64, unit string) {
	const steps = 24
	for i := range steps {
		bottom := centre.Y - half + 2*half*vg.Length(i)/steps
		area := vg.Rectangle{Min: vg.Point{X: centre.X - 5, Y: bottom}, Max: vg.Point{X: centre.X + 5, Y: bottom + 2*half/steps + 0.5}}
		fillRectangle(c, area, diverging(2*(float64(i)+0.5)/steps-1))
	}
	decimals := int(min(max(1-math.Floor(math.Log10(limit)), 0), 4))
	size := decimal(tr, limit, decimals)
	style := textStyle(12, assets.Muted)
	c.FillText(style, centre.Add(vg.Point{Y: half + 10}), "+"+size)
	c.FillText(style, centre.Sub(vg.Point{Y: half + 10}), "−"+size)
	c.FillText(style, centre.Sub(vg.Point{Y: half + 24}), unit)
}
