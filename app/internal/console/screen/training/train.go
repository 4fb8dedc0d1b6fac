package training

import (
	"strings"

	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/figures"
)

type trainPage struct {
	Needs
	win      *ui.Window
	controls *cueControls
	curve    *ui.FigureView
	points   int
	note     *widget.Label
	reuse    *ui.Button
	wasBusy  bool
}

// NewTrain makes the screen that gives the training cues.
func NewTrain(win *ui.Window, needs Needs) ui.Page {
	tr, snap := win.Tr, needs.Visit.Snapshot()
	p := &trainPage{Needs: needs, win: win, curve: ui.NewFigureView(win), note: ui.Aside("")}
	p.controls = newCueControls(win, needs, func() { win.Warn(p.Visit.Train()) })
	p.reuse = win.Button(tr.Sprintf("Use their earlier training"), p.reuseModel)
	hint := tr.Sprintf("Let the visitor read the screen. They should move only their hands, and not talk or chew.")
	result := ui.Page{
		Title: ui.TrainScreen.Name(tr), Hint: sourceHint(tr, snap.Record.Origin, hint), Body: p.controls.layOut(p.note, p.curve.Root),
		Secondary: []*ui.Button{win.DetailsButton(), p.controls.stop, p.reuse}, Primary: p.controls.main, Update: p.refresh,
	}
	if !snap.Protocol.Trains() {
		result.Title, result.Secondary = tr.Sprintf("Settle"), result.Secondary[1:]
		result.Hint = tr.Sprintf("No training: the computer learned from other people, and only needs to hear this visitor at rest.")
	}
	return result
}

func (p *trainPage) reuseModel() {
	if !p.win.Warn(p.Visit.UseModel(p.EarlierModel)) {
		p.win.Go(ui.PlayScreen)
	}
}

func (p *trainPage) refresh() {
	tr, snap := p.win.Tr, p.Visit.Snapshot()
	idle := tr.Sprintf("Start")
	if snap.Trials > 0 {
		idle = tr.Sprintf("Add more trials")
	}
	p.controls.update(snap, idle)
	p.reuse.Reveal(p.EarlierModel != "" && !snap.HasModel && !cues.UnderWay(snap.Cue))
	p.showProgress(snap)

	finished := p.wasBusy && snap.Cue.Phase == experiment.Done
	p.wasBusy = cues.UnderWay(snap.Cue)
	if finished && (snap.Trials > 0 || !snap.Protocol.Trains()) {
		p.win.Go(ui.CalibrateScreen)
	}
}

func (p *trainPage) showProgress(snap experiment.Snapshot) {
	tr, curve := p.win.Tr, snap.Record.Curve
	note := guessesSoFar(tr, snap.Guesses)
	switch {
	case !snap.Protocol.Trains():
	case p.win.Details && len(curve) > 0:
		note = ui.AccuracySentence(tr, curve[len(curve)-1])
	case p.win.Details:
		note = tr.Sprintf("The learning curve starts after the first dozen trials.")
	case snap.Protocol.Train.StopEarly && !snap.HasModel:
		note = strings.TrimSpace(note + "\n" + tr.Sprintf("Training stops once the robot has enough."))
	}
	ui.SetLabel(p.note, note)
	if len(curve) != p.points {
		p.points = len(curve)
		p.curve.Show(figures.LearningCurve(p.win.Language, curve))
	}
}
