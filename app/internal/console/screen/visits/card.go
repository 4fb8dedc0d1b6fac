package visits

import (
	"image"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

// cardView shows a visit's card beside its scores and the ways to take them away.
type cardView struct {
	win      *ui.Window
	folder   string // of the reports
	picture  *canvas.Image
	waiting  *canvas.Text
	scores   *fyne.Container
	record   store.Record
	detailed bool // how the scores were last listed
	drawn    func(card image.Image)
	load     func() (report.Visit, error) // reads once, and suits any goroutine
	shown    int                          // counts calls of present, so that a late card replaces no newer one
}

func newCardView(win *ui.Window, folder string) *cardView {
	v := &cardView{
		win: win, folder: folder, picture: canvas.NewImageFromImage(image.NewNRGBA(image.Rect(0, 0, 1, 1))),
		waiting: ui.Caption(win.Tr.Sprintf("Drawing the card…")), scores: container.NewVBox(), drawn: func(image.Image) {},
	}
	v.picture.FillMode = canvas.ImageFillContain
	return v
}

func (v *cardView) layout(moreActions ...fyne.CanvasObject) fyne.CanvasObject {
	tr := v.win.Tr
	actions := container.NewVBox(
		v.win.Button(tr.Sprintf("Save card and report…"), func() { v.win.Save(v.documents(report.VisitFiles), v.folder) }),
		v.win.Button(tr.Sprintf("Open the card to print"), func() { v.win.Open(v.documents(printableCard), v.folder) }),
		v.win.Button(tr.Sprintf("Open the report"), func() { v.win.Open(v.documents(visitReport), v.folder) }))
	actions.Objects = append(actions.Objects, moreActions...)
	return ui.Columns([]float32{8, 3},
		ui.Card("", container.NewStack(container.NewCenter(v.waiting), v.picture)),
		ui.Card("", container.NewBorder(nil, actions, nil, nil, container.NewScroll(v.scores))))
}

// update follows the window's Details.
func (v *cardView) update() {
	if v.detailed != v.win.Details {
		v.listScores()
	}
}

func (v *cardView) listScores() {
	v.detailed = v.win.Details
	scores := report.Scores
	if v.detailed {
		scores = report.DetailedScores
	}
	v.scores.RemoveAll()
	for _, score := range scores(v.win.Tr, v.record) {
		v.scores.Add(ui.Inset(3, 6, ui.Stacked(0,
			container.NewHBox(ui.Heading(score.Label, 15), layout.NewSpacer(), ui.Heading(score.Value, 24)), ui.Caption(score.Detail))))
	}
	if len(v.scores.Objects) == 0 {
		v.scores.Add(ui.Aside(v.win.Tr.Sprintf("No scores in this visit.")))
	}
}

func (v *cardView) present(record store.Record, load func() (report.Visit, error)) {
	v.record = record
	v.listScores()
	v.shown++
	load, shown := sync.OnceValues(load), v.shown
	v.load = load
	ui.Fetch(v.win, func() (image.Image, error) {
		visit, err := load()
		return report.NewCard(visit).Image(), err
	}, func(picture image.Image, err error) {
		v.win.Warn(err)
		if picture == nil || shown != v.shown {
			return
		}
		v.waiting.Hide()
		v.picture.Image = picture
		v.picture.Refresh()
		v.drawn(picture)
	})
}

// documents ties a kind of document to the visit on show, in the console's language.
func (v *cardView) documents(files func(assets.Language, report.Visit) ([]report.File, error)) ui.Documents {
	load, language := v.load, v.win.Language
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
