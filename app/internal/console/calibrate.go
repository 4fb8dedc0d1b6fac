package console

import (
	"context"
	"errors"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/figures"
	"headstart/experiment/protocol"
	"headstart/model"
)

type calibratePage struct{ *console }

func newCalibratePage(c *console) page {
	p := calibratePage{c}
	switch {
	case !c.snap.HasModel || c.snap.Outdated:
		return p.working()
	case c.snap.Record.Calibration == nil:
		return p.uncalibrated()
	}
	return p.verdict()
}

func (p calibratePage) working() page {
	tr, visit, bar := p.tr, p.visit, widget.NewProgressBar()
	ctx, cancel := context.WithCancel(p.ctx)
	status := paragraph(tr.Sprintf("Learning from %d trials, and checking the result on trials that were held back…", p.snap.Trials))
	p.background(func() error {
		return visit.Calibrate(ctx, func(done, total int) {
			fyne.Do(func() { bar.SetValue(float64(done) / float64(max(total, 1))) })
		})
	}, func(err error) {
		switch {
		case ctx.Err() != nil || errors.Is(err, context.Canceled):
		case p.warn(err):
			bar.Hide()
			status.SetText(tr.Sprintf("There is no decoder yet. The trials so far are kept."))
		case !p.snap.Protocol.Trains():
			p.show(playScreen)
		default:
			p.show(calibrateScreen)
		}
	})
	return page{
		title: p.screenName(calibrateScreen), body: container.NewVBox(card("", container.NewVBox(status, bar))),
		secondary: []fyne.CanvasObject{p.button(tr.Sprintf("Back to training"), p.goTo(trainScreen))}, leave: cancel,
	}
}

func (p calibratePage) uncalibrated() page {
	tr := p.tr
	return page{
		title: p.screenName(calibrateScreen),
		body: container.NewVBox(card(tr.Sprintf("Not measured on this visitor today"),
			paragraph(tr.Sprintf("This decoder was not calibrated in this visit, so nobody knows yet how well it reads them. The test tells.")))),
		secondary: []fyne.CanvasObject{p.button(tr.Sprintf("Test it"), p.goTo(testScreen))},
		primary:   p.primary(tr.Sprintf("Play Pong"), p.playPong),
	}
}

func (c *console) playPong() {
	c.show(playScreen)
	c.startGame(protocol.PlayPong)
}

func accuracySentence(tr *message.Printer, q model.Quality) string {
	return tr.Sprintf("%.0f %% right on %d trials (95 %% interval %.0f–%.0f; guessing gives %.0f).", 100*q.Accuracy, q.Trials, 100*q.Low, 100*q.High, 100*q.Chance)
}

// verdictWords say a verdict in plain words, with the next step.
func verdictWords(tr *message.Printer, verdict model.Verdict) (title, next string, ink color.NRGBA) {
	switch verdict {
	case model.Good:
		return tr.Sprintf("Good: clearly better than guessing"), tr.Sprintf("The game will obey most of the time."), assets.Green
	case model.Weak:
		return tr.Sprintf("Weak: beats guessing, but not shown to be reliable"), tr.Sprintf("They can play. More trials, with firmer squeezes, may help."), assets.Amber
	}
	return tr.Sprintf("Unusable: not shown to beat guessing"),
		tr.Sprintf("Check the motor electrodes, ask for firm squeezes and a still jaw, and train again. Some brains just don't show it: that says nothing about the person."), assets.Red
}

func (p calibratePage) verdict() page {
	tr, language, record := p.tr, p.settings.Language, p.snap.Record
	q := *record.Calibration
	title, next, ink := verdictWords(tr, q.Verdict)
	headline := heading(title, 24)
	headline.Color = ink
	summary := container.NewStack(outline(ink), inset(8, 8, container.NewVBox(inset(2, 7, headline), paragraph(accuracySentence(tr, q)+"\n"+next))))

	confusion := figureCard(p.console, figures.Confusion(language, record.Classes, q))
	plots := confusion
	if spectra := p.snap.Spectra; spectra != nil {
		plots = columns([]float32{4, 7, 5}, confusion, figureCard(p.console, figures.Spectra(language, *spectra)), figureCard(p.console, figures.Difference(language, *spectra)))
	}
	result := page{
		title: p.screenName(calibrateScreen),
		hint:  tr.Sprintf("Decoder %s, scored by cross-validation: each trial was judged by a decoder that had not seen it.", record.Decoder),
		body:  container.NewBorder(inset(4, 0, summary), nil, nil, nil, inset(2, 0, plots)),
	}
	p.offerNext(&result, q.Verdict)
	return result
}

func (p calibratePage) offerNext(result *page, verdict model.Verdict) {
	tr := p.tr
	play, test := p.button(tr.Sprintf("Play Pong"), p.playPong), p.button(tr.Sprintf("Test it"), p.goTo(testScreen))
	more := p.button(tr.Sprintf("Add more trials"), p.goTo(trainScreen))
	again := p.button(tr.Sprintf("Refit and train again"), func() {
		p.visit.ForgetTrials()
		p.show(capScreen)
	})
	switch {
	case verdict == model.Unusable:
		play.Text = tr.Sprintf("Play anyway")
		result.primary, result.secondary = more, []fyne.CanvasObject{again, test, play}
	case p.snap.Protocol.Train.StopEarly: // a protocol for a queue
		result.primary, result.secondary = play, []fyne.CanvasObject{again, more, test}
	default:
		result.primary, result.secondary = test, []fyne.CanvasObject{again, more, play}
	}
	result.primary.Importance = widget.HighImportance
}
