package mirrorview

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/app/internal/mirror"
	"headstart/assets"
)

var signs = map[mirror.Trick]func(color.NRGBA) fyne.Resource{
	mirror.Blink: art.OpenEye, mirror.Clench: art.Teeth, mirror.CloseEyes: art.ClosedEye,
}

// tile is one trick: outlined while it is asked for, filled while it is celebrated, and with a star once it is done.
type tile struct {
	root       *fyne.Container
	trick      mirror.Trick
	panel      *canvas.Rectangle
	sign, star *art.Drawing
	name       *canvas.Text
}

func newTile(trick mirror.Trick) *tile {
	t := &tile{
		trick: trick, panel: ui.Rounded(assets.Panel, 16), name: ui.Heading("", 1),
		sign: art.NewDrawing(signs[trick](assets.Muted)), star: art.NewDrawing(art.Medal(assets.Line, false)),
	}
	t.name.Alignment = fyne.TextAlignCenter
	t.root = ui.Arrange(t.arrange, t.panel, t.sign, t.name, t.star)
	return t
}

func (t *tile) show(tr *message.Printer, p mirror.Progress) {
	ink, done := inkOf(t.trick), p.Done[t.trick]
	fill, edge, sign, name, star := assets.Panel, assets.Panel, assets.Muted, assets.Muted, assets.Line
	switch {
	case p.Cheering == t.trick:
		fill, edge, sign, name, star = ink, ink, assets.Night, assets.Night, assets.Night
	case done:
		sign, name, star = ink, assets.Text, ink
	case p.Listening && p.Cheering == mirror.None && p.Asking == t.trick:
		fill, edge, sign, name, star = ui.Blend(assets.Panel, ink, 0.15), ink, ink, assets.Text, assets.Muted
	}
	t.panel.FillColor, t.panel.StrokeColor = fill, edge
	t.sign.Set(signs[t.trick](sign))
	t.star.Set(art.Medal(star, done))
	t.name.Text, t.name.Color = trickName(tr, t.trick), name
	t.root.Refresh()
}

func (t *tile) arrange(size fyne.Size) {
	w, h := size.Width, size.Height
	icon := min(0.62*h, 0.18*w)
	margin := 0.3 * icon
	t.panel.Resize(size)
	t.panel.StrokeWidth, t.panel.CornerRadius = max(2, 0.04*h), 0.2*h
	ui.Place(t.sign, margin, (h-icon)/2, icon, icon)
	ui.Place(t.star, w-margin-icon, (h-icon)/2, icon, icon)
	ui.Fit(t.name, t.name.Text, 0.55*icon, w-2*icon-3*margin)
	ui.Place(t.name, 0, 0, w, h)
}

func (t *tile) starCentre() fyne.Position {
	return t.root.Position().Add(t.star.Position()).AddXY(t.star.Size().Width/2, t.star.Size().Height/2)
}
