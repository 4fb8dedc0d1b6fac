package training

import (
	"fyne.io/fyne/v2/container"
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
	p.reuse = win.Button(tr.Sprintf("Reuse their earlier model"), p.reuseModel)
	hint := tr.Sprintf("Let the visitor read the screen. They should move only their hands, and not talk or chew.")
	side := container.NewVBox(ui.Title(tr.Sprintf("Learning curve")), ui.Inset(3, 7, p.controls.progress), p.note)
	result := ui.Page{
		Title: ui.TrainScreen.Name(tr), Hint: sourceHint(tr, snap.Record.Origin, hint),
		Body:      ui.Columns([]float32{7, 3}, p.controls.view.Root, ui.Card("", ui.Rows([]float32{9, 11}, side, p.curve.Root))),
		Secondary: []*ui.Button{p.controls.stop, p.reuse}, Primary: p.controls.main, Update: p.refresh,
	}
	if !snap.Protocol.Trains() {
		result.Title, result.Body = tr.Sprintf("Settle"), p.controls.view.Root
		result.Hint = tr.Sprintf("No training: the decoder learned from other people, and only needs to hear this visitor at rest.")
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
	p.reuse.Reveal(p.EarlierModel != "" && !cues.UnderWay(snap.Cue))
	p.showCurve(snap)

	finished := p.wasBusy && snap.Cue.Phase == experiment.Done
	p.wasBusy = cues.UnderWay(snap.Cue)
	if finished && (snap.Trials > 0 || !snap.Protocol.Trains()) {
		p.win.Go(ui.CalibrateScreen)
	}
}

func (p *trainPage) showCurve(snap experiment.Snapshot) {
	tr, curve := p.win.Tr, snap.Record.Curve
	note := tr.Sprintf("It shows how well the decoder does so far, after the first dozen trials.")
	if len(curve) > 0 {
		note = ui.AccuracySentence(tr, curve[len(curve)-1])
	}
	if snap.Protocol.Train.StopEarly && !snap.HasModel {
		note += "\n" + tr.Sprintf("Training stops by itself once more trials won't help.")
	}
	ui.SetLabel(p.note, note)
	if len(curve) != p.points {
		p.points = len(curve)
		p.curve.Show(figures.LearningCurve(p.win.Language, curve))
	}
}
