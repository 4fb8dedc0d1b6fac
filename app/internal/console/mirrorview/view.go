// Package mirrorview draws the mirror: a visitor's own waves streaming from a head that glows, and three tricks to try.
package mirrorview

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/app/internal/mirror"
	"headstart/assets"
	"headstart/experiment"
)

// backlogSeconds of signal are caught up on, when the view opens or has been held up.
const backlogSeconds = 8

// View is one visitor's mirror, at any size, and large enough to read from two metres.
type View struct {
	Root    *fyne.Container
	station *experiment.Station
	mirror  *mirror.Mirror // nil if the signal is of no use to one
	next    int64          // the first sample that it has not had

	language         assets.Language
	progress         mirror.Progress
	background       *canvas.Rectangle
	headline, detail *canvas.Text
	badge            *canvas.Text
	head             *head
	waves            *waves
	tiles            []*tile
	confetti         *confetti
}

// New starts on the last seconds of the signal.
func New(station *experiment.Station) *View {
	v := &View{
		station: station, mirror: mirror.New(station.Info()), background: ui.Rounded(assets.Night, 12),
		headline: ui.Heading("", 1), detail: ui.Heading("", 1), badge: ui.Heading("", 15),
		head: newHead(), waves: newWaves(), confetti: newConfetti(),
	}
	if performer, ok := station.Link().Device().(mirror.Performer); ok && v.mirror != nil {
		v.mirror.Direct(performer)
	}
	v.headline.Alignment, v.detail.Alignment, v.badge.Color = fyne.TextAlignCenter, fyne.TextAlignCenter, assets.Amber
	v.detail.TextStyle.Bold = false
	parts := []fyne.CanvasObject{v.background, v.waves.root, v.head.root, v.headline, v.detail, v.badge}
	for _, trick := range mirror.Tricks {
		t := newTile(trick)
		t.root.Hidden = v.mirror == nil
		v.tiles, parts = append(v.tiles, t), append(parts, t.root)
	}
	v.Root = ui.Arrange(v.arrange, append(parts, v.confetti.root)...)
	return v
}

// Update takes in the latest signal, and draws it unless Root is hidden.
func (v *View) Update(language assets.Language) {
	progress, fresh := v.follow()
	if v.Root.Hidden {
		return
	}
	tr := language.Printer()
	if progress != v.progress || language != v.language {
		if progress.Cheering != mirror.None && progress.Cheers > v.progress.Cheers {
			v.confetti.burst(v.tiles[progress.Cheering-mirror.Blink].starCentre())
		}
		v.progress, v.language = progress, language
		v.reword(tr)
	}
	v.confetti.fly()
	if fresh {
		v.draw(tr)
	}
}

func (v *View) draw(tr *message.Printer) {
	v.head.show(v.mirror.Glows(), v.mirror.Doing())
	if v.progress.Cheering == mirror.CloseEyes {
		v.waves.compare(tr, v.mirror.Comparison())
	} else {
		lanes, marks := v.mirror.Waves()
		v.waves.stream(tr, lanes, marks)
	}
}

func (v *View) follow() (progress mirror.Progress, fresh bool) {
	if v.mirror == nil {
		return mirror.Progress{}, false
	}
	width := len(v.station.Info().Channels)
	for _, b := range v.station.Blocks(v.next, backlogSeconds) {
		v.mirror.Push(b)
		v.next, fresh = b.First+int64(len(b.Samples)/width), true
	}
	return v.mirror.Progress(), fresh
}

func (v *View) reword(tr *message.Printer) {
	v.headline.Text, v.detail.Text = words(tr, v.progress)
	v.headline.Color = assets.Text
	if v.progress.Cheering != mirror.None {
		v.headline.Color = inkOf(v.progress.Cheering)
	}
	v.badge.Text = ui.OriginBadge(tr, v.station.Info().Origin)
	for _, t := range v.tiles {
		t.show(tr, v.progress)
	}
	v.arrange(v.Root.Size())
	for _, text := range []*canvas.Text{v.headline, v.detail, v.badge} {
		text.Refresh()
	}
}

func (v *View) arrange(size fyne.Size) {
	w, h := size.Width, size.Height
	unit, margin := min(h, 0.7*w), 0.025*w
	v.background.Resize(size)
	v.confetti.root.Resize(size)
	v.badge.TextSize = float32(int(max(13, 0.026*unit)))
	v.badge.Move(fyne.NewPos(margin/2, 0.008*h))
	ui.Fit(v.headline, v.headline.Text, 0.095*unit, 0.94*w)
	ui.Fit(v.detail, v.detail.Text, 0.052*unit, 0.94*w)
	ui.Place(v.headline, 0, 0.035*h, w, 0.13*h)
	ui.Place(v.detail, 0, 0.16*h, w, 0.07*h)

	top, height := 0.255*h, 0.555*h
	side := min(height, 0.36*w)
	ui.Place(v.head.root, margin/2, top+(height-side)/2, side, side)
	ui.Place(v.waves.root, margin/2+side, top, w-side-1.5*margin, height)

	gap := margin / 2
	width := (w - 2*margin - 2*gap) / float32(len(v.tiles))
	for i, t := range v.tiles {
		ui.Place(t.root, margin+float32(i)*(width+gap), 0.835*h, width, 0.135*h)
	}
}

// inkOf is a trick's colour, on its tile, in the waves and on the head.
func inkOf(trick mirror.Trick) color.NRGBA {
	return [...]color.NRGBA{
		mirror.None: assets.Cyan, mirror.Blink: assets.Amber, mirror.Clench: assets.Pink, mirror.CloseEyes: assets.Violet,
	}[trick]
}
