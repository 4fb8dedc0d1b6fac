// Package console is the operator's window: a rail of steps, one screen at a time, and a status strip.
// Its state belongs to Fyne's main goroutine; slow work goes through background.
package console

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/png"
	"log/slog"
	"runtime/debug"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// Options are what the command line chose.
type Options struct {
	Data     *store.Store
	Source   *amp.Setup         // nil goes by the last set-up
	Protocol *protocol.Protocol // nil goes by the last one
	Language assets.Language    // empty goes by the last one
}

const frameInterval = 33 * time.Millisecond

type console struct {
	ctx      context.Context
	app      fyne.App
	window   fyne.Window
	data     *store.Store
	settings settings
	tr       *message.Printer

	setup     amp.Setup
	station   *experiment.Station // nil until connected
	warned    int                 // how many of the source's warnings have been shown
	protocol  protocol.Protocol
	visit     *experiment.Visit   // nil between visits
	snap      experiment.Snapshot // of the visit, at most a frame old
	reusable  string              // a returning visitor's earlier model
	draft     string              // the protocol being edited, kept while other screens show
	game      *gameProcess        // nil while none is running
	stage     *participantWindow  // nil while the participant has no window of their own
	stageLeft bool                // Esc was held in that window, so it stays away until there are cues
	analysis  *analysis           // nil until the Analyse screen is first shown

	dialogAnswer *button // what Enter takes in the last dialog shown

	saveFolder string // where a card or report was last saved

	frame  *frame
	screen screen
	page   page
	notice string // a problem to show, until the screen changes
}

// Run shows the console until it is closed or interrupted. It needs the main goroutine.
func Run(ctx context.Context, opts Options) (err error) {
	if err := checkGraphics(); err != nil {
		return err
	}
	// The app runs no work on other goroutines but through fyne.Do.
	fyneapp.SetMetadata(fyne.AppMetadata{ID: assets.AppID, Name: "Headstart", Version: assets.Version, Migrations: map[string]bool{"fyneDo": true}})
	app := fyneapp.NewWithID(assets.AppID)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c := newConsole(ctx, app, opts)
	c.window.SetContent(container.NewStack(c.frame.root, findWindow(c.rescueKeys)))
	defer func() {
		cancel()
		err = errors.Join(err, c.shutDown())
	}()
	app.Lifecycle().SetOnStopped(cancel)
	app.Lifecycle().SetOnStarted(func() {
		c.start(opts.Source)
		go c.animate()
	})
	c.window.ShowAndRun()
	return nil
}

func newConsole(ctx context.Context, app fyne.App, opts Options) *console {
	app.Settings().SetTheme(exhibitTheme{})
	var icon bytes.Buffer
	if png.Encode(&icon, assets.Icon(128)) == nil {
		app.SetIcon(fyne.NewStaticResource("icon.png", icon.Bytes()))
	}
	c := &console{ctx: ctx, app: app, data: opts.Data, window: app.NewWindow("Headstart")}
	c.settings = loadSettings()
	c.settings.Language = cmp.Or(opts.Language, c.settings.Language, assets.English)
	c.tr = c.settings.Language.Printer()
	c.protocol = c.firstProtocol(opts.Protocol)
	c.window.SetMaster()
	c.window.SetPadded(false)
	c.window.SetCloseIntercept(c.askToQuit)
	c.bindKeys(c.window)
	c.frame = newFrame(c)
	c.window.SetContent(c.frame.root)
	c.window.Resize(fyne.NewSize(1280, 690)) // leaves room for a title bar and a panel on 1366×768
	c.window.CenterOnScreen()
	return c
}

func (c *console) animate() {
	ticker := time.NewTicker(frameInterval)
	defer ticker.Stop()
	for range ticker.C {
		if c.ctx.Err() != nil {
			return // Fyne quits by itself on the signals that end ctx
		}
		fyne.DoAndWait(c.update)
	}
}

// update brings every window up to date.
func (c *console) update() {
	defer c.survive()
	if c.ctx.Err() != nil {
		return
	}
	c.takeSnapshot()
	c.frame.update()
	if c.page.update != nil {
		c.page.update()
	}
	c.updateStage()
}

func (c *console) takeSnapshot() {
	c.snap = experiment.Snapshot{}
	if c.visit != nil {
		c.snap = c.visit.Snapshot()
	}
}

// survive is deferred, so that a fault in one screen does not end the day.
func (c *console) survive() {
	if cause := recover(); cause != nil {
		c.page.update = nil
		c.warn(internalError(cause))
	}
}

func internalError(cause any) error {
	slog.Error("internal error", "cause", cause, "stack", string(debug.Stack()))
	return fmt.Errorf("internal error: %v; please report it with the log file", cause)
}

// background runs slow work off the main goroutine, and then done on it.
func (c *console) background(work func() error, done func(error)) {
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = internalError(cause)
			}
			fyne.Do(func() {
				defer c.survive()
				if c.ctx.Err() == nil { // once Fyne has stopped, Do runs on any goroutine
					done(err)
				}
			})
		}()
		err = work()
	}()
}

// warn shows a problem above the screen, and reports whether there was one.
func (c *console) warn(err error) bool {
	if err != nil {
		slog.Warn("shown to the operator", "problem", err)
		c.notice = sentence(err)
	}
	return err != nil
}

func (c *console) setLanguage(language assets.Language) {
	c.settings.Language, c.tr = language, language.Printer()
	if c.visit != nil {
		c.visit.SetLanguage(language)
	}
	c.frame = newFrame(c)
	c.window.SetContent(c.frame.root)
	c.show(c.screen)
	c.saveSettings()
}

func (c *console) askToQuit() {
	if c.visit == nil {
		c.app.Quit()
		return
	}
	tr := c.tr
	c.ask(tr.Sprintf("A visit is under way"), tr.Sprintf("Quitting ends it, and keeps what has been done so far."),
		choice{tr.Sprintf("Stay"), nil},
		choice{tr.Sprintf("End the visit and quit"), func() { c.endVisit(c.app.Quit) }})
}

// shutDown leaves a visit that is still under way to be resumed at the next start.
func (c *console) shutDown() error {
	if c.game != nil {
		c.game.stopAndWait()
	}
	var err error
	if c.visit != nil {
		err = c.visit.Suspend()
	}
	if c.station != nil {
		err = errors.Join(err, c.station.Close())
	}
	return err
}
