package training

import (
	"cmp"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/figures"
	"headstart/experiment/protocol"
	"headstart/experiment/report"
	"headstart/experiment/store"
	"headstart/model"
)

type testPage struct {
	Needs
	win              *ui.Window
	controls         *cueControls
	score, reading   *widget.Label
	meter            *widget.ProgressBar
	figure           *ui.FigureView
	shown            *model.Quality
	cued, free, play *ui.Button
}

// NewTest makes the screen that scores the decoder on new trials.
func NewTest(win *ui.Window, needs Needs) ui.Page {
	tr, snap := win.Tr, needs.Visit.Snapshot()
	p := &testPage{Needs: needs, win: win, score: ui.Aside(""), reading: ui.Aside(""), figure: ui.NewFigureView(win)}
	p.meter = widget.NewProgressBar()
	start := func(mode experiment.TestMode) func() { return func() { win.Warn(p.Visit.Test(mode)) } }
	p.controls = newCueControls(win, needs, func() {
		if p.Visit.Snapshot().Record.Test == nil {
			start(experiment.Cued)()
		} else {
			p.PlayPong()
		}
	})
	p.cued = win.Button(tr.Sprintf("Test again"), start(experiment.Cued))
	p.free = win.Button(tr.Sprintf("Free choice"), start(experiment.Free))
	p.play = win.Button(tr.Sprintf("Play Pong"), p.PlayPong)
	p.meter.TextFormatter = func() string { return "" }
	details := container.NewStack(container.NewVBox(p.reading, p.meter), p.figure.Root)
	hint := tr.Sprintf("New trials, read live. With free choice the visitor decides, and can check the computer for themselves.")
	return ui.Page{
		Title: ui.TestScreen.Name(tr), Hint: sourceHint(tr, snap.Record.Origin, hint),
		Body:      p.controls.layOut(p.score, details),
		Secondary: []*ui.Button{win.DetailsButton(), p.controls.stop, p.cued, p.free, p.play}, Primary: p.controls.main, Update: p.refresh,
	}
}

func (p *testPage) meterText(snap experiment.Snapshot) string {
	test, classes := snap.Cue.Test, snap.Record.Classes
	if test == nil || len(classes) < 2 {
		return ""
	}
	tr := p.win.Tr
	texts := map[model.Hold]string{
		"":           tr.Sprintf("%s: %.0f %%", figures.ClassName(p.win.Language, classes[1]), 100*test.Latest.P[1]),
		model.Blink:  tr.Sprintf("held: a blink"),
		model.Muscle: tr.Sprintf("held: jaw or neck muscles"),
		model.Pop:    tr.Sprintf("held: an electrode jumped"),
	}
	return cmp.Or(texts[test.Latest.Hold], tr.Sprintf("held: waiting for signal"))
}

func (p *testPage) refresh() {
	tr, snap := p.win.Tr, p.Visit.Snapshot()
	busy, record := cues.UnderWay(snap.Cue), snap.Record
	idle, score := tr.Sprintf("Start the test"), tr.Sprintf("The test gives a score on trials that the computer has never seen.")
	if q := record.Test; q != nil {
		idle, score = tr.Sprintf("Play Pong"), report.Guessed(tr, *q)
		if p.win.Details {
			score = ui.AccuracySentence(tr, *q)
		}
	}
	p.controls.update(snap, idle)
	p.cued.Reveal(!busy && record.Test != nil)
	p.play.Reveal(!busy && record.Test == nil)
	p.free.Reveal(!busy)
	test := snap.Cue.Test
	ui.SetVisible(p.meter, busy && test != nil)
	ui.SetVisible(p.reading, busy && test != nil)
	ui.SetVisible(p.figure.Root, !busy)
	if busy && test != nil {
		score = guessesSoFar(tr, snap.Guesses)
		if test.Mode == experiment.Free {
			score = tr.Sprintf("Free choice has no score: only the visitor knows what they did.")
		}
		if value := test.Latest.P[1]; value != p.meter.Value {
			p.meter.SetValue(value)
		}
		ui.SetLabel(p.reading, p.meterText(snap))
	}
	ui.SetLabel(p.score, score)
	if record.Test != p.shown && record.Test != nil {
		p.shown = record.Test
		p.figure.Show(p.testFigure(record, snap.Protocol.Style))
	}
}

func (p *testPage) testFigure(record store.Record, style protocol.Style) figures.Figure {
	if style == protocol.Graz && len(record.Kappa) > 1 {
		tr := p.win.Tr
		var kappa figures.Series
		for _, point := range record.Kappa {
			kappa.X, kappa.Y = append(kappa.X, point.Seconds), append(kappa.Y, point.Kappa)
		}
		return figures.Lines(p.win.Language, figures.Chart{
			Title: tr.Sprintf("Kappa over a trial"), XLabel: tr.Sprintf("Seconds after the cue"), Series: []figures.Series{kappa},
		})
	}
	return figures.Confusion(p.win.Language, record.Classes, *record.Test)
}
