package console

import (
	"context"
	"errors"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/recording"
	"headstart/experiment/comparison"
)

// analysis is the Analyse screen's state. It outlives the screen, so the operator can look elsewhere meanwhile.
type analysis struct {
	c       *console
	request analysisRequest
	cancel  context.CancelFunc // nil unless a comparison is running
	percent atomic.Int32
	problem error // of the last comparison, until it has been shown

	outcome *comparison.Outcome
	viewing bool // the outcome, rather than the form
	sheet   int
}

func newAnalysePage(c *console) page {
	if c.analysis == nil {
		c.analysis = &analysis{c: c, request: usualAnalysis(c.data.Dir())}
	}
	a := c.analysis
	switch {
	case a.cancel != nil:
		return a.progressPage()
	case a.viewing:
		return a.outcomePage()
	}
	c.warn(a.problem)
	a.problem = nil
	return a.formPage()
}

// redraw shows a change of state, if the operator is still here.
func (a *analysis) redraw() {
	if a.c.screen == analyseScreen {
		a.c.show(analyseScreen)
	}
}

func (a *analysis) start() {
	sources, plan, err := a.request.parse(a.c.tr)
	if a.c.warn(err) {
		a.forgetAnswers()
		return
	}
	ctx, cancel := context.WithCancel(a.c.ctx)
	a.cancel = cancel
	a.percent.Store(0)
	plan.Options.Progress = func(done, total int) { a.percent.Store(int32(100 * done / total)) }
	a.redraw()

	var outcome *comparison.Outcome
	request, tr := a.request, a.c.tr
	a.c.background(func() (err error) {
		outcome, err = request.run(ctx, tr, sources, plan)
		return err
	}, func(err error) {
		cancel()
		a.cancel = nil
		if err == nil {
			a.outcome, a.viewing, a.sheet = outcome, true, 0
		}
		unstated, askable := errors.AsType[*recording.UnstatedError](err)
		if askable = askable && a.c.screen == analyseScreen; !askable && !errors.Is(err, context.Canceled) {
			a.fail(err)
		}
		a.redraw()
		if askable {
			a.askUnstated(unstated)
		}
	})
}

func (a *analysis) fail(err error) {
	if a.problem = err; err != nil {
		a.forgetAnswers()
	}
}

// forgetAnswers makes the next attempt ask again for a rate or unit, which may be what went wrong.
func (a *analysis) forgetAnswers() { a.request.rate, a.request.unit = "", "" }

// askUnstated asks for what a text file does not say, and then tries again.
func (a *analysis) askUnstated(unstated *recording.UnstatedError) {
	tr := a.c.tr
	question, answer := tr.Sprintf("%s does not state its sampling rate. What is it, in Hz?", unstated.Path), a.entry(&a.request.rate, "250")
	if unstated.Quantity == recording.Unit {
		question, answer = tr.Sprintf("%s does not state its unit. Is it uV, mV or V?", unstated.Path), a.entry(&a.request.unit, "uV")
	}
	a.c.fillIn(tr.Sprintf("One thing is missing"), container.NewVBox(paragraph(question), answer), answer, a.start)
}

func (a *analysis) progressPage() page {
	c, tr := a.c, a.c.tr
	bar := widget.NewProgressBar()
	bar.Max = 100
	stop := c.primary(tr.Sprintf("Cancel"), nil)
	stop.OnTapped = func() {
		a.cancel()
		stop.relabel(tr.Sprintf("Stopping…"))
	}
	return page{
		title: c.screenName(analyseScreen), hint: tr.Sprintf("This goes on if you leave the screen. It uses every core, so a game may stutter meanwhile."),
		body:    container.NewVBox(card(tr.Sprintf("Comparing decoders"), inset(8, 7, bar))),
		primary: stop,
		update: func() {
			if percent := float64(a.percent.Load()); percent != bar.Value {
				bar.SetValue(percent)
			}
		},
	}
}

// entry edits a part of the request.
func (a *analysis) entry(part *string, placeholder string) *field {
	return a.c.field(*part, placeholder, func(text string) { *part = text })
}

// tick is a check box that passes on the console's keys while it has the focus.
type tick struct {
	widget.Check
	c *console
}

func (a *analysis) tick(label string, on bool, changed func(bool)) *tick {
	t := &tick{c: a.c}
	t.Text, t.Checked, t.OnChanged = label, on, changed
	t.ExtendBaseWidget(t)
	return t
}

func (t *tick) TypedKey(key *fyne.KeyEvent) { t.c.typedKey(key) }
