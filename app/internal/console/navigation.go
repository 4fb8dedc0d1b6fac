package console

import (
	"log/slog"
	"path/filepath"
	"slices"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/screen/connect"
	"headstart/app/internal/console/screen/fitcap"
	"headstart/app/internal/console/screen/options"
	"headstart/app/internal/console/screen/play"
	"headstart/app/internal/console/screen/training"
	"headstart/app/internal/console/screen/visits"
	"headstart/app/internal/console/screen/welcome"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// visitSteps pairs the screens from CapScreen to ResultsScreen with the steps of a visit.
var visitSteps = []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results}

// newPage hands a screen what it needs.
func (c *console) newPage(s ui.Screen) ui.Page {
	trainer := training.Needs{Visit: c.visit, Station: c.station, EarlierModel: c.earlierModel, Beep: c.games.beep, PlayPong: c.playPong}
	archive := visits.Needs{Data: c.data, Station: c.station, Snapshot: c.snapshot, Seat: c.seat, Release: c.release}
	switch s {
	case ui.WelcomeScreen:
		if onOwnMonitor(&c.settings) {
			c.attract()
		}
		return welcome.New(c.win, welcome.Needs{
			Data: c.data, Station: c.station, Protocol: c.protocol, UseProtocol: c.useProtocol, Seat: c.seat,
			Draft: &c.guest, Attracting: c.games.running, Attract: c.attract, StopAttract: c.games.stop,
		})
	case ui.CapScreen:
		return fitcap.New(c.win, fitcap.Needs{
			Station: c.station, Accept: c.acceptCap, Shared: !onOwnMonitor(&c.settings), Language: c.snapshot().Record.Language,
		})
	case ui.TrainScreen:
		return training.NewTrain(c.win, trainer)
	case ui.CalibrateScreen:
		return training.NewCalibrate(c.win, trainer)
	case ui.TestScreen:
		return training.NewTest(c.win, trainer)
	case ui.PlayScreen:
		return play.New(c.win, play.Needs{
			Data: c.data, Station: c.station, Snapshot: c.visit.Snapshot, SetSensitivity: c.visit.SetSensitivity, UsePooled: c.visit.UsePooled,
			Start: func(game protocol.Game) { c.games.play(c.visit, game) }, Stop: c.games.stop, Running: c.games.running,
		})
	case ui.ResultsScreen:
		return visits.NewResults(c.win, archive, c.visitor.showCard, func() { c.endVisit(c.win.GoTo(ui.HomeScreen)) })
	case ui.VisitsScreen:
		return visits.NewList(c.win, archive)
	case ui.ExperimenterScreen:
		return options.NewExperimenter(c.win, c.protocol, c.useProtocol)
	case ui.AnalyseScreen:
		return c.analysis.Page()
	case ui.DisplayScreen:
		return options.NewDisplay(c.win, &c.settings, monitorNames(), c.data, func() {
			c.visitor.close()
			if c.visit == nil { // a visitor's game goes on where it is
				c.games.stop()
			}
		})
	case ui.ProtocolScreen:
		return options.NewProtocol(c.win, c.protocol, &c.draft, c.useProtocol)
	}
	logs := filepath.Dir(c.data.LogPath()) // raw bytes are for bug reports too, and no part of the data set
	needs := connect.Needs{Setup: c.setup, Last: c.settings.Source, Station: c.station, RawFolder: logs, Connect: c.askToConnect}
	return connect.New(c.win, needs)
}

func isStep(s ui.Screen) bool { return s >= ui.CapScreen && s <= ui.ResultsScreen }

// obstacle says what has to happen before a screen has anything to work on. It is empty if nothing does.
func (c *console) obstacle(s ui.Screen, snap experiment.Snapshot) string {
	tr := c.win.Tr
	switch {
	case s == c.screen || s != ui.WelcomeScreen && !isStep(s):
		return ""
	case c.station == nil:
		return tr.Sprintf("Connect an amplifier first (F1).")
	case s == ui.WelcomeScreen && c.visit != nil:
		return tr.Sprintf("Finish this visit first, at Results (F8).")
	case s == ui.WelcomeScreen || slices.Contains(snap.Steps, visitSteps[s-ui.CapScreen]):
		return ""
	case c.visit == nil:
		return tr.Sprintf("Start a visit first (F2).")
	case !snap.Fitted:
		return tr.Sprintf("Fit the cap first (F3).")
	case snap.Protocol.Game == protocol.PlayBucket:
		return tr.Sprintf("Flip-that-Bucket needs no training: go to Play (F7).")
	}
	return tr.Sprintf("The computer needs more training first (F4).")
}

// request shows a screen that was asked for. It says why if it cannot, and asks first if that would end a game or the cues.
func (c *console) request(s ui.Screen) {
	if s == ui.HomeScreen {
		s = c.home()
	}
	tr, snap := c.win.Tr, c.snapshot()
	obstacle := c.obstacle(s, snap)
	leavesStep := c.visit != nil && isStep(s) && s != c.home()
	goOn := func() { c.show(s) }
	switch {
	case obstacle != "":
		c.win.Tell(obstacle)
	case leavesStep && c.games.playing():
		c.win.Ask(tr.Sprintf("A game is being played"), tr.Sprintf("Going to “%s” ends it.", s.Name(tr)),
			ui.Answer(tr.Sprintf("Let them play"), nil), ui.Answer(tr.Sprintf("End the game"), goOn))
	case leavesStep && cues.UnderWay(snap.Cue):
		c.win.Ask(tr.Sprintf("The visitor has not finished"), tr.Sprintf("Going to “%s” stops the cues.", s.Name(tr)),
			ui.Answer(tr.Sprintf("Stay"), c.holdCues()), ui.Answer(tr.Sprintf("Stop the cues"), goOn))
	default:
		goOn()
	}
}

// holdCues pauses cues that a dialog is about to cover. It returns what lets them go on.
func (c *console) holdCues() (resume func()) {
	if !cues.Running(c.snapshot().Cue) {
		return nil
	}
	c.visit.Pause()
	return c.visit.Continue
}

// show replaces the screen. Another step stops the cues or the game; any other screen pauses cues.
func (c *console) show(s ui.Screen) {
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
	if !isStep(s) {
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
