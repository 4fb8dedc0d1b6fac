// Package fitcap is the screen that rates each electrode and says how to mend it.
package fitcap

import (
	"math"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/live"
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

type screen struct {
	win       *ui.Window
	station   *experiment.Station
	accept    func([]capcheck.Rating) error
	info      drivers.Info
	head      *live.HeadMap
	signal    *live.SignalView
	summary   *canvas.Text
	general   *widget.Label
	rows      []*adviceRow
	advice    *fyne.Container
	next      *ui.Button
	ratings   []capcheck.Rating
	impedance []float64 // kΩ by channel, once measured
	selected  int       // an input, from 1; 0 for none
	drawn     time.Time
	rated     time.Time
}

// New makes the screen. accept takes the ratings that the operator goes on with.
func New(win *ui.Window, station *experiment.Station, accept func([]capcheck.Rating) error) ui.Page {
	tr := win.Tr
	p := &screen{win: win, station: station, accept: accept, info: station.Info(), general: ui.Paragraph("")}
	p.advice = container.NewVBox(p.general)
	p.summary = ui.Heading(tr.Sprintf("Listening…"), 17)
	p.head, p.signal = live.NewHeadMap(tr, p.info, p.pick), live.NewSignalView(tr, station)
	p.next = win.Primary(tr.Sprintf("The cap is ready"), p.goOn)
	legend := container.NewCenter(container.NewHBox(legendEntry(tr.Sprintf("○ good"), capcheck.Good),
		legendEntry(tr.Sprintf("● fair"), capcheck.Fair), legendEntry(tr.Sprintf("■ bad"), capcheck.Bad)))
	hint := tr.Sprintf("Mend the red electrodes first. Those in the middle, over the hand areas, matter most. Click one to see its signal.")
	if p.info.Origin == drivers.Simulated {
		hint = tr.Sprintf("Mend the red electrodes first. This cap is simulated: click an electrode to wet its sponge.")
	}
	return ui.Page{
		Title: tr.Sprintf("Fit the cap"), Hint: hint,
		Body: ui.Columns([]float32{10, 11},
			ui.Card("", container.NewBorder(nil, legend, nil, nil, p.head.Root)),
			ui.Rows([]float32{9, 11},
				ui.Card("", container.NewBorder(ui.Inset(3, 7, p.summary), nil, nil, nil, container.NewVScroll(p.advice))),
				ui.Card("", p.signal.Root))),
		Secondary: p.impedanceAction(), Primary: p.next, Update: p.refresh,
	}
}

func legendEntry(text string, status capcheck.Status) fyne.CanvasObject {
	entry := ui.Caption(text)
	entry.Color = live.StatusColour(status)
	return ui.Inset(0, 8, entry)
}

func (p *screen) pick(input int) {
	p.selected, p.rated = input, time.Time{}
	p.station.Refit(input)
}

func (p *screen) refresh() {
	if time.Since(p.rated) > ratingInterval {
		p.rated = time.Now()
		p.rate()
	}
	if time.Since(p.drawn) > traceInterval {
		p.drawn = time.Now()
		p.signal.Update(p.ratings, p.selected)
	}
	p.next.SetEnabled(p.ratings != nil)
}

func (p *screen) rate() {
	samples := p.station.Recent(capcheck.Seconds)
	if float64(len(samples)/len(p.info.Channels)) < p.info.Rate {
		return
	}
	p.ratings = append([]capcheck.Rating{}, capcheck.Check(p.info, samples)...)
	p.head.Rate(p.ratings, p.selected)
	count := func(status capcheck.Status) int { return len(capcheck.WithStatus(p.ratings, status)) }
	ui.SetText(p.summary, p.win.Tr.Sprintf("%d good, %d fair, %d bad", count(capcheck.Good), count(capcheck.Fair), count(capcheck.Bad)))
	p.listAdvice()
}

// adviceRow is one electrode to mend. Rows are reused, so that the keyboard's focus stays put.
type adviceRow struct {
	root  *fyne.Container
	input int
	name  *ui.Button
	text  *widget.Label
}

func (p *screen) listAdvice() {
	listed := capcheck.ToMend(p.ratings)
	// The electrode that was clicked stays listed, so that the operator sees it come good.
	at := slices.IndexFunc(p.ratings, func(r capcheck.Rating) bool { return r.Input == p.selected })
	if at >= 0 && p.ratings[at].Status == capcheck.Good {
		listed = append(listed, p.ratings[at])
	}
	for len(p.rows) < len(listed) {
		row := &adviceRow{text: ui.Paragraph("")}
		row.name, row.text.SizeName = p.win.Button("", func() { p.pick(row.input) }), theme.SizeNameCaptionText
		row.root = container.NewBorder(nil, nil, container.NewCenter(ui.AtLeast(104, 0, row.name)), nil, row.text)
		p.rows = append(p.rows, row)
		p.advice.Add(row.root)
	}
	ui.SetLabel(p.general, p.generalAdvice())
	ui.SetVisible(p.general, p.general.Text != "")
	for i, row := range p.rows {
		ui.SetVisible(row.root, i < len(listed))
		if i < len(listed) {
			p.describe(row, listed[i])
		}
	}
	p.advice.Layout.Layout(p.advice.Objects, p.advice.Size())
}

func (p *screen) generalAdvice() string {
	lines := p.station.Link().Warnings()
	if cause := capcheck.CommonCause(p.ratings, p.win.Tr); cause != "" {
		lines = append([]string{cause}, lines...)
	}
	if len(capcheck.WithStatus(p.ratings, capcheck.Bad)) == 0 && len(p.ratings) > 0 {
		lines = append([]string{p.win.Tr.Sprintf("No red electrodes: you can go on.")}, lines...)
	}
	return strings.Join(lines, "\n")
}

func (p *screen) describe(row *adviceRow, r capcheck.Rating) {
	reason := r.Reason(p.win.Tr)
	if r.Motor && r.Status != capcheck.Good {
		reason = p.win.Tr.Sprintf("%s (a motor electrode)", reason)
	}
	if p.impedance != nil && !math.IsNaN(p.impedance[r.Input-1]) {
		reason = p.win.Tr.Sprintf("%s; %.0f kΩ", reason, p.impedance[r.Input-1])
	}
	ui.SetLabel(row.text, strings.TrimSpace(reason+"\n"+r.Remedy(p.win.Tr)))
	mark, importance := "○", widget.MediumImportance
	switch r.Status {
	case capcheck.Bad:
		mark, importance = "■", widget.DangerImportance
	case capcheck.Fair:
		mark, importance = "●", widget.WarningImportance
	}
	row.input, row.name.Importance = r.Input, importance
	row.name.Relabel(p.win.Tr.Sprintf("%s %s (%d)", mark, ui.Shortened(r.Name, 8), r.Input))
}

func (p *screen) impedanceAction() []*ui.Button {
	tester, ok := p.station.Link().Device().(drivers.ImpedanceTester)
	if !ok {
		return nil
	}
	measure := p.win.Button(p.win.Tr.Sprintf("Measure impedance"), func() {
		var kiloohms []float64
		p.win.Wait(func() (err error) {
			kiloohms, err = tester.TestImpedance(p.win.Context)
			return err
		}, func(err error) {
			if !p.win.Warn(err) {
				p.impedance = kiloohms
				p.showImpedance()
			}
		})
	})
	return []*ui.Button{measure}
}

// highImpedance is where a wet electrode needs attention, in kΩ.
const highImpedance = 50

func (p *screen) showImpedance() {
	tr, table := p.win.Tr, container.NewGridWithColumns(3)
	for i, channel := range p.info.Channels {
		if kiloohms := p.impedance[i]; !math.IsNaN(kiloohms) {
			entry := ui.Caption(tr.Sprintf("○ %s: %.0f kΩ", ui.Shortened(channel.Name, 10), kiloohms))
			entry.Color = assets.Green
			if kiloohms > highImpedance {
				entry.Text, entry.Color = strings.Replace(entry.Text, "○", "■", 1), assets.Red
			}
			table.Add(ui.Inset(2, 7, entry))
		}
	}
	note := ui.Aside(tr.Sprintf("Wet electrodes should be under %d kΩ; dry ones read far higher.", highImpedance))
	p.win.PopUp(tr.Sprintf("Impedance"), container.NewVBox(table, note), true, ui.Answer(tr.Sprintf("Back"), nil))
}

func (p *screen) goOn() {
	tr, ratings := p.win.Tr, p.ratings
	bad := capcheck.WithStatus(ratings, capcheck.Bad)
	accept := func() { p.win.Warn(p.accept(ratings)) }
	if len(bad) == 0 || len(bad) == len(ratings) {
		accept()
		return
	}
	text := tr.Sprintf("Red: %s. If you go on, they are left out of the decoder.", ui.Shortened(strings.Join(bad, ", "), 200))
	if slices.ContainsFunc(ratings, func(r capcheck.Rating) bool { return r.Motor && r.Status == capcheck.Bad }) {
		text += "\n" + tr.Sprintf("That includes the motor area, so the game will obey less well.")
	}
	p.win.Ask(tr.Sprintf("Some electrodes are still red"), text,
		ui.Answer(tr.Sprintf("Keep fitting"), nil), ui.Answer(tr.Sprintf("Go on without them"), accept))
}
