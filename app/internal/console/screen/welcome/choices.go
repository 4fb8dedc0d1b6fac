package welcome

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/protocol"
)

// choice is one of the three things that a visitor can do.
type choice struct {
	protocol    string
	picture     fyne.Resource
	title, text string
}

// newChoices is a row of three tiles. If the experimenter has chosen another protocol, a line under them says so.
func (w *screen) newChoices() fyne.CanvasObject {
	tr := w.win.Tr
	choices := []choice{
		{"now", art.Pong(), tr.Sprintf("Play now"), tr.Sprintf("Pong, after 20 seconds of sitting still")},
		{"quick", art.Robot(art.Waiting, art.Lamps), tr.Sprintf("Train first"), tr.Sprintf("Teach the robot for 2 or 3 minutes, then Pong")},
		{"bucket", art.Bucket(), "Flip-that-Bucket", tr.Sprintf("Outwit the robot, in about 5 minutes")},
	}
	other := ui.Paragraph(tr.Sprintf("The experimenter chose the protocol “%s”. A click above changes that.", ui.Shortened(w.Protocol.Name, 40)))
	other.Importance = widget.WarningImportance
	var tiles []*tile
	mark := func() {
		other.Show()
		for _, t := range tiles {
			t.mark(t.source == w.Protocol.Source)
			if t.source == w.Protocol.Source {
				other.Hide()
			}
		}
	}
	var objects []fyne.CanvasObject
	for _, c := range choices {
		p, err := protocol.Load(c.protocol)
		w.win.Warn(err)
		t := newTile(c, p.Source, w.win.Button("", func() {
			w.Protocol = p
			w.UseProtocol(p, c.protocol)
			mark()
		}))
		tiles, objects = append(tiles, t), append(objects, t.root)
	}
	mark()
	return container.NewVBox(ui.AtLeast(0, tileHeight, ui.Columns([]float32{1, 1, 1}, objects...)), other)
}

const (
	tileHeight = 112
	// roomForPicture is the width from which a tile has its picture beside its words.
	roomForPicture = 280
)

// tile is a choice on a button. The chosen one has a bright edge and a tick.
type tile struct {
	root   fyne.CanvasObject
	source string // of its protocol
	edge   *canvas.Rectangle
	tick   *widget.Icon
}

func newTile(c choice, source string, button *ui.Button) *tile {
	t := &tile{source: source, edge: ui.Outline(assets.Cyan), tick: widget.NewIcon(theme.NewPrimaryThemedResource(theme.ConfirmIcon()))}
	t.edge.FillColor, t.edge.StrokeWidth = ui.Translucent(assets.Cyan, 0x18), 3
	button.Importance = widget.LowImportance
	back, picture := ui.Rounded(assets.Panel, 10), art.NewDrawing(c.picture)
	title, text := ui.Heading(c.title, 20), ui.Paragraph(c.text)
	t.root = ui.Arrange(func(size fyne.Size) {
		left := float32(4)
		ui.SetVisible(picture, size.Width >= roomForPicture)
		if picture.Visible() {
			left = 96
		}
		for _, layer := range []fyne.CanvasObject{back, button, t.edge} {
			layer.Resize(size)
		}
		ui.Place(picture, 10, 14, 84, 84)
		ui.Fit(title, c.title, 20, size.Width-left-36)
		ui.Place(title, left+8, 10, size.Width-left-36, 28)
		ui.Place(text, left, 32, size.Width-left, size.Height-32)
		ui.Place(t.tick, size.Width-30, 8, 24, 24)
	}, back, button, t.edge, picture, title, text, t.tick)
	return t
}

func (t *tile) mark(chosen bool) {
	ui.SetVisible(t.edge, chosen)
	ui.SetVisible(t.tick, chosen)
	t.root.Refresh()
}
