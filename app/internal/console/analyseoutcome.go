package console

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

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

func (a *analysis) outcomePage() page {
	c, tr, language := a.c, a.c.tr, a.c.settings.Language
	sheets, shown := a.sheets(), container.NewStack()
	index := c.menu(nil, -1, func(sheet int) {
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
	outcome := a.outcome
	files := func() ([]report.File, error) { return outcome.Files(language, time.Now()) }
	caveat := heading(a.outcome.Caveat(language), 15)
	caveat.Color = assets.Amber
	return page{
		title: c.screenName(analyseScreen), hint: shortened(a.outcome.Question(language), 240),
		body: container.NewBorder(container.NewBorder(nil, nil, nil, inset(0, 4, caveat), index), nil, nil, nil, shown),
		secondary: []fyne.CanvasObject{
			c.button(tr.Sprintf("Another comparison"), func() {
				a.viewing = false
				a.redraw()
			}),
			c.button(tr.Sprintf("Open in the browser"), func() { c.makeAndOpen(files) }),
			c.button(tr.Sprintf("Save…"), func() { c.askWhereToSave(files) }),
			c.button(tr.Sprintf("Previous page"), turn(-1)),
		},
		primary: c.primary(tr.Sprintf("Next page"), turn(1)),
	}
}

func (a *analysis) sheets() (sheets []resultSheet) {
	tr, language, o := a.c.tr, a.c.settings.Language, a.outcome
	legend := o.Legend(language)
	if len(o.Remarks()) > 0 {
		legend += " " + tr.Sprintf("The last page has notes on what was left out.")
	}
	for _, scheme := range o.Schemes() {
		name := comparison.SchemeName(language, scheme)
		drawn := o.SchemeFigures(language, scheme)
		scores := o.Table(language, scheme)
		first := tableSheets(tr.Sprintf("%s: scores", name), scores, legend)
		if table, ranking := first[0].draw, drawn[0]; len(scores.Rows) <= 7 { // short enough to share its sheet
			first[0].draw = func() fyne.CanvasObject { return rows([]float32{1.35, 1}, table(), figureCard(a.c, ranking)) }
			drawn = drawn[1:]
		}
		sheets = slices.Concat(sheets, first,
			tableSheets(tr.Sprintf("%s: are the differences real?", name), o.PairTable(language, scheme),
				tr.Sprintf("A corrected p below 0.05 means that the difference is unlikely to be chance. That takes at least six pairs.")),
			a.figureSheets(drawn))
	}
	sheets = append(sheets, a.figureSheets(o.TrialFigures(language))...)
	if remarks := o.Remarks(); len(remarks) > 0 {
		sheets = append(sheets, resultSheet{tr.Sprintf("Notes"), func() fyne.CanvasObject {
			return card("", container.NewVScroll(paragraph(strings.Join(remarks, "\n"))))
		}})
	}
	return sheets
}

func tableSheets(name string, table figures.Table, legend string) (sheets []resultSheet) {
	const mostRows = 15
	for part := range slices.Chunk(table.Rows, mostRows) {
		sheets = append(sheets, resultSheet{name, func() fyne.CanvasObject {
			all := container.NewHBox()
			for i, head := range table.Head {
				column := container.New(layout.NewCustomPaddedVBoxLayout(4), caption(head))
				for _, row := range part {
					cell := canvas.NewText(shortened(row[i], 24), assets.Text)
					cell.TextSize = 14
					column.Add(cell)
				}
				all.Add(inset(0, 7, column))
			}
			return card(table.Caption, container.NewBorder(nil, aside(legend), nil, nil, container.NewScroll(all)))
		}})
	}
	return sheets
}

func (a *analysis) figureSheets(all []figures.Figure) (sheets []resultSheet) {
	for pair := range slices.Chunk(all, 2) {
		name := pair[0].Title
		if len(pair) == 2 {
			name += "   |   " + pair[1].Title
		}
		sheets = append(sheets, resultSheet{shortened(name, 110), func() fyne.CanvasObject {
			sides := columns([]float32{1, 1}, layout.NewSpacer(), layout.NewSpacer())
			for i, figure := range pair {
				view := newFigureView(a.c)
				view.show(figure)
				sides.Objects[i] = card("", container.NewBorder(nil, atLeast(0, 76, aside(figure.Caption)), nil, nil, view.root))
			}
			return sides
		}})
	}
	return sheets
}
