package console

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/experiment"
	"headstart/experiment/figures"
)

type trainPage struct {
	*console
	controls *cueControls
	curve    *figureView
	points   int
	note     *widget.Label
	reuse    *button
	wasBusy  bool
}

func newTrainPage(c *console) page {
	p, tr := &trainPage{console: c, curve: newFigureView(c), note: aside("")}, c.tr
	p.controls = newCueControls(c, func() { c.warn(c.visit.Train()) })
	p.reuse = c.button(tr.Sprintf("Reuse their earlier model"), p.reuseModel)
	result := page{
		title: c.screenName(trainScreen), hint: c.sourceHint(tr.Sprintf("Let the visitor read the screen. They should move only their hands, and not talk or chew.")),
		body: columns([]float32{7, 3}, p.controls.view.root,
			card("", rows([]float32{9, 11}, container.NewVBox(inset(3, 7, heading(tr.Sprintf("Learning curve"), 17)), inset(3, 7, p.controls.progress), p.note), p.curve.root))),
		secondary: []fyne.CanvasObject{p.controls.stop, p.reuse}, primary: p.controls.main, update: p.refresh,
	}
	if !c.snap.Protocol.Trains() {
		result.title, result.body = tr.Sprintf("Settle"), p.controls.view.root
		result.hint = tr.Sprintf("No training: the decoder learned from other people, and only needs to hear this visitor at rest.")
	}
	return result
}

func (p *trainPage) reuseModel() {
	if !p.warn(p.visit.UseModel(p.reusable)) {
		p.show(playScreen)
	}
}

func (p *trainPage) refresh() {
	tr, snap := p.tr, p.snap
	idle := tr.Sprintf("Start")
	if snap.Trials > 0 {
		idle = tr.Sprintf("Add more trials")
	}
	p.controls.update(idle)
	p.reuse.reveal(p.reusable != "" && !p.controls.busy())
	p.showCurve()

	finished := p.wasBusy && snap.Cue.Phase == experiment.Done
	p.wasBusy = p.controls.busy()
	if finished && (snap.Trials > 0 || !snap.Protocol.Trains()) {
		p.show(calibrateScreen)
	}
}

func (p *trainPage) showCurve() {
	tr, curve := p.tr, p.snap.Record.Curve
	note := tr.Sprintf("It shows how well the decoder does so far, after the first dozen trials.")
	if len(curve) > 0 {
		note = accuracySentence(tr, curve[len(curve)-1])
	}
	if p.snap.Protocol.Train.StopEarly && !p.snap.HasModel {
		note += "\n" + tr.Sprintf("Training stops by itself once more trials won't help.")
	}
	setLabel(p.note, note)
	if len(curve) != p.points {
		p.points = len(curve)
		p.curve.show(figures.LearningCurve(p.settings.Language, curve))
	}
}
