// Package live draws the signal as it arrives: electrodes on a head, traces and a spectrum.
package live

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/experiment/capcheck"
)

// HeadMap shows the cap from above, nose up. Electrodes without a known place stand in rows below.
type HeadMap struct {
	Root       *fyne.Container
	skull      *canvas.Circle
	nose       [2]*canvas.Line
	ears       [2]*canvas.Text
	electrodes []*electrodeMark
	reach      float64 // of the outermost electrode, where the skull's edge is 1
	nearest    float64 // the smallest distance between two electrodes, on that scale
	placed     int
}

// NewHeadMap has a mark for each EEG input.
func NewHeadMap(tr *message.Printer, info drivers.Info, tapped func(input int)) *HeadMap {
	m := &HeadMap{skull: canvas.NewCircle(assets.Night), reach: 1.06, nearest: 0.36}
	m.skull.StrokeColor, m.skull.StrokeWidth = assets.Line, 2
	m.Root = ui.Arrange(m.arrange, m.skull)
	for i, side := range []string{tr.Sprintf("left"), tr.Sprintf("right")} {
		m.nose[i], m.ears[i] = canvas.NewLine(assets.Muted), ui.Caption(side)
		m.nose[i].StrokeWidth = 2
		m.Root.Objects = append(m.Root.Objects, m.nose[i], m.ears[i])
	}
	for i, channel := range info.Channels {
		if channel.Kind == drivers.EEG {
			m.add(newElectrodeMark(channel.Name, i+1, tapped))
		}
	}
	return m
}

func (m *HeadMap) add(e *electrodeMark) {
	if p, ok := caps.Locate(e.name.Text); ok {
		// Distance on the map is the angle from the vertex, with the equator at the skull's edge.
		radius, angle := math.Acos(min(p.Z, 1))/(math.Pi/2), math.Atan2(p.Y, p.X)
		e.placed, e.x, e.y = true, radius*math.Cos(angle), -radius*math.Sin(angle)
		m.reach = max(m.reach, math.Abs(e.x), math.Abs(e.y))
		for _, other := range m.electrodes {
			if other.placed {
				m.nearest = min(m.nearest, math.Hypot(e.x-other.x, e.y-other.y))
			}
		}
		m.placed++
	}
	m.electrodes = append(m.electrodes, e)
	m.Root.Objects = append(m.Root.Objects, e)
}

func (m *HeadMap) arrange(size fyne.Size) {
	loose, area := len(m.electrodes)-m.placed, size
	if m.placed > 0 && loose > 0 {
		area.Height *= 0.25
	}
	cell := float32(64)
	for cell > 14 && int(area.Width/cell)*int(area.Height/cell) < loose {
		cell -= 2
	}
	perRow := max(1, int(area.Width/cell))
	head := size.SubtractWidthHeight(0, cell*float32((loose+perRow-1)/perRow))
	if m.placed == 0 {
		head.Height = 0
	}
	spacing := max(m.nearest, 0.17)
	scale := min(head.Width, head.Height-14) / float32(2*m.reach+spacing)
	centre := fyne.NewPos(head.Width/2, head.Height/2+7)
	m.arrangeSkull(centre, scale, head)
	row := 0
	for _, e := range m.electrodes {
		d := min(float32(spacing)*scale*0.97, 62)
		if e.placed {
			ui.Place(e, centre.X+float32(e.x)*scale-d/2, centre.Y+float32(e.y)*scale-d/2, d, d)
		} else {
			ui.Place(e, float32(row%perRow)*cell, head.Height+float32(row/perRow)*cell, cell-4, cell-4)
			row++
		}
	}
}

func (m *HeadMap) arrangeSkull(centre fyne.Position, scale float32, head fyne.Size) {
	radius := 1.08 * scale
	ui.SetVisible(m.skull, m.placed > 0)
	ui.Place(m.skull, centre.X-radius, centre.Y-radius, 2*radius, 2*radius)
	for i, direction := range []float32{-1, 1} {
		ui.SetVisible(m.nose[i], m.placed > 0)
		ui.SetVisible(m.ears[i], m.placed > 0)
		m.nose[i].Position1, m.nose[i].Position2 = centre.AddXY(direction*0.14*scale, -0.99*radius), centre.AddXY(0, -1.17*radius)
		m.ears[i].Move(fyne.NewPos(float32(i)*(head.Width-m.ears[i].MinSize().Width-8)+4, 4))
	}
}

// Rate shows ratings, which come in the order of the electrodes.
func (m *HeadMap) Rate(ratings []capcheck.Rating, selected int) {
	for i, rating := range ratings {
		m.electrodes[i].set(rating.Status, rating.Input == selected)
	}
}

// LeaveOut greys the named electrodes, whatever their rating.
func (m *HeadMap) LeaveOut(names []string) {
	for _, e := range m.electrodes {
		if leftOut := slices.Contains(names, e.channel); leftOut != e.leftOut {
			e.leftOut = leftOut
			e.paint()
		}
	}
}

// electrodeMark tells its status by shape as well as by colour: a ring, a disc or a square.
type electrodeMark struct {
	widget.BaseWidget
	input        int
	tapped       func(input int)
	placed       bool
	x, y         float64
	status       capcheck.Status
	selected     bool
	leftOut      bool
	channel      string
	shape        *canvas.Rectangle
	name, number *canvas.Text
}

func newElectrodeMark(name string, input int, tapped func(int)) *electrodeMark {
	e := &electrodeMark{channel: name, input: input, tapped: tapped, shape: canvas.NewRectangle(assets.Line)}
	e.name, e.number = ui.Heading(name, 1), ui.Caption(strconv.Itoa(input))
	e.name.Alignment, e.number.Alignment = fyne.TextAlignCenter, fyne.TextAlignCenter
	e.ExtendBaseWidget(e)
	return e
}

func (e *electrodeMark) Tapped(*fyne.PointEvent) { e.tapped(e.input) }

func (e *electrodeMark) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(ui.Arrange(e.arrange, e.shape, e.name, e.number))
}

func (e *electrodeMark) arrange(size fyne.Size) {
	d := size.Width
	e.shape.Resize(size)
	e.shape.CornerRadius = d / 2
	if e.status == capcheck.Bad {
		e.shape.CornerRadius = 3
	}
	ui.Fit(e.name, ui.Shortened(e.name.Text, 10), max(0.3*d, 11), 0.84*d)
	e.number.TextSize = float32(int(max(0.24*d, 9)))
	ui.Place(e.name, 0, 0.16*d, d, 0.44*d)
	ui.Place(e.number, 0, 0.55*d, d, 0.32*d)
	const namedFrom, numberedFrom = 19, 30 // smaller marks have no room for these
	e.name.Hidden, e.number.Hidden = d < namedFrom, d < numberedFrom
	if e.number.Hidden {
		ui.Place(e.name, 0, 0, d, d)
	}
}

// StatusColour is green, amber or red.
func StatusColour(status capcheck.Status) color.NRGBA {
	switch status {
	case capcheck.Bad:
		return assets.Red
	case capcheck.Fair:
		return assets.Amber
	}
	return assets.Green
}

func (e *electrodeMark) set(status capcheck.Status, selected bool) {
	if status == e.status && selected == e.selected {
		return
	}
	e.status, e.selected = status, selected
	e.paint()
}

func (e *electrodeMark) paint() {
	colour := StatusColour(e.status)
	e.shape.FillColor, e.shape.StrokeColor, e.shape.StrokeWidth = colour, colour, 2
	e.name.Color, e.number.Color = assets.Night, assets.Night
	if e.status == capcheck.Good {
		e.shape.FillColor, e.name.Color, e.number.Color = ui.Blend(assets.Night, colour, 0.18), assets.Text, assets.Muted
	}
	if e.leftOut {
		e.shape.FillColor, e.shape.StrokeColor, e.name.Color, e.number.Color = assets.Night, assets.Line, assets.Muted, assets.Muted
	}
	if e.selected {
		e.shape.StrokeColor, e.shape.StrokeWidth = assets.Text, 3
	}
	e.arrange(e.Size())
	e.Refresh()
}
