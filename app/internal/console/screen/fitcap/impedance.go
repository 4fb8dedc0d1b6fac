package fitcap

import (
	"math"
	"strings"

	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
)

func (p *screen) impedanceAction() []*ui.Button {
	tester, ok := p.Station.Link().Device().(drivers.ImpedanceTester)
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
