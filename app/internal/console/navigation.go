package console

import (
	"log/slog"
	"path/filepath"
	"slices"

	"headstart/app/internal/console/screen/connect"
	"headstart/app/internal/console/screen/fitcap"
	"headstart/app/internal/console/screen/options"
	"headstart/app/internal/console/screen/play"
	"headstart/app/internal/console/screen/training"
	"headstart/app/internal/console/screen/visits"
	"headstart/app/internal/console/screen/welcome"
	"headstart/app/internal/console/ui"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// visitSteps pairs the screens from CapScreen to ResultsScreen with the steps of a visit.
var visitSteps = []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results}

// newPage hands a screen what it needs.
func (c *console) newPage(s ui.Screen) ui.Page {
	trainer := training.Needs{Visit: c.visit, EarlierModel: c.earlierModel, Beep: c.games.beep, PlayPong: c.playPong}
	archive := visits.Needs{Data: c.data, Station: c.station, Snapshot: c.snapshot, Seat: c.seat, Release: c.release}
	switch s {
	case ui.WelcomeScreen:
		if onOwnMonitor(&c.settings) {
			c.attract()
		}
		return welcome.New(c.win, welcome.Needs{
			Data: c.data, Station: c.station, Protocol: c.protocol, UseProtocol: c.useProtocol, Seat: c.seat,
			Attracting: c.games.running, Attract: c.attract, StopAttract: c.games.stop,
		})
	case ui.CapScreen:
		return fitcap.New(c.win, c.station, c.acceptCap)
	case ui.TrainScreen:
		return training.NewTrain(c.win, trainer)
	case ui.CalibrateScreen:
		return training.NewCalibrate(c.win, trainer)
	case ui.TestScreen:
		return training.NewTest(c.win, trainer)
	case ui.PlayScreen:
		return play.New(c.win, play.Needs{
			Data: c.data, Snapshot: c.visit.Snapshot, SetSensitivity: c.visit.SetSensitivity,
			Start: func(game protocol.Game) { c.games.play(c.visit, game) }, Stop: c.games.stop, Running: c.games.running,
		})
	case ui.ResultsScreen:
		return visits.NewResults(c.win, archive, func() { c.endVisit(c.win.GoTo(ui.HomeScreen)) })
	case ui.VisitsScreen:
		return visits.NewList(c.win, archive)
	case ui.AnalyseScreen:
		return c.analysis.Page()
	case ui.DisplayScreen:
		return options.NewDisplay(c.win, &c.settings, monitorNames(), c.data, func() {
			c.visitor.close()
			c.games.stop()
		})
	case ui.ProtocolScreen:
		return options.NewProtocol(c.win, c.protocol, &c.draft, c.useProtocol)
	}
	logs := filepath.Dir(c.data.LogPath()) // raw bytes are for bug reports too, and no part of the data set
	needs := connect.Needs{Setup: c.setup, Last: c.settings.Source, Station: c.station, RawFolder: logs, Connect: c.askToConnect}
	return connect.New(c.win, needs)
}

// reachable reports whether a screen has anything to work on.
func (c *console) reachable(s ui.Screen) bool {
	snap := c.snapshot()
	decodes := snap.Fitted && snap.Protocol.Game == protocol.PlayPong
	switch s {
	case ui.WelcomeScreen:
		return c.station != nil && c.visit == nil
	case ui.CapScreen, ui.ResultsScreen:
		return c.visit != nil
	case ui.TrainScreen:
		return decodes
	case ui.CalibrateScreen:
		return decodes && (snap.Trials > 0 || snap.HasModel)
	case ui.TestScreen:
		return decodes && snap.HasModel
	case ui.PlayScreen:
		return snap.Fitted
	}
	return true
}

// show replaces the screen, if that can be reached. Another step stops the cues or the game; any other screen pauses cues.
func (c *console) show(s ui.Screen) {
	if s == ui.HomeScreen {
		s = c.home()
	} else if s != c.screen && !c.reachable(s) {
		return
	}
	c.win.Present(func() ui.Page {
		if c.visit != nil && s != c.screen {
			c.leaveFor(s)
		}
		c.screen = s
		return c.newPage(s)
	})
	c.update()
	slog.Info("screen", "number", s+1, "title", c.win.Page.Title)
}

func (c *console) leaveFor(s ui.Screen) {
	c.visit.Pause()
	if s < ui.CapScreen || s > ui.ResultsScreen {
		return
	}
	c.visit.Enter(visitSteps[s-ui.CapScreen])
	if s != ui.PlayScreen {
		c.games.stop()
	}
}

// home is the screen of whatever is going on.
func (c *console) home() ui.Screen {
	switch {
	case c.station == nil:
		return ui.ConnectScreen
	case c.visit == nil:
		return ui.WelcomeScreen
	}
	return ui.CapScreen + ui.Screen(max(0, slices.Index(visitSteps, c.snapshot().Record.Step)))
}
