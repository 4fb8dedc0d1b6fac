package training

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/cues"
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
	view := cues.NewView()
	view.Show(cues.SceneOf(p.snap))
	back := p.win.Primary(tr.Sprintf("Back to training"), p.win.GoTo(ui.TrainScreen))
	back.Disable() // an early Enter is meant for the page that follows
	p.win.Background(func() error {
		return visit.Calibrate(ctx, func(done, total int) {
			fyne.Do(func() { bar.SetValue(float64(done) / float64(max(total, 1))) })
		})
	}, func(err error) {
		switch {
		case ctx.Err() != nil || errors.Is(err, context.Canceled):
		case p.win.Warn(err):
			bar.Hide()
			view.Root.Hide()
			back.Enable()
			p.win.SetHint(tr.Sprintf("The computer could not learn from this. The trials so far are kept."))
		case !p.snap.Protocol.Trains():
			p.PlayPong() // it opens on its own instructions, and waits
		default:
			p.win.Go(ui.CalibrateScreen)
		}
	})
	return ui.Page{
		Title: ui.CalibrateScreen.Name(tr), Hint: tr.Sprintf("The computer learns from the trials, and checks itself on some that it holds back."),
		Body: container.NewBorder(nil, bar, nil, nil, view.Root), Primary: back, Leave: cancel,
	}
}

func (p calibratePage) uncalibrated() ui.Page {
	tr := p.win.Tr
	return ui.Page{
		Title: ui.CalibrateScreen.Name(tr),
		Body: container.NewVBox(ui.Card(tr.Sprintf("Not measured on this visitor today"),
			ui.Paragraph(tr.Sprintf("The computer was not trained in this visit, so nobody knows yet how well it reads them. The test tells.")))),
		Secondary: []*ui.Button{p.win.Button(tr.Sprintf("Test it"), p.win.GoTo(ui.TestScreen))},
		Primary:   p.win.Primary(tr.Sprintf("Play Pong"), p.PlayPong),
	}
}

func (p calibratePage) verdict() ui.Page {
	tr, verdict := p.win.Tr, p.snap.Record.Calibration.Verdict
	_, next, _ := ui.VerdictWords(tr, verdict)
	view, details := cues.NewView(), p.details()
	view.Show(cues.SceneOf(p.snap))
	result := ui.Page{
		Title: ui.CalibrateScreen.Name(tr), Hint: next, Body: container.NewStack(view.Root, details),
		Update: func() {
			ui.SetVisible(view.Root, !p.win.Details)
			ui.SetVisible(details, p.win.Details)
		},
	}
	p.offerNext(&result, verdict)
	result.Secondary = slices.Insert(result.Secondary, 0, p.win.DetailsButton())
	return result
}

func (p calibratePage) details() fyne.CanvasObject {
	tr, language, record := p.win.Tr, p.win.Language, p.snap.Record
	q := *record.Calibration
	title, _, ink := ui.VerdictWords(tr, q.Verdict)
	headline := ui.Heading(title, 20)
	headline.Color = ink
	method := tr.Sprintf("Decoder %s, scored by cross-validation: each trial was judged by a decoder that had not seen it.", record.Decoder)
	words := container.NewVBox(ui.Inset(2, 7, headline), ui.Paragraph(ui.AccuracySentence(tr, q)+"\n"+method))
	summary := container.NewStack(ui.Outline(ink), ui.Inset(8, 8, words))

	plots := ui.FigureCard(p.win, figures.Confusion(language, record.Classes, q))
	if spectra := p.snap.Spectra; spectra != nil {
		plots = ui.Columns([]float32{4, 7, 5}, plots,
			ui.FigureCard(p.win, figures.Spectra(language, *spectra)), ui.FigureCard(p.win, figures.Difference(language, *spectra)))
	}
	return container.NewBorder(ui.Inset(4, 0, summary), nil, nil, nil, ui.Inset(2, 0, plots))
}

func (p calibratePage) askToStartOver() {
	tr := p.win.Tr
	p.win.Ask(tr.Sprintf("Start over?"), tr.Sprintf("The computer forgets this training and its scores, and you go back to the cap."),
		ui.Answer(tr.Sprintf("Keep the training"), nil), ui.Answer(tr.Sprintf("Start over"), func() {
			p.Visit.ForgetTrials()
			p.win.Go(ui.CapScreen)
		}))
}

func (p calibratePage) offerNext(result *ui.Page, verdict model.Verdict) {
	tr := p.win.Tr
	play, test := p.win.Button(tr.Sprintf("Play Pong"), p.PlayPong), p.win.Button(tr.Sprintf("Test it"), p.win.GoTo(ui.TestScreen))
	more := p.win.Button(tr.Sprintf("Add more trials"), p.win.GoTo(ui.TrainScreen))
	again := p.win.Button(tr.Sprintf("Start over…"), p.askToStartOver)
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
