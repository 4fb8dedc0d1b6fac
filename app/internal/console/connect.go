package console

import (
	"cmp"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/amp"
	"headstart/experiment"
)

// start connects to the source on the command line. Without one it offers the last set-up, and
// connects by itself only to the simulator: a real amplifier may not be switched on yet.
func (c *console) start(chosen *amp.Setup) {
	c.setup = *cmp.Or(chosen, c.settings.Source, &amp.Setup{Spec: string(amp.Sim)})
	c.show(connectScreen)
	c.warn(c.settings.problem)
	if kind, _ := amp.Split(c.setup.Spec); chosen != nil || kind == amp.Sim {
		c.connect(c.setup, func(err error) {
			if !c.warn(err) {
				c.show(welcomeScreen)
				c.warn(c.settings.problem)
			}
		})
	}
}

// connect replaces the station. A visit under way is set aside, and Welcome offers to resume it.
func (c *console) connect(setup amp.Setup, done func(error)) {
	visit, game, station := c.visit, c.game, c.station
	c.visit, c.station, c.setup = nil, nil, setup
	var link *amp.Link
	release := c.block()
	c.background(func() (err error) {
		if game != nil {
			game.stopAndWait()
		}
		if visit != nil {
			err = visit.Suspend()
		}
		if station != nil {
			_ = station.Close() // it is being replaced, perhaps because it failed
		}
		if err == nil {
			link, err = amp.Open(c.ctx, setup.Spec, setup.Options)
		}
		return err
	}, func(err error) {
		release()
		if err == nil {
			c.station, c.settings.Source = experiment.NewStation(link), &setup
			c.saveSettings()
		}
		done(err)
	})
}

func newConnectPage(c *console) page {
	spec := widget.NewEntry()
	spec.SetText(c.setup.Spec)
	return page{
		title: c.screenName(connectScreen), hint: amp.Forms,
		body: container.NewVBox(card("", spec)),
		primary: c.primary(c.screenName(connectScreen), func() {
			c.connect(amp.Setup{Spec: spec.Text}, func(err error) {
				if !c.warn(err) {
					c.show(welcomeScreen)
				}
			})
		}),
	}
}
