package console

import (
	"cmp"
	"errors"

	"fyne.io/fyne/v2"

	"headstart/app/internal/console/screen/connect"
	"headstart/app/internal/console/ui"
	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/recording"
	"headstart/experiment"
)

// start connects to the source on the command line. Without one it offers the last set-up, and
// connects by itself only to the simulator: a real amplifier may not be switched on yet.
func (c *console) start(chosen *amp.Setup) {
	c.setup = cmp.Or(chosen, c.settings.Source, &amp.Setup{Spec: string(amp.Sim)}).Absolute()
	c.show(ui.ConnectScreen)
	c.win.Warn(c.settings.Problem)
	if kind, _ := amp.Split(c.setup.Spec); chosen != nil || kind == amp.Sim {
		c.connectOrAsk(c.setup, c.firstScreen)
	}
}

func (c *console) firstScreen() ui.Screen {
	if connect.NeedsAttention(c.station.Link()) {
		return ui.ConnectScreen
	}
	return ui.WelcomeScreen
}

// askToConnect asks first if there is a visit to set aside.
func (c *console) askToConnect(setup amp.Setup, next ui.Screen) {
	then := func() ui.Screen { return next }
	if c.visit == nil {
		c.connectOrAsk(setup, then)
		return
	}
	tr := c.win.Tr
	c.win.Ask(tr.Sprintf("A visit is under way"), tr.Sprintf("Connecting anew sets it aside. The Welcome screen then offers to resume it."),
		ui.Answer(tr.Sprintf("Stay"), nil), ui.Answer(ui.ConnectScreen.Name(tr), func() { c.connectOrAsk(setup, then) }))
}

// connectOrAsk goes on to a screen once connected. Otherwise it asks for what is missing, or says what is wrong.
func (c *console) connectOrAsk(setup amp.Setup, then func() ui.Screen) {
	c.connect(setup.Absolute(), func(err error) {
		if err == nil {
			if wiring := c.rememberedWiring(); wiring != "" {
				setup.Cap = wiring
				c.connectOrAsk(setup, then)
				return
			}
			c.show(then())
			c.win.Warn(c.settings.Problem)
			return
		}
		c.show(ui.ConnectScreen)
		if unstated, ok := errors.AsType[*recording.UnstatedError](err); ok {
			c.win.AskUnstated(unstated, &setup.Rate, &setup.Unit, func() { c.connectOrAsk(setup, then) })
			return
		}
		c.win.Warn(err)
		c.win.Notice = c.win.Tr.Sprintf("Not connected.") + " " + c.win.Notice
	})
}

// connect replaces the station. A visit under way is set aside, and Welcome offers to resume it.
func (c *console) connect(setup amp.Setup, done func(error)) {
	visit, game, station := c.visit, c.games.current, c.station
	c.visit, c.station = nil, nil
	c.setup, c.warned = setup, 0
	var link *amp.Link
	c.win.Wait(func() (err error) {
		game.stopAndWait()
		if visit != nil {
			err = visit.Suspend()
		}
		if station != nil {
			_ = station.Close() // it is being replaced, perhaps because it failed
		}
		if err == nil {
			link, err = amp.Open(c.win.Context, setup.Spec, setup.Options)
		}
		return err
	}, func(err error) {
		if err == nil {
			c.station, c.settings.Source = experiment.NewStation(link), &setup
			c.rememberWiring()
			c.win.Warn(c.settings.Save())
		}
		done(err)
	})
}

// rememberWiring keeps a device's cap beyond the last set-up, so that it is asked for only once.
func (c *console) rememberWiring() {
	id := c.station.Link().Headset().ID
	if id == "" || c.setup.Cap == "" || c.station.Info().Origin != drivers.Live {
		return
	}
	if c.settings.Wiring == nil {
		c.settings.Wiring = map[string]string{}
	}
	c.settings.Wiring[id] = c.setup.Cap
}

// rememberedWiring is the cap that the source lacks, if the operator gave one before.
func (c *console) rememberedWiring() string {
	headset := c.station.Link().Headset()
	if !headset.AskWiring || c.setup.Cap != "" || c.setup.Marks != nil || c.station.Info().Origin != drivers.Live {
		return ""
	}
	return c.settings.Wiring[headset.ID]
}

// noticeWarnings shows, once, what an amplifier's signal gives away only after a while, such as a wrong unit.
func (c *console) noticeWarnings() {
	if c.station == nil || c.station.Info().Origin != drivers.Live {
		return
	}
	warnings := c.station.Link().Warnings()
	if len(warnings) > c.warned && c.screen != ui.ConnectScreen { // which lists them all
		c.win.Warn(errors.New(warnings[len(warnings)-1]))
	}
	c.warned = len(warnings)
}

// handKeys move a simulated visitor's hands while they are held.
var handKeys = map[fyne.KeyName]drivers.Hand{fyne.KeyM: drivers.Both, fyne.KeyLeft: drivers.Left, fyne.KeyRight: drivers.Right}

func (c *console) hold(key fyne.KeyName, down bool) {
	hand, ok := handKeys[key]
	if !down {
		hand = drivers.Neither
	}
	if ok && c.station != nil {
		c.station.Hold(hand)
	}
}
