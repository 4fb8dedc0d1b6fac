// Package console is the operator's window: a rail of steps, one screen at a time, and a status strip.
// It holds the source, the visit and the running game, and hands each package under screen/ only what that needs.
package console

import (
	"cmp"
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/screen/analyse"
	"headstart/app/internal/console/screen/welcome"
	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/internal/display"
)

// Options are what the command line chose.
type Options struct {
	Data     *store.Store
	Source   *amp.Setup         // nil goes by the last set-up
	Protocol *protocol.Protocol // nil goes by the last one
	Language assets.Language    // empty goes by the last one
}

const (
	frameInterval = 33 * time.Millisecond
	// doublePress is how soon after one press of a button another is taken for a slip.
	doublePress = 700 * time.Millisecond
)

// console belongs to Fyne's main goroutine.
type console struct {
	app      fyne.App
	win      *ui.Window
	data     *store.Store
	settings settings.Settings

	setup        amp.Setup
	station      *experiment.Station // nil until connected
	warned       int                 // how many of the source's warnings have been shown
	protocol     protocol.Protocol
	visit        *experiment.Visit // nil between visits
	earlierModel string            // of a returning visitor
	games        gameRunner
	visitor      visitorWindow
	awake        display.WakeLock // during a visit; the attract mode has its own
	watch        cueWatch

	screen   ui.Screen
	rail     []*ui.Button // by screen
	status   *statusStrip
	analysis *analyse.Screen
	guest    welcome.Draft
	draft    string // the protocol being edited, kept while other screens show
}

// Run shows the console until it is closed or interrupted. It needs the main goroutine.
func Run(ctx context.Context, opts Options) error {
	app, err := newApp()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	c := newConsole(ctx, app, opts)
	c.win.Settle = doublePress
	c.win.SetContent(container.NewStack(c.win.Content(), findWindow(c.interceptKeys), findWindow(c.fitWorkArea)))
	app.Lifecycle().SetOnStopped(cancel)
	app.Lifecycle().SetOnStarted(func() {
		c.start(opts.Source)
		go c.animate()
		go c.watch.run(ctx)
	})
	c.win.ShowAndRun()
	cancel()
	return c.shutDown()
}

func newConsole(ctx context.Context, app fyne.App, opts Options) *console {
	c := &console{app: app, data: opts.Data, settings: settings.Load()}
	c.settings.Language = cmp.Or(opts.Language, c.settings.Language, assets.English)
	c.protocol = *cmp.Or(opts.Protocol, new(c.settings.LastProtocol()))
	c.win = ui.NewWindow(ctx, app, c.settings.Language)
	c.games = gameRunner{win: c.win, settings: &c.settings}
	c.visitor = visitorWindow{operator: c.win, settings: &c.settings, hold: c.hold}
	c.analysis = analyse.New(c.win, c.data, func() bool { return c.screen == ui.AnalyseScreen })
	c.win.Go = c.request
	c.win.SetMaster()
	c.win.SetPadded(false)
	c.win.SetCloseIntercept(c.askToQuit)
	c.layOut()
	c.win.Resize(fyne.NewSize(1280, 690)) // leaves room for a title bar and a panel on 1366×768
	c.win.CenterOnScreen()
	return c
}

func (c *console) layOut() {
	c.status = newStatusStrip(c.win.Tr)
	frame := container.NewBorder(nil, c.status.root, c.newRail(), nil, ui.Inset(10, 14, c.win.Root))
	c.win.SetContent(ui.AtLeast(780, 500, frame))
}

func (c *console) animate() {
	ticker := time.NewTicker(frameInterval)
	defer ticker.Stop()
	for range ticker.C {
		if c.win.Context.Err() != nil {
			return // Fyne quits by itself on the signals that end ctx
		}
		fyne.DoAndWait(c.update)
	}
}

// update brings every window up to date.
func (c *console) update() {
	defer c.win.Recover()
	if c.win.Context.Err() != nil {
		return
	}
	snap := c.snapshot()
	c.repeatUndrawnCue(snap.Cue)
	c.updateRail(snap)
	c.noticeWarnings()
	c.awake.Hold(c.visit != nil)
	c.win.SetBanner(cmp.Or(outage(c.win, c.station), diskProblem(c.win, snap), c.win.Notice, c.win.Explain(snap.Fault)))
	c.status.update(c.station, snap)
	if c.win.Page.Update != nil {
		c.win.Page.Update()
	}
	c.visitor.update(c.visit, c.games.running())
}

func (c *console) setLanguage(language assets.Language) {
	c.settings.Language = language
	c.win.Language, c.win.Tr = language, language.Printer()
	if c.visit != nil {
		c.visit.SetLanguage(language)
	}
	c.layOut()
	c.show(c.screen)
	c.win.Warn(c.settings.Save())
}

func (c *console) askToQuit() {
	if c.visit == nil {
		c.app.Quit()
		return
	}
	tr := c.win.Tr
	c.win.Ask(tr.Sprintf("A visit is under way"), tr.Sprintf("Quitting ends it, and keeps what has been done so far."),
		ui.Answer(tr.Sprintf("Stay"), c.holdCues()),
		ui.Answer(tr.Sprintf("End the visit and quit"), func() { c.endVisit(c.app.Quit) }))
}

// shutDown leaves a visit that is still under way to be resumed at the next start.
func (c *console) shutDown() (err error) {
	c.games.current.stopAndWait()
	if c.visit != nil {
		err = c.visit.Suspend()
	}
	if c.station != nil {
		err = errors.Join(err, c.station.Close())
	}
	return err
}
