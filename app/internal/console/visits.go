package console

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

	"headstart/experiment/report"
	"headstart/experiment/store"
)

// visitsPage lists the data folder's visits, newest first.
type visitsPage struct {
	*console
	all, found []store.Record
	chosen     int // in found
	search     *field
	list       *visitList
	empty      *widget.Label
	actions    []*button // those that need a chosen visit
	listing    page
	complete   bool // all holds every visit, not just the latest
	reloads    int
	left       bool
}

// visitColumns are the widths of the list's columns, relative to each other.
var visitColumns = []float32{16, 17, 24, 21, 7, 7, 16}

func newVisitsPage(c *console) page {
	v, tr := &visitsPage{console: c}, c.tr
	v.search = c.field("", tr.Sprintf("Search by nickname, number or date"), func(string) { v.filter() })
	v.empty = aside("")
	v.empty.Alignment = fyne.TextAlignCenter
	v.list = newVisitList(v)
	head := newVisitRow()
	for i, title := range []string{tr.Sprintf("Visit"), tr.Sprintf("Time"), tr.Sprintf("Name"), tr.Sprintf("Outcome"), "Pong", "Bucket", "EEG"} {
		head.cells[i].Text, head.cells[i].Importance = title, widget.LowImportance
	}
	v.actions = []*button{
		c.button(tr.Sprintf("Open that day's report"), func() { c.makeAndOpen(v.dayMaker()) }),
		c.button(tr.Sprintf("Save that day's report and CSV…"), func() { c.askWhereToSave(v.dayMaker()) }),
		c.primary(tr.Sprintf("Open this visit"), func() { v.open(v.found[v.chosen]) }),
	}
	v.listing = page{
		title: c.screenName(visitsScreen),
		hint:  tr.Sprintf("Choose a visit with the arrow keys or the mouse, and open it to see its card, re-calibrate, export or forget it."),
		body: container.NewBorder(inset(3, 0, v.search), nil, nil, nil,
			card("", container.NewBorder(head, nil, nil, nil, container.NewStack(v.list, inset(30, 0, v.empty))))),
		secondary: []fyne.CanvasObject{v.actions[0], v.actions[1]}, primary: v.actions[2], focus: v.list,
		leave: func() { v.left = true },
	}
	v.reload()
	return v.listing
}

// reload shows the latest visits first, so that a full folder or a slow disk keeps nobody waiting.
func (v *visitsPage) reload() {
	const firstScreenful = 30
	v.all, v.complete = v.data.Latest(firstScreenful), false
	v.filter()
	v.reloads++
	reload := v.reloads
	var records []store.Record
	v.background(func() (err error) {
		records, err = v.data.List()
		return err
	}, func(err error) {
		if v.left || reload != v.reloads {
			return
		}
		if err != nil {
			slog.Warn("unreadable visits", "problem", err)
			first, _, _ := strings.Cut(err.Error(), "\n")
			v.notice = v.tr.Sprintf("Not every visit could be read; the log names them all. %s", first)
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
		v.empty.SetText(v.tr.Sprintf("One moment…"))
	case len(v.all) == 0:
		v.empty.SetText(v.tr.Sprintf("No visits yet. They will be kept in %s", v.data.Dir()))
	case len(v.found) == 0:
		v.empty.SetText(v.tr.Sprintf("No visit matches that."))
	default:
		v.empty.SetText("")
	}
	for _, action := range v.actions {
		action.enable(len(v.found) > 0)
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

// dayMaker reports on the whole day of the chosen visit, whatever the search hides.
func (v *visitsPage) dayMaker() fileMaker {
	date, language := report.DateOf(v.found[v.chosen]), v.settings.Language
	return func() ([]report.File, error) {
		records, err := v.data.List()
		for _, day := range report.Days(records) {
			if day.Date == date {
				return report.DayFiles(language, day)
			}
		}
		return nil, cmp.Or(err, errors.New("that day's visits are no longer in the data folder"))
	}
}

func (v *visitsPage) describe(r store.Record) []string {
	tr := v.tr
	outcome, signal := report.Outcome(tr, r), tr.Sprintf("stored")
	if v.underWay(r.ID) {
		outcome = tr.Sprintf("under way")
	}
	if !r.Consent.Stored {
		signal = tr.Sprintf("not stored")
	}
	pong, bucket := report.GameScores(r)
	return []string{r.ID.String(), r.Started.Format(listTime), report.Name(tr, r), outcome, pong, bucket, cmp.Or(report.Caveat(tr, r.Origin), signal)}
}

func (c *console) underWay(id store.ID) bool { return c.visit != nil && c.snap.Record.ID == id }

// swapPage changes what the visits screen shows, without leaving it.
func (c *console) swapPage(p page) {
	c.page, c.notice = p, ""
	c.frame.present(p)
	c.window.Canvas().Unfocus()
	if p.focus != nil {
		c.window.Canvas().Focus(p.focus)
	}
}

// visitList makes only the rows in view, so its length costs nothing. Its keys move the choice itself.
type visitList struct {
	widget.List
	visits *visitsPage
}

func newVisitList(v *visitsPage) *visitList {
	list := &visitList{visits: v}
	list.Length = func() int { return len(v.found) }
	list.CreateItem = func() fyne.CanvasObject { return newVisitRow() }
	list.UpdateItem = func(at widget.ListItemID, item fyne.CanvasObject) {
		if row, ok := item.(*visitRow); ok {
			for i, text := range v.describe(v.found[at]) {
				setLabel(row.cells[i], text)
			}
		}
	}
	list.OnSelected = func(at widget.ListItemID) { v.chosen = at }
	list.ExtendBaseWidget(list)
	return list
}

// FocusGained shows no second highlight beside that of the choice.
func (*visitList) FocusGained() {}

// TypedRune sends typing to the search.
func (l *visitList) TypedRune(r rune) {
	l.visits.search.TypedRune(r)
}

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
	default:
		v.takeKey(key)
	}
}

// visitRow is one line of the list.
type visitRow struct {
	widget.BaseWidget
	cells []*widget.Label
}

func newVisitRow() *visitRow {
	row := &visitRow{}
	for range visitColumns {
		row.cells = append(row.cells, &widget.Label{Truncation: fyne.TextTruncateEllipsis})
	}
	row.ExtendBaseWidget(row)
	return row
}

func (r *visitRow) CreateRenderer() fyne.WidgetRenderer {
	line := columns(visitColumns)
	for _, cell := range r.cells {
		line.Objects = append(line.Objects, cell)
	}
	return widget.NewSimpleRenderer(atLeast(0, r.cells[0].MinSize().Height, line))
}
