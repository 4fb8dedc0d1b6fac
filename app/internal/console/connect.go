package console

import (
	"cmp"
	"errors"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/recording"
	"headstart/experiment"
)

// start connects to the source on the command line. Without one it offers the last set-up, and
// connects by itself only to the simulator: a real amplifier may not be switched on yet.
func (c *console) start(chosen *amp.Setup) {
	c.setup = cmp.Or(chosen, c.settings.Source, &amp.Setup{Spec: string(amp.Sim)}).Absolute()
	c.show(connectScreen)
	c.warn(c.settings.problem)
	if kind, _ := amp.Split(c.setup.Spec); chosen != nil || kind == amp.Sim {
		c.connectOrAsk(c.setup, welcomeScreen)
	}
}

// connectOrAsk goes on to a screen once connected. Otherwise it asks for what is missing, or says what is wrong.
func (c *console) connectOrAsk(setup amp.Setup, then screen) {
	c.connect(setup.Absolute(), func(err error) {
		if err == nil {
			c.show(then)
			c.warn(c.settings.problem)
			return
		}
		c.show(connectScreen)
		if unstated, ok := errors.AsType[*recording.UnstatedError](err); ok {
			c.askUnstated(unstated, setup, then)
			return
		}
		c.warn(err)
		c.notice = c.tr.Sprintf("Not connected.") + " " + c.notice
	})
}

// connect replaces the station. A visit under way is set aside, and Welcome offers to resume it.
func (c *console) connect(setup amp.Setup, done func(error)) {
	visit, game, station := c.visit, c.game, c.station
	c.visit, c.station, c.setup, c.warned = nil, nil, setup, 0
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

// outage is the text for a source that has stopped, and empty while it streams.
func (c *console) outage() string {
	if c.station == nil {
		return ""
	}
	tr, status := c.tr, c.station.Link().Status()
	switch {
	case status.State == amp.Streaming:
		return ""
	case status.State == amp.Failed:
		return tr.Sprintf("The signal has stopped: connect again (F1).") + " " + sentence(status.Problem)
	case errors.Is(status.Problem, amp.ErrChanged):
		return tr.Sprintf("Paused: restore the amplifier's settings, or connect again (F1).") + " " + sentence(status.Problem)
	}
	return tr.Sprintf("Paused until the signal is back.") + " " + sentence(status.Problem)
}

// noticeWarnings shows, once, what an amplifier's signal gives away only after a while, such as a wrong unit.
func (c *console) noticeWarnings() {
	if c.station == nil || c.station.Info().Origin != drivers.Live {
		return
	}
	warnings := c.station.Link().Warnings()
	if len(warnings) > c.warned && c.screen != connectScreen { // which lists them all
		c.warn(errors.New(warnings[len(warnings)-1]))
	}
	c.warned = len(warnings)
}
