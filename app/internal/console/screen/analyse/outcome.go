package analyse

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/comparison"
	"headstart/experiment/figures"
	"headstart/experiment/report"
)

// resultSheet is one screenful of results. Turning sheets needs no mouse, as scrolling would.
type resultSheet struct {
	name string
	draw func() fyne.CanvasObject
}

func (a *Screen) outcomePage() ui.Page {
	win, tr, language := a.win, a.win.Tr, a.win.Language
	sheets, shown := a.sheets(), container.NewStack()
	index := ui.Menu(nil, -1, func(sheet int) {
		a.sheet, shown.Objects = sheet, []fyne.CanvasObject{sheets[sheet].draw()}
		shown.Refresh()
	})
	for i, sheet := range sheets {
		index.Options = append(index.Options, fmt.Sprintf("%d/%d   %s", i+1, len(sheets), sheet.name))
	}
	index.SetSelectedIndex(a.sheet)
	turn := func(by int) func() {
		return func() { index.SetSelectedIndex((a.sheet + by + len(sheets)) % len(sheets)) }
	}
	previous, next := win.Button(tr.Sprintf("Previous page"), turn(-1)), win.Primary(tr.Sprintf("Next page"), turn(1))
	previous.Repeats, next.Repeats = true, true
	outcome := a.outcome
	files := func() ([]report.File, error) { return outcome.Files(language, time.Now()) }
	caveat := ui.Heading(a.outcome.Caveat(language), 15)
	caveat.Color = assets.Amber
	return ui.Page{
		Title: ui.AnalyseScreen.Name(tr), Hint: ui.Shortened(a.outcome.Question(language), 240),
		Body: container.NewBorder(container.NewBorder(nil, nil, nil, ui.Inset(0, 4, caveat), index), nil, nil, nil, shown),
		Secondary: []*ui.Button{
			win.Button(tr.Sprintf("Another comparison"), func() {
				a.viewing = false
				a.redraw()
			}),
			win.Button(tr.Sprintf("Open in the browser"), func() { win.Open(files, a.data.ReportDir()) }),
			win.Button(tr.Sprintf("Save…"), func() { win.Save(files, a.data.ReportDir()) }),
			previous,
		},
		Primary: next,
	}
}

func (a *Screen) sheets() (sheets []resultSheet) {
	tr, language, o := a.win.Tr, a.win.Language, a.outcome
	legend := o.Legend(language) + " " + tr.Sprintf("The last page has notes on what was left out.")
	for _, scheme := range o.Schemes() {
		name := comparison.SchemeName(language, scheme)
		drawn := o.SchemeFigures(language, scheme)
		scores := o.Table(language, scheme)
		first := tableSheets(tr.Sprintf("%s: scores", name), scores, legend)
		if table, ranking := first[0].draw, drawn[0]; len(scores.Rows) <= 7 { // short enough to share its sheet
			first[0].draw = func() fyne.CanvasObject { return ui.Rows([]float32{1.35, 1}, table(), ui.FigureCard(a.win, ranking)) }
			drawn = drawn[1:]
		}
		sheets = slices.Concat(sheets, first,
			tableSheets(tr.Sprintf("%s: are the differences real?", name), o.PairTable(language, scheme),
				tr.Sprintf("A corrected p below 0.05 means that the difference is unlikely to be chance. That takes at least six pairs.")),
			a.figureSheets(drawn))
	}
	sheets = append(sheets, a.figureSheets(o.TrialFigures(language))...)
	return append(sheets, resultSheet{tr.Sprintf("Notes"), func() fyne.CanvasObject {
		return ui.Card("", container.NewVScroll(ui.Paragraph(strings.Join(append(o.Channels(language), o.Remarks()...), "\n"))))
	}})
}

func tableSheets(name string, table figures.Table, legend string) (sheets []resultSheet) {
	const mostRows = 15
	for part := range slices.Chunk(table.Rows, mostRows) {
		sheets = append(sheets, resultSheet{name, func() fyne.CanvasObject {
			all := container.NewHBox()
			for i, head := range table.Head {
				column := ui.Stacked(4, ui.Caption(head))
				for _, row := range part {
					cell := canvas.NewText(ui.Shortened(row[i], 24), assets.Text)
					cell.TextSize = 14
					column.Add(cell)
				}
				all.Add(ui.Inset(0, 7, column))
			}
			return ui.Card(table.Caption, container.NewBorder(nil, ui.Aside(legend), nil, nil, container.NewScroll(all)))
		}})
	}
	return sheets
}

func (a *Screen) figureSheets(all []figures.Figure) (sheets []resultSheet) {
	for pair := range slices.Chunk(all, 2) {
		name := pair[0].Title
		if len(pair) == 2 {
			name += "   |   " + pair[1].Title
		}
		sheets = append(sheets, resultSheet{ui.Shortened(name, 110), func() fyne.CanvasObject {
			sides := []fyne.CanvasObject{layout.NewSpacer(), layout.NewSpacer()}
			for i, figure := range pair {
				view := ui.NewFigureView(a.win)
				view.Show(figure)
				sides[i] = ui.Card("", container.NewBorder(nil, ui.AtLeast(0, 76, ui.Aside(figure.Caption)), nil, nil, view.Root))
			}
			return ui.Columns([]float32{1, 1}, sides...)
		}})
	}
	return sheets
}
