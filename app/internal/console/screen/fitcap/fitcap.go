// Package fitcap is the screen that rates each electrode and says how to mend it.
package fitcap

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/live"
	"headstart/app/internal/console/mirrorview"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/capcheck"
)

const (
	traceInterval  = 100 * time.Millisecond
	ratingInterval = 400 * time.Millisecond
)

// Needs are what the screen works with.
type Needs struct {
	Station  *experiment.Station
	Accept   func([]capcheck.Rating) error // takes the ratings that the operator goes on with
	Shared   bool                          // the visitor has no screen of their own, so this one has the mirror too
	Language assets.Language               // the visitor's
}

type screen struct {
	Needs
	win                  *ui.Window
	info                 drivers.Info
	head                 *live.HeadMap
	signal               *live.SignalView
	mirror               *mirrorview.View // nil if the visitor has a screen of their own
	body                 *fyne.Container
	headCard, adviceCard fyne.CanvasObject
	swap                 *ui.Button
	summary              *canvas.Text
	general              *widget.Label
	rows                 []*adviceRow
	advice               *fyne.Container
	next                 *ui.Button
	ratings              []capcheck.Rating
	impedance            []float64 // kΩ by channel, once measured
	kept                 []string  // red electrodes for the decoder to use
	selected             int       // an input, from 1; 0 for none
	drawn                time.Time
	rated                time.Time
}

// New makes the screen.
func New(win *ui.Window, needs Needs) ui.Page {
	tr, station := win.Tr, needs.Station
	p := &screen{win: win, Needs: needs, info: station.Info(), general: ui.Paragraph(""), body: container.NewStack()}
	p.advice = container.NewVBox(p.general)
	p.summary = ui.Heading(tr.Sprintf("Listening…"), 17)
	p.head, p.signal = live.NewHeadMap(tr, p.info, p.pick), live.NewSignalView(tr, station)
	p.next = win.Primary(tr.Sprintf("Listening…"), p.goOn)
	legend := container.NewCenter(container.NewHBox(legendEntry(tr.Sprintf("○ good"), capcheck.Good),
		legendEntry(tr.Sprintf("● fair"), capcheck.Fair), legendEntry(tr.Sprintf("■ bad"), capcheck.Bad)))
	hint := tr.Sprintf("Mend the red electrodes first. Those in the middle, over the hand areas, matter most. Click one to see its signal.")
	if p.info.Origin == drivers.Simulated {
		hint = tr.Sprintf("Mend the red electrodes first. This cap is simulated: click an electrode to wet its sponge.")
	}
	p.headCard = ui.Card("", container.NewBorder(nil, legend, nil, nil, p.head.Root))
	p.adviceCard = ui.Card("", container.NewBorder(ui.Inset(3, 7, p.summary), nil, nil, nil, container.NewVScroll(p.advice)))
	actions := p.impedanceAction()
	if p.Shared {
		p.mirror = mirrorview.New(station)
		p.swap = win.Button("", func() { p.layOut(!p.showsMirror()) })
		actions = append(actions, p.swap)
	}
	p.layOut(p.Shared)
	return ui.Page{Title: tr.Sprintf("Fit the cap"), Hint: hint, Body: p.body, Secondary: actions, Primary: p.next, Update: p.refresh}
}

func (p *screen) showsMirror() bool { return p.mirror != nil && p.mirror.Root.Visible() }

// layOut puts either the mirror or the traces beside the electrodes.
func (p *screen) layOut(withMirror bool) {
	label := p.win.Tr.Sprintf("Show the visitor their waves")
	columns := ui.Columns([]float32{10, 11}, p.headCard, ui.Rows([]float32{9, 11}, p.adviceCard, ui.Card("", p.signal.Root)))
	if withMirror {
		label = p.win.Tr.Sprintf("Show the traces")
		columns = ui.Columns([]float32{9, 12}, ui.Rows([]float32{13, 7}, p.headCard, p.adviceCard), p.mirror.Root)
	}
	if p.mirror != nil {
		p.mirror.Root.Hidden = !withMirror
		p.swap.Relabel(label)
	}
	p.body.Objects = []fyne.CanvasObject{columns}
	ui.Reflow(p.body)
}

func legendEntry(text string, status capcheck.Status) fyne.CanvasObject {
	entry := ui.Caption(text)
	entry.Color = live.StatusColour(status)
	return ui.Inset(0, 8, entry)
}

func (p *screen) pick(input int) {
	p.selected, p.rated = input, time.Time{}
	if p.showsMirror() && p.info.Origin != drivers.Simulated {
		p.layOut(false)
	}
	p.Station.Refit(input)
}

func (p *screen) refresh() {
	if time.Since(p.rated) > ratingInterval {
		p.rated = time.Now()
		p.rate()
	}
	if p.mirror != nil {
		p.mirror.Update(p.Language)
	}
	if time.Since(p.drawn) > traceInterval && !p.showsMirror() {
		p.drawn = time.Now()
		p.signal.Update(p.ratings, p.selected)
	}
	p.next.SetEnabled(p.ratings != nil)
}

func (p *screen) rate() {
	ratings := live.Rate(p.Station)
	if ratings == nil {
		return
	}
	p.ratings = capcheck.Keep(ratings, p.kept)
	p.head.Rate(p.ratings, p.selected)
	count := func(status capcheck.Status) int { return len(capcheck.WithStatus(p.ratings, status)) }
	ui.SetText(p.summary, p.win.Tr.Sprintf("%d good, %d fair, %d bad", count(capcheck.Good), count(capcheck.Fair), count(capcheck.Bad)))
	p.listAdvice()
	if count(capcheck.Bad) > 0 {
		p.next.Relabel(p.win.Tr.Sprintf("Go on with red electrodes…"))
	} else {
		p.next.Relabel(p.win.Tr.Sprintf("The cap is ready"))
	}
}

func (p *screen) keep(input int, on bool) {
	name := p.info.Channels[input-1].Name
	p.kept = slices.DeleteFunc(p.kept, func(kept string) bool { return kept == name })
	if on {
		p.kept = append(p.kept, name)
	}
	p.ratings = capcheck.Keep(p.ratings, p.kept)
}

func (p *screen) goOn() {
	tr, ratings := p.win.Tr, p.ratings
	leftOut := capcheck.LeftOut(ratings)
	accept := func() { p.win.Warn(p.Accept(ratings)) }
	if len(leftOut) == 0 {
		accept()
		return
	}
	stay := ui.Answer(tr.Sprintf("Keep fitting"), nil)
	allKept := capcheck.Keep(ratings, []string{capcheck.KeepAll})
	keepAll := ui.Answer(tr.Sprintf("Use them anyway"), func() { p.win.Warn(p.Accept(allKept)) })
	caution := tr.Sprintf("A red electrode that is used anyway can spoil the game.")
	if len(leftOut) == len(ratings) {
		p.win.Ask(tr.Sprintf("Every electrode is red"), strings.TrimSpace(capcheck.CommonCause(ratings, tr)+"\n"+caution), stay, keepAll)
		return
	}
	text := tr.Sprintf("Red: %s. If you go on, they are left out of the decoder.", ui.Shortened(strings.Join(leftOut, ", "), 200))
	if slices.ContainsFunc(ratings, func(r capcheck.Rating) bool { return r.Motor && slices.Contains(leftOut, r.Name) }) {
		text += "\n" + tr.Sprintf("That includes the motor area, so the game will obey less well.")
	}
	without := ui.Answer(tr.Sprintf("Go on without them"), accept)
	p.win.Ask(tr.Sprintf("Some electrodes are still red"), text+"\n"+caution, stay, without, keepAll)
}
