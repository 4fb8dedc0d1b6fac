package training

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/figures"
	"headstart/model"
)

type calibratePage struct {
	Needs
	win  *ui.Window
	snap experiment.Snapshot
}

// NewCalibrate makes the screen that fits the decoder, or else gives the verdict on it.
func NewCalibrate(win *ui.Window, needs Needs) ui.Page {
	p := calibratePage{needs, win, needs.Visit.Snapshot()}
	switch {
	case !p.snap.HasModel || p.snap.Outdated:
		return p.working()
	case p.snap.Record.Calibration == nil:
		return p.uncalibrated()
	}
	return p.verdict()
}

func (p calibratePage) working() ui.Page {
	tr, visit, bar := p.win.Tr, p.Visit, widget.NewProgressBar()
	ctx, cancel := context.WithCancel(p.win.Context)
	status := ui.Paragraph(tr.Sprintf("Learning from %d trials, and checking the result on trials that were held back…", p.snap.Trials))
	p.win.Background(func() error {
		return visit.Calibrate(ctx, func(done, total int) {
			fyne.Do(func() { bar.SetValue(float64(done) / float64(max(total, 1))) })
		})
	}, func(err error) {
		switch {
		case ctx.Err() != nil || errors.Is(err, context.Canceled):
		case p.win.Warn(err):
			bar.Hide()
			status.SetText(tr.Sprintf("There is no decoder yet. The trials so far are kept."))
		case !p.snap.Protocol.Trains():
			p.win.Go(ui.PlayScreen)
		default:
			p.win.Go(ui.CalibrateScreen)
		}
	})
	return ui.Page{
		Title: ui.CalibrateScreen.Name(tr), Body: container.NewVBox(ui.Card("", container.NewVBox(status, bar))),
		Secondary: []*ui.Button{p.win.Button(tr.Sprintf("Back to training"), p.win.GoTo(ui.TrainScreen))}, Leave: cancel,
	}
}

func (p calibratePage) uncalibrated() ui.Page {
	tr := p.win.Tr
	return ui.Page{
		Title: ui.CalibrateScreen.Name(tr),
		Body: container.NewVBox(ui.Card(tr.Sprintf("Not measured on this visitor today"),
			ui.Paragraph(tr.Sprintf("This decoder was not calibrated in this visit, so nobody knows yet how well it reads them. The test tells.")))),
		Secondary: []*ui.Button{p.win.Button(tr.Sprintf("Test it"), p.win.GoTo(ui.TestScreen))},
		Primary:   p.win.Primary(tr.Sprintf("Play Pong"), p.PlayPong),
	}
}

func (p calibratePage) verdict() ui.Page {
	tr, language, record := p.win.Tr, p.win.Language, p.snap.Record
	q := *record.Calibration
	title, next, ink := ui.VerdictWords(tr, q.Verdict)
	headline := ui.Heading(title, 24)
	headline.Color = ink
	words := container.NewVBox(ui.Inset(2, 7, headline), ui.Paragraph(ui.AccuracySentence(tr, q)+"\n"+next))
	summary := container.NewStack(ui.Outline(ink), ui.Inset(8, 8, words))

	plots := ui.FigureCard(p.win, figures.Confusion(language, record.Classes, q))
	if spectra := p.snap.Spectra; spectra != nil {
		plots = ui.Columns([]float32{4, 7, 5}, plots,
			ui.FigureCard(p.win, figures.Spectra(language, *spectra)), ui.FigureCard(p.win, figures.Difference(language, *spectra)))
	}
	result := ui.Page{
		Title: ui.CalibrateScreen.Name(tr),
		Hint:  tr.Sprintf("Decoder %s, scored by cross-validation: each trial was judged by a decoder that had not seen it.", record.Decoder),
		Body:  container.NewBorder(ui.Inset(4, 0, summary), nil, nil, nil, ui.Inset(2, 0, plots)),
	}
	p.offerNext(&result, q.Verdict)
	return result
}

func (p calibratePage) offerNext(result *ui.Page, verdict model.Verdict) {
	tr := p.win.Tr
	play, test := p.win.Button(tr.Sprintf("Play Pong"), p.PlayPong), p.win.Button(tr.Sprintf("Test it"), p.win.GoTo(ui.TestScreen))
	more := p.win.Button(tr.Sprintf("Add more trials"), p.win.GoTo(ui.TrainScreen))
	again := p.win.Button(tr.Sprintf("Refit and train again"), func() {
		p.Visit.ForgetTrials()
		p.win.Go(ui.CapScreen)
	})
	switch {
	case verdict == model.Unusable:
		play.Text = tr.Sprintf("Play anyway")
		result.Primary, result.Secondary = more, []*ui.Button{again, test, play}
	case p.snap.Protocol.Train.StopEarly: // a protocol for a queue
		result.Primary, result.Secondary = play, []*ui.Button{again, more, test}
	default:
		result.Primary, result.Secondary = test, []*ui.Button{again, more, play}
	}
	result.Primary.Importance = widget.HighImportance
}
