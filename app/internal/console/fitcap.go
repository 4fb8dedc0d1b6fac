package console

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

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
)

const (
	traceInterval  = 100 * time.Millisecond
	ratingInterval = 400 * time.Millisecond
)

type capPage struct {
	*console
	info      drivers.Info
	head      *headMap
	signal    *signalView
	summary   *canvas.Text
	advice    *fyne.Container
	next      *button
	ratings   []capcheck.Rating
	impedance []float64 // kΩ by channel, once measured
	selected  int       // an input, from 1; 0 for none
	drawn     time.Time
	rated     time.Time
}

func newCapPage(c *console) page {
	p, tr := &capPage{console: c, info: c.station.Info(), summary: heading(c.tr.Sprintf("Listening…"), 17), advice: container.NewVBox()}, c.tr
	p.head, p.signal = newHeadMap(c, p.info, p.pick), newSignalView(c, p.info)
	p.next = c.primary(tr.Sprintf("The cap is ready"), p.goOn)
	legend := container.NewCenter(container.NewHBox(
		legendEntry(tr.Sprintf("○ good"), capcheck.Good), legendEntry(tr.Sprintf("● fair"), capcheck.Fair), legendEntry(tr.Sprintf("■ bad"), capcheck.Bad)))
	hint := tr.Sprintf("Mend the red electrodes first. Those in the middle, over the hand areas, matter most. Click one to see its signal.")
	if p.info.Origin == drivers.Simulated {
		hint = tr.Sprintf("Mend the red electrodes first. This cap is simulated: click an electrode to wet its sponge.")
	}
	return page{
		title: tr.Sprintf("Fit the cap"), hint: hint,
		body: columns([]float32{10, 11},
			card("", container.NewBorder(nil, legend, nil, nil, p.head.root)),
			rows([]float32{9, 11},
				card("", container.NewBorder(inset(3, 7, p.summary), nil, nil, nil, container.NewVScroll(p.advice))),
				card("", p.signal.root))),
		secondary: p.impedanceAction(), primary: p.next, update: p.refresh,
	}
}

func legendEntry(text string, status capcheck.Status) fyne.CanvasObject {
	entry := caption(text)
	entry.Color = statusColour(status)
	return inset(0, 8, entry)
}

func (p *capPage) pick(input int) {
	p.selected, p.rated = input, time.Time{}
	p.station.Refit(input)
}

func (p *capPage) refresh() {
	if time.Since(p.rated) > ratingInterval {
		p.rated = time.Now()
		p.rate()
	}
	if time.Since(p.drawn) > traceInterval {
		p.drawn = time.Now()
		p.signal.update(p.ratings, p.selected)
	}
	p.next.enable(p.ratings != nil)
}

func (p *capPage) rate() {
	samples := p.station.Recent(capcheck.Seconds)
	if float64(len(samples)/len(p.info.Channels)) < p.info.Rate {
		return
	}
	p.ratings = append([]capcheck.Rating{}, capcheck.Check(p.info, samples)...)
	p.head.rate(p.ratings, p.selected)
	count := func(status capcheck.Status) int { return len(capcheck.WithStatus(p.ratings, status)) }
	setText(p.summary, p.tr.Sprintf("%d good, %d fair, %d bad", count(capcheck.Good), count(capcheck.Fair), count(capcheck.Bad)))
	p.listAdvice()
}

// adviceRow is one electrode to mend. Rows are reused, so that the keyboard's focus stays put.
type adviceRow struct {
	widget.BaseWidget
	input int
	name  *button
	text  *widget.Label
}

func (r *adviceRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewBorder(nil, nil, container.NewCenter(atLeast(104, 0, r.name)), nil, r.text))
}

func (p *capPage) listAdvice() {
	listed := capcheck.ToMend(p.ratings)
	// The electrode that was clicked stays listed, so that the operator sees it come good.
	if at := slices.IndexFunc(p.ratings, func(r capcheck.Rating) bool { return r.Input == p.selected }); at >= 0 && p.ratings[at].Status == capcheck.Good {
		listed = append(listed, p.ratings[at])
	}
	if len(p.advice.Objects) == 0 {
		p.advice.Add(paragraph(""))
	}
	for len(p.advice.Objects) <= len(listed) {
		row := &adviceRow{text: paragraph("")}
		row.name, row.text.SizeName = p.button("", func() { p.pick(row.input) }), theme.SizeNameCaptionText
		row.ExtendBaseWidget(row)
		p.advice.Add(row)
	}
	for i, object := range p.advice.Objects {
		switch object := object.(type) {
		case *widget.Label:
			setLabel(object, p.generalAdvice())
			setVisible(object, object.Text != "")
		case *adviceRow:
			if setVisible(object, i <= len(listed)); i <= len(listed) {
				p.describe(object, listed[i-1])
			}
		}
	}
	p.advice.Layout.Layout(p.advice.Objects, p.advice.Size())
}

func (p *capPage) generalAdvice() string {
	lines := p.station.Link().Warnings()
	if cause := capcheck.CommonCause(p.ratings, p.tr); cause != "" {
		lines = append([]string{cause}, lines...)
	}
	if len(capcheck.WithStatus(p.ratings, capcheck.Bad)) == 0 && len(p.ratings) > 0 {
		lines = append([]string{p.tr.Sprintf("No red electrodes: you can go on.")}, lines...)
	}
	return strings.Join(lines, "\n")
}

func (p *capPage) describe(row *adviceRow, r capcheck.Rating) {
	reason := r.Reason(p.tr)
	if r.Motor && r.Status != capcheck.Good {
		reason = p.tr.Sprintf("%s (a motor electrode)", reason)
	}
	if p.impedance != nil && !math.IsNaN(p.impedance[r.Input-1]) {
		reason = p.tr.Sprintf("%s; %.0f kΩ", reason, p.impedance[r.Input-1])
	}
	setLabel(row.text, strings.TrimSpace(reason+"\n"+r.Remedy(p.tr)))
	mark, importance := "○", widget.MediumImportance
	switch r.Status {
	case capcheck.Bad:
		mark, importance = "■", widget.DangerImportance
	case capcheck.Fair:
		mark, importance = "●", widget.WarningImportance
	}
	row.input, row.name.Importance = r.Input, importance
	row.name.relabel(p.tr.Sprintf("%s %s (%d)", mark, shortened(r.Name, 8), r.Input))
}

func (p *capPage) impedanceAction() []fyne.CanvasObject {
	tester, ok := p.station.Link().Device().(drivers.ImpedanceTester)
	if !ok {
		return nil
	}
	measure := p.button(p.tr.Sprintf("Measure impedance"), func() {
		var kiloohms []float64
		release := p.block()
		p.background(func() (err error) {
			kiloohms, err = tester.TestImpedance(p.ctx)
			return err
		}, func(err error) {
			release()
			if !p.warn(err) {
				p.impedance = kiloohms
				p.showImpedance()
			}
		})
	})
	return []fyne.CanvasObject{measure}
}

// highImpedance is where a wet electrode needs attention, in kΩ.
const highImpedance = 50

func (p *capPage) showImpedance() {
	tr, table := p.tr, container.NewGridWithColumns(3)
	for i, channel := range p.info.Channels {
		if kiloohms := p.impedance[i]; !math.IsNaN(kiloohms) {
			entry := caption(tr.Sprintf("○ %s: %.0f kΩ", shortened(channel.Name, 10), kiloohms))
			if entry.Color = assets.Green; kiloohms > highImpedance {
				entry.Text, entry.Color = strings.Replace(entry.Text, "○", "■", 1), assets.Red
			}
			table.Add(inset(2, 7, entry))
		}
	}
	p.popUp(tr.Sprintf("Impedance"), container.NewVBox(table, aside(tr.Sprintf("Wet electrodes should be under %d kΩ; dry ones read far higher.", highImpedance))),
		true, choice{tr.Sprintf("Back"), nil})
}

func (p *capPage) goOn() {
	tr, ratings := p.tr, p.ratings
	bad := capcheck.WithStatus(ratings, capcheck.Bad)
	accept := func() {
		if !p.warn(p.visit.AcceptCap(ratings)) {
			p.afterCap()
		}
	}
	if len(bad) == 0 || len(bad) == len(ratings) {
		accept()
		return
	}
	text := tr.Sprintf("Red: %s. If you go on, they are left out of the decoder.", shortened(strings.Join(bad, ", "), 200))
	if slices.ContainsFunc(ratings, func(r capcheck.Rating) bool { return r.Motor && r.Status == capcheck.Bad }) {
		text += "\n" + tr.Sprintf("That includes the motor area, so the game will obey less well.")
	}
	p.ask(tr.Sprintf("Some electrodes are still red"), text, choice{tr.Sprintf("Keep fitting"), nil}, choice{tr.Sprintf("Go on without them"), accept})
}

func (p *capPage) afterCap() {
	switch snap := p.snap; {
	case snap.Protocol.Game == protocol.PlayBucket || snap.HasModel && snap.Record.Calibration == nil:
		p.show(playScreen)
	case snap.HasModel:
		p.show(calibrateScreen)
	default:
		p.show(trainScreen)
	}
}
