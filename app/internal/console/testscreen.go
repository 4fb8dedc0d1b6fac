package console

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/experiment"
	"headstart/experiment/figures"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

type testPage struct {
	*console
	controls   *cueControls
	score      *widget.Label
	side       *fyne.Container
	reading    *widget.Label
	meter      *widget.ProgressBar
	figure     *figureView
	shown      *model.Quality
	cued, free *button
	play       *button
}

func newTestPage(c *console) page {
	p, tr := &testPage{console: c, score: paragraph(""), reading: aside(""), meter: widget.NewProgressBar(), figure: newFigureView(c)}, c.tr
	start := func(mode experiment.TestMode) func() { return func() { c.warn(c.visit.Test(mode)) } }
	p.controls = newCueControls(c, func() {
		if c.snap.Record.Test == nil {
			start(experiment.Cued)()
		} else {
			c.playPong()
		}
	})
	p.cued, p.free = c.button(tr.Sprintf("Test again"), start(experiment.Cued)), c.button(tr.Sprintf("Free choice"), start(experiment.Free))
	p.play = c.button(tr.Sprintf("Play Pong"), c.playPong)
	p.meter.TextFormatter = func() string { return "" }
	p.side = container.NewVBox(inset(3, 7, p.controls.progress), p.score, p.reading, p.meter)
	return page{
		title: c.screenName(testScreen), hint: c.sourceHint(tr.Sprintf("New trials, read live. With free choice the visitor decides, and can check the computer for themselves.")),
		body: columns([]float32{7, 3}, p.controls.view.root,
			card("", rows([]float32{2, 3}, p.side, p.figure.root))),
		secondary: []fyne.CanvasObject{p.controls.stop, p.cued, p.free, p.play}, primary: p.controls.main, update: p.refresh,
	}
}

func (p *testPage) meterText() string {
	test, classes := p.snap.Cue.Test, p.snap.Record.Classes
	if test == nil || len(classes) < 2 {
		return ""
	}
	switch tr := p.tr; test.Latest.Hold {
	case "":
		return tr.Sprintf("%s: %.0f %%", figures.ClassName(p.settings.Language, classes[1]), 100*test.Latest.P[1])
	case model.Blink:
		return tr.Sprintf("held: a blink")
	case model.Muscle:
		return tr.Sprintf("held: jaw or neck muscles")
	case model.Pop:
		return tr.Sprintf("held: an electrode jumped")
	default:
		return tr.Sprintf("held: waiting for signal")
	}
}

func (p *testPage) refresh() {
	tr, busy, record := p.tr, p.controls.busy(), p.snap.Record
	idle, score := tr.Sprintf("Start the test"), tr.Sprintf("The test gives a score on trials that the decoder has never seen.")
	if q := record.Test; q != nil {
		title, _, _ := verdictWords(tr, q.Verdict)
		idle, score = tr.Sprintf("Play Pong"), title+".\n"+accuracySentence(tr, *q)
	}
	p.controls.update(idle)
	p.cued.reveal(!busy && record.Test != nil)
	p.play.reveal(!busy && record.Test == nil)
	p.free.reveal(!busy)
	test := p.snap.Cue.Test
	setVisible(p.meter, busy && test != nil)
	setVisible(p.reading, busy && test != nil)
	setVisible(p.figure.root, !busy)
	if busy && test != nil {
		if score = tr.Sprintf("%d right so far", test.Correct); test.Mode == experiment.Free {
			score = tr.Sprintf("Free choice has no score: only the visitor knows what they did.")
		}
		if value := test.Latest.P[1]; value != p.meter.Value {
			p.meter.SetValue(value)
		}
		setLabel(p.reading, p.meterText())
	}
	if score != p.score.Text {
		p.score.SetText(score)
		p.side.Refresh()
	}
	if record.Test != p.shown && record.Test != nil {
		p.shown = record.Test
		p.figure.show(p.testFigure(record))
	}
}

func (p *testPage) testFigure(record store.Record) figures.Figure {
	if p.snap.Protocol.Style == protocol.Graz && len(record.Kappa) > 1 {
		tr := p.tr
		var kappa figures.Series
		for _, point := range record.Kappa {
			kappa.X, kappa.Y = append(kappa.X, point.Seconds), append(kappa.Y, point.Kappa)
		}
		return figures.Lines(p.settings.Language, figures.Chart{
			Title: tr.Sprintf("Kappa over a trial"), XLabel: tr.Sprintf("Seconds after the cue"), Series: []figures.Series{kappa},
		})
	}
	return figures.Confusion(p.settings.Language, record.Classes, *record.Test)
}
