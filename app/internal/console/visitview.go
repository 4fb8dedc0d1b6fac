package console

import (
	"image"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"headstart/assets"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

// visitView shows a visit's card beside its scores and the ways to take them away.
type visitView struct {
	*console
	picture *canvas.Image
	waiting *canvas.Text
	scores  *fyne.Container
	load    func() (report.Visit, error) // reads once, and suits any goroutine
	shown   int                          // counts calls of present, so that a late card replaces no newer one
}

func newVisitView(c *console) *visitView {
	v := &visitView{
		console: c, picture: canvas.NewImageFromImage(image.NewNRGBA(image.Rect(0, 0, 1, 1))),
		waiting: caption(c.tr.Sprintf("Drawing the card…")), scores: container.NewVBox(),
	}
	v.picture.FillMode = canvas.ImageFillContain
	return v
}

func (v *visitView) layout(moreActions ...fyne.CanvasObject) fyne.CanvasObject {
	tr := v.tr
	actions := container.NewVBox(
		v.button(tr.Sprintf("Save card and report…"), func() { v.askWhereToSave(v.maker(report.VisitFiles)) }),
		v.button(tr.Sprintf("Open the card to print"), func() { v.makeAndOpen(v.maker(printableCard)) }),
		v.button(tr.Sprintf("Open the report"), func() { v.makeAndOpen(v.maker(visitReport)) }))
	actions.Objects = append(actions.Objects, moreActions...)
	return columns([]float32{8, 3},
		card("", container.NewStack(container.NewCenter(v.waiting), v.picture)),
		card("", container.NewBorder(nil, actions, nil, nil, container.NewScroll(v.scores))))
}

func (v *visitView) present(record store.Record, load func() (report.Visit, error)) {
	v.scores.RemoveAll()
	for _, score := range report.Scores(v.tr, record) {
		v.scores.Add(inset(3, 6, container.New(layout.NewCustomPaddedVBoxLayout(0),
			container.NewHBox(heading(score.Label, 15), layout.NewSpacer(), heading(score.Value, 24)), caption(score.Detail))))
	}
	if len(v.scores.Objects) == 0 {
		v.scores.Add(aside(v.tr.Sprintf("No scores in this visit.")))
	}
	v.shown++
	load, shown := sync.OnceValues(load), v.shown
	v.load = load
	var picture image.Image
	v.background(func() error {
		visit, err := load()
		picture = report.NewCard(visit).Image()
		return err
	}, func(err error) {
		v.warn(err)
		if picture != nil && shown == v.shown {
			v.waiting.Hide()
			v.picture.Image = picture
			v.picture.Refresh()
		}
	})
}

// maker ties a kind of document to the visit on show, in the console's language.
func (v *visitView) maker(files func(assets.Language, report.Visit) ([]report.File, error)) fileMaker {
	load, language := v.load, v.settings.Language
	return func() ([]report.File, error) {
		visit, _ := load() // present has warned of what is missing
		return files(language, visit)
	}
}

func printableCard(_ assets.Language, visit report.Visit) ([]report.File, error) {
	files, err := report.CardFiles(visit)
	slices.Reverse(files) // the PDF first
	return files, err
}

func visitReport(language assets.Language, visit report.Visit) ([]report.File, error) {
	file, err := report.VisitFile(language, visit)
	return []report.File{file}, err
}
