// Package analyse is the screen that compares decoders on recordings.
package analyse

import (
	"context"
	"errors"
	"sync/atomic"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/drivers/recording"
	"headstart/experiment/comparison"
	"headstart/experiment/store"
)

// Screen outlives its pages, so that the operator can look elsewhere while it works.
type Screen struct {
	win     *ui.Window
	data    *store.Store
	showing func() bool
	request request
	cancel  context.CancelFunc // nil unless a comparison is running
	percent atomic.Int32
	problem error // of the last comparison, until it has been shown

	outcome *comparison.Outcome
	viewing bool // the outcome, rather than the form
	sheet   int
}

// New makes the screen. showing tells whether the operator is looking at it.
func New(win *ui.Window, data *store.Store, showing func() bool) *Screen {
	return &Screen{win: win, data: data, showing: showing, request: usualRequest(data.Dir())}
}

// Page is the form, the progress or the outcome.
func (a *Screen) Page() ui.Page {
	switch {
	case a.cancel != nil:
		return a.progressPage()
	case a.viewing:
		return a.outcomePage()
	}
	a.win.Warn(a.problem)
	a.problem = nil
	return a.formPage()
}

// redraw shows a change of state, if the operator is still here.
func (a *Screen) redraw() {
	if a.showing() {
		a.win.Go(ui.AnalyseScreen)
	}
}

func (a *Screen) start() {
	sources, plan, err := a.request.parse(a.win.Tr)
	if a.win.Warn(err) {
		return
	}
	ctx, cancel := context.WithCancel(a.win.Context)
	a.cancel = cancel
	a.percent.Store(0)
	plan.Options.Progress = func(done, total int) { a.percent.Store(int32(100 * done / total)) }
	a.redraw()

	request, tr := a.request, a.win.Tr
	run := func() (*comparison.Outcome, error) { return request.run(ctx, tr, sources, plan) }
	ui.Fetch(a.win, run, func(outcome *comparison.Outcome, err error) {
		cancel()
		a.cancel = nil
		if err == nil {
			a.outcome, a.viewing, a.sheet = outcome, true, 0
		}
		if unstated, ok := errors.AsType[*recording.UnstatedError](err); ok && a.showing() {
			a.redraw()
			a.win.AskUnstated(unstated, &a.request.rate, &a.request.unit, a.start)
			return
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			a.problem = err
			a.request.rate, a.request.unit = 0, "" // they may be what went wrong, so they are asked again
		}
		a.redraw()
	})
}

func (a *Screen) progressPage() ui.Page {
	win, tr := a.win, a.win.Tr
	bar := widget.NewProgressBar()
	bar.Max = 100
	stop := win.Primary(tr.Sprintf("Cancel"), func() {
		a.cancel()
		win.Page.Primary.Relabel(tr.Sprintf("Stopping…"))
	})
	return ui.Page{
		Title: ui.AnalyseScreen.Name(tr), Primary: stop,
		Hint: tr.Sprintf("This goes on if you leave the screen. It uses every core, so a game may stutter meanwhile."),
		Body: container.NewVBox(ui.Card(tr.Sprintf("Comparing decoders"), ui.Inset(8, 7, bar))),
		Update: func() {
			if percent := float64(a.percent.Load()); percent != bar.Value {
				bar.SetValue(percent)
			}
		},
	}
}
