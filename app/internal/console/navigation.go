package console

import (
	"log/slog"

	"fyne.io/fyne/v2"

	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

type screen int

const (
	connectScreen screen = iota
	welcomeScreen
	capScreen
	trainScreen
	calibrateScreen
	testScreen
	playScreen
	resultsScreen
	visitsScreen
	analyseScreen
	settingsScreen
	protocolScreen
)

// page is one screen, as the frame shows it.
type page struct {
	title, hint string
	body        fyne.CanvasObject
	secondary   []fyne.CanvasObject
	primary     *button        // the obvious next action, which Enter also takes
	focus       fyne.Focusable // where typing starts
	update      func()         // called every frame
	leave       func()
}

// visitSteps pairs the screens from capScreen to resultsScreen with the steps of a visit.
var visitSteps = []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results}

func (s screen) isVisitStep() bool { return s >= capScreen && s <= resultsScreen }

func (c *console) newPage(s screen) page {
	return [...]func(*console) page{
		newConnectPage, newWelcomePage, newCapPage, newTrainPage, newCalibratePage, newTestPage, newPlayPage,
		newResultsPage, newVisitsPage, newAnalysePage, newSettingsPage, newProtocolPage,
	}[s](c)
}

func (c *console) screenName(s screen) string {
	tr := c.tr
	return [...]string{
		tr.Sprintf("Connect"), tr.Sprintf("Welcome"), tr.Sprintf("Fit cap"), tr.Sprintf("Train"), tr.Sprintf("Calibrate"),
		tr.Sprintf("Test"), tr.Sprintf("Play"), tr.Sprintf("Results"), tr.Sprintf("Visits"), tr.Sprintf("Analyse"),
		tr.Sprintf("Screens"), tr.Sprintf("Protocol"),
	}[s]
}

// reachable reports whether a screen has anything to work on.
func (c *console) reachable(s screen) bool {
	fitted := c.visit != nil && c.snap.Fitted
	decodes := fitted && c.snap.Protocol.Game == protocol.PlayPong
	switch s {
	case welcomeScreen:
		return c.station != nil && c.visit == nil
	case capScreen, resultsScreen:
		return c.visit != nil
	case trainScreen:
		return decodes
	case calibrateScreen:
		return decodes && (c.snap.Trials > 0 || c.snap.HasModel)
	case testScreen:
		return decodes && c.snap.HasModel
	case playScreen:
		return fitted
	}
	return true
}

// show replaces the screen. Another step stops the cues or the game; any other screen pauses cues.
func (c *console) show(s screen) {
	defer c.survive()
	if c.page.leave != nil {
		c.page.leave()
	}
	c.page = page{}
	if c.visit != nil && s != c.screen {
		c.visit.Pause()
		if s.isVisitStep() {
			c.visit.Enter(visitSteps[s-capScreen])
		}
		if s.isVisitStep() && s != playScreen {
			c.stopGame()
		}
	}
	c.screen, c.notice = s, ""
	c.takeSnapshot()
	c.page = c.newPage(s)
	c.frame.present(c.page)
	c.window.Canvas().Unfocus()
	if c.page.focus != nil {
		c.window.Canvas().Focus(c.page.focus)
	}
	c.update()
	slog.Info("screen", "number", s+1, "title", c.page.title)
}

// goTo returns an action that shows a screen.
func (c *console) goTo(s screen) func() { return func() { c.show(s) } }

// home is the screen of whatever is going on.
func (c *console) home() screen {
	switch {
	case c.station == nil:
		return connectScreen
	case c.visit == nil:
		return welcomeScreen
	}
	for i, step := range visitSteps {
		if step == c.snap.Record.Step {
			return capScreen + screen(i)
		}
	}
	return capScreen
}

// endVisit stores the visit and forgets it. If the disk refuses, the operator can mend that and try again.
func (c *console) endVisit(then func()) {
	visit, game, tr := c.visit, c.game, c.tr
	if visit == nil {
		then()
		return
	}
	forget := func() {
		c.visit, c.reusable = nil, ""
		c.takeSnapshot()
		then()
	}
	release := c.block()
	c.background(func() error {
		if game != nil {
			game.stopAndWait()
		}
		_, err := visit.Finish()
		return err
	}, func(err error) {
		release()
		if err == nil {
			forget()
			return
		}
		c.insist(tr.Sprintf("This visit is not saved yet"), sentence(err),
			choice{tr.Sprintf("Try again"), func() { c.endVisit(then) }},
			choice{tr.Sprintf("Give up what is not saved"), func() {
				_ = visit.Suspend() // its error is the one just shown
				forget()
			}})
	})
}

// nextVisitor keeps the amplifier connected, and nothing of the last person.
func (c *console) nextVisitor() { c.endVisit(func() { c.show(c.home()) }) }
