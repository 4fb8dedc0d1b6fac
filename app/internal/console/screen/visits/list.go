// Package visits has the screens that show a visit's card: Results, and the list of stored visits.
package visits

import (
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

// Needs are what the screens work with.
type Needs struct {
	Data     *store.Store
	Station  *experiment.Station        // nil while not connected
	Snapshot func() experiment.Snapshot // of the visit under way; zero between visits
	Seat     func(visit *experiment.Visit, earlierModel string)
	Release  func(visitor int, then func()) // ends whatever shows or records a visitor
}

// visitsPage lists the data folder's visits, newest first.
type visitsPage struct {
	Needs
	win        *ui.Window
	all, found []store.Record
	chosen     int // in found
	search     *widget.Entry
	list       *visitList
	empty      *widget.Label
	listing    ui.Page
	complete   bool // all holds every visit, not just the latest
	reloads    int  // tells the latest reading of the folder from those that came too late
}

// visitColumns are the widths of the list's columns, relative to each other.
var visitColumns = []float32{16, 16, 18, 20, 7, 16, 15}

// NewList makes the screen that lists the stored visits.
func NewList(win *ui.Window, needs Needs) ui.Page {
	tr := win.Tr
	v := &visitsPage{Needs: needs, win: win}
	v.search = ui.Field("", tr.Sprintf("Search by nickname, number or date"), func(string) { v.filter() })
	v.empty = ui.Aside("")
	v.empty.Alignment = fyne.TextAlignCenter
	v.list = newVisitList(v)
	titles := []string{tr.Sprintf("Visit"), tr.Sprintf("Time"), tr.Sprintf("Name"), tr.Sprintf("Outcome"), "Pong", "Flip-that-Bucket", "EEG"}
	head := newVisitRow(titles, widget.LowImportance)
	dayActions := []*ui.Button{
		win.Button(tr.Sprintf("Open that day's report"), func() { win.Open(v.dayReport(), v.Data.ReportDir()) }),
		win.Button(tr.Sprintf("Save that day's report and CSV…"), func() { win.Save(v.dayReport(), v.Data.ReportDir()) }),
	}
	v.listing = ui.Page{
		Title: ui.VisitsScreen.Name(tr),
		Hint:  tr.Sprintf("Choose a visit with the arrow keys or the mouse, and open it to see its card, export it or forget it."),
		Body: container.NewBorder(container.NewVBox(newTrimOffer(win, needs.Data), v.search), nil, nil, nil,
			ui.Card("", container.NewBorder(head, nil, nil, nil, container.NewStack(v.list, ui.Inset(30, 0, v.empty))))),
		Secondary: dayActions, Primary: win.Primary(tr.Sprintf("Open this visit"), func() { v.open(v.found[v.chosen]) }),
		Focus: v.list, Leave: func() { v.reloads++ },
	}
	v.reload()
	return v.listing
}

// reload shows the latest visits first, so that a full folder or a slow disk keeps nobody waiting.
func (v *visitsPage) reload() {
	const firstScreenful = 30
	v.all, v.complete = v.Data.Latest(firstScreenful), false
	v.filter()
	v.reloads++
	reload := v.reloads
	ui.Fetch(v.win, v.Data.List, func(records []store.Record, err error) {
		if reload != v.reloads {
			return
		}
		if err != nil {
			slog.Warn("unreadable visits", "problem", err)
			first, _, _ := strings.Cut(err.Error(), "\n")
			v.win.Notice = v.win.Tr.Sprintf("Not every visit could be read; the log names them all. %s", v.win.Translate(first))
		}
		v.all, v.complete = records, true
		v.filter()
	})
}

func (v *visitsPage) filter() {
	var before store.ID
	if v.chosen < len(v.found) {
		before = v.found[v.chosen].ID
	}
	v.found = matchingVisits(v.all, v.search.Text)
	switch {
	case len(v.found) == 0 && !v.complete:
		v.empty.SetText(v.win.Tr.Sprintf("One moment…"))
	case len(v.all) == 0:
		v.empty.SetText(v.win.Tr.Sprintf("No visits yet. They will be kept in %s", v.Data.Dir()))
	case len(v.found) == 0:
		v.empty.SetText(v.win.Tr.Sprintf("No visit matches that."))
	default:
		v.empty.SetText("")
	}
	for _, action := range append(v.listing.Secondary, v.listing.Primary) {
		action.SetEnabled(len(v.found) > 0)
	}
	v.list.UnselectAll()
	v.list.Refresh()
	v.list.Select(max(0, slices.IndexFunc(v.found, func(r store.Record) bool { return r.ID == before })))
}

// matchingVisits takes a bare number for the one on a visitor's card, and anything else for part of a name or date.
func matchingVisits(records []store.Record, query string) []store.Record {
	query = strings.ToLower(strings.TrimSpace(query))
	number, err := strconv.Atoi(query)
	var found []store.Record
	for _, r := range records {
		text := strings.ToLower(r.Nickname)
		if err != nil {
			text += " " + r.ID.String() + " " + r.Started.Format(listTime)
		}
		if strings.Contains(text, query) || err == nil && r.ID.Visitor == number {
			found = append(found, r)
		}
	}
	return found
}

const listTime = "2006-01-02 15:04"

// dayReport reports on the whole day of the chosen visit, whatever the search hides.
func (v *visitsPage) dayReport() ui.Documents {
	date, language := report.DateOf(v.found[v.chosen]), v.win.Language
	return func() ([]report.File, error) {
		records, err := v.Data.List()
		for _, day := range report.Days(records) {
			if day.Date == date {
				return report.DayFiles(language, day)
			}
		}
		return nil, cmp.Or(err, errors.New("that day's visits are no longer in the data folder"))
	}
}

func (v *visitsPage) describe(r store.Record) []string {
	tr := v.win.Tr
	outcome, signal := report.Outcome(tr, r), tr.Sprintf("stored")
	if r.ID == v.Snapshot().Record.ID {
		outcome = tr.Sprintf("under way")
	}
	if !r.Consent.Stored {
		signal = tr.Sprintf("not stored")
	}
	signal = cmp.Or(report.Caveat(tr, r.Origin), signal)
	pong, bucket := report.GameScores(r)
	return []string{r.ID.String(), r.Started.Format(listTime), report.Name(tr, r), outcome, pong, bucket, signal}
}

// visitList makes only the rows in view, so its length costs nothing. Its keys move the choice itself.
type visitList struct {
	widget.List
	visits *visitsPage
}

func newVisitList(v *visitsPage) *visitList {
	list := &visitList{visits: v}
	list.Length = func() int { return len(v.found) }
	list.CreateItem = func() fyne.CanvasObject {
		return newVisitRow(make([]string, len(visitColumns)), widget.MediumImportance)
	}
	list.UpdateItem = func(at widget.ListItemID, item fyne.CanvasObject) {
		cells := item.(*fyne.Container).Objects[1].(*fyne.Container).Objects
		for i, text := range v.describe(v.found[at]) {
			ui.SetLabel(cells[i].(*widget.Label), text)
		}
	}
	list.OnSelected = func(at widget.ListItemID) { v.chosen = at }
	list.ExtendBaseWidget(list)
	return list
}

// FocusGained shows no second highlight beside that of the choice.
func (*visitList) FocusGained() {}

// TypedRune sends typing to the search.
func (l *visitList) TypedRune(r rune) { l.visits.search.TypedRune(r) }

func (l *visitList) TypedKey(key *fyne.KeyEvent) {
	const screenful = 10
	v := l.visits
	moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -screenful, fyne.KeyPageDown: screenful,
		fyne.KeyHome: -len(v.found), fyne.KeyEnd: len(v.found),
	}
	switch move, moving := moves[key.Name]; {
	case moving:
		l.Select(min(max(v.chosen+move, 0), len(v.found)-1))
	case key.Name == fyne.KeyBackspace:
		v.search.TypedKey(key)
	}
}

// newVisitRow is one line of the list, whose last object holds the cells.
func newVisitRow(texts []string, importance widget.Importance) *fyne.Container {
	var cells []fyne.CanvasObject
	for _, text := range texts {
		cells = append(cells, &widget.Label{Text: text, Importance: importance, Truncation: fyne.TextTruncateEllipsis})
	}
	return ui.AtLeast(0, cells[0].MinSize().Height, ui.Columns(visitColumns, cells...))
}
