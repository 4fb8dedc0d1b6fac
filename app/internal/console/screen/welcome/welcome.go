// Package welcome is the screen that seats a visitor: their name, their consent and what they will do.
package welcome

import (
	"cmp"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// returningShown is how many recent visitors the list of returning ones holds.
const returningShown = 200

// Needs are what the screen works with.
type Needs struct {
	Data                 *store.Store
	Station              *experiment.Station
	Protocol             protocol.Protocol
	UseProtocol          func(p protocol.Protocol, ref string)
	Seat                 func(visit *experiment.Visit, earlierModel string)
	Draft                *Draft
	Attracting           func() bool
	Attract, StopAttract func()
}

// Draft keeps what was filled in while another screen shows. Consent is always asked anew.
type Draft struct {
	nickname string
	language assets.Language
}

type screen struct {
	Needs
	win       *ui.Window
	language  assets.Language // the visitor's
	nickname  *widget.Entry
	returning *widget.Select
	earlier   []store.Record // in the order of returning's options, after "first visit"
	question  *widget.Label
	answer    *widget.RadioGroup
}

// New makes the screen.
func New(win *ui.Window, needs Needs) ui.Page {
	tr := win.Tr
	w := &screen{Needs: needs, win: win, language: cmp.Or(needs.Draft.language, win.Language), question: ui.Paragraph("")}
	who := ui.Card(tr.Sprintf("Who is this?"), w.newIdentity())
	people := ui.Columns([]float32{2, 3}, who, ui.Card(tr.Sprintf("Ask before you start"), w.newConsent()))
	body := container.NewBorder(ui.Inset(3, 0, w.newChoices()), nil, nil, nil, people)
	focus := fyne.Focusable(w.nickname)
	if record, ok := w.Data.Unfinished(); ok {
		offer, resume := w.newResumeOffer(record)
		body, focus = container.NewBorder(ui.Inset(4, 0, offer), nil, nil, nil, body), resume
	}
	win.Warn(w.Station.CheckSpace(w.Data, true))
	w.findReturning()
	show := win.Button(tr.Sprintf("Show the attract mode"), w.Attract)
	hide := win.Button(tr.Sprintf("Close the attract mode"), w.StopAttract)
	return ui.Page{
		Title: tr.Sprintf("Welcome a visitor"), Body: body, Focus: focus,
		Hint:      tr.Sprintf("Let them choose, and ask the question. Enter always takes the bright button."),
		Secondary: []*ui.Button{show, hide, win.Button(tr.Sprintf("Edit the question"), w.editQuestion)},
		Primary:   win.Primary(tr.Sprintf("Start the visit"), w.begin),
		Update: func() {
			show.Reveal(!w.Attracting())
			hide.Reveal(w.Attracting())
		},
	}
}

func (w *screen) newIdentity() fyne.CanvasObject {
	tr := w.win.Tr
	w.nickname = ui.Field(w.Draft.nickname, tr.Sprintf("Optional, for the high scores"), func(text string) { w.Draft.nickname = text })
	names, codes := []string{"English", "Nederlands"}, []assets.Language{assets.English, assets.Dutch}
	language := ui.Radio(names, max(0, slices.Index(codes, w.language)), func(i int) {
		w.language, w.Draft.language = codes[i], codes[i]
		w.showQuestion()
	})
	w.returning = widget.NewSelect([]string{tr.Sprintf("First visit")}, func(string) {
		if at := w.returning.SelectedIndex(); at > 0 {
			w.nickname.SetText(w.earlier[at-1].Nickname)
		}
	})
	w.returning.SetSelectedIndex(0)
	return container.NewVScroll(container.NewVBox(
		ui.Captioned(tr.Sprintf("Nickname"), w.nickname),
		ui.Captioned(tr.Sprintf("Language"), language),
		ui.Captioned(tr.Sprintf("Been before?"), w.returning)))
}

// findReturning lists the latest visit of each recent visitor who has a model of their own.
func (w *screen) findReturning() {
	origin := w.Station.Info().Origin
	ui.Fetch(w.win, w.Data.List, func(records []store.Record, _ error) { // the list of visits is where unreadable ones are reported
		for _, r := range records {
			listed := slices.ContainsFunc(w.earlier, func(other store.Record) bool { return other.ID.Visitor == r.ID.Visitor })
			if r.Origin == origin && r.Consent.Stored && r.Calibration != nil && !listed && len(w.earlier) < returningShown {
				label := r.ID.Subject() + r.Started.Local().Format("  2006-01-02 15:04  ") + ui.Shortened(r.Nickname, 16)
				w.earlier, w.returning.Options = append(w.earlier, r), append(w.returning.Options, label)
			}
		}
	})
}

func (w *screen) begin() {
	if w.answer.Selected == "" {
		w.askAloud()
		return
	}
	guest := experiment.Guest{
		Nickname: strings.TrimSpace(w.nickname.Text), Language: w.language, Protocol: w.Protocol, Seed: rand.Uint64(),
		Consent: w.consent(),
	}
	earlierModel := ""
	if at := w.returning.SelectedIndex(); at > 0 {
		id := w.earlier[at-1].ID
		guest.Returning = id.Visitor
		if _, err := os.Stat(w.Data.ModelPath(id)); err == nil {
			earlierModel = w.Data.ModelPath(id)
		}
	}
	if record, ok := w.Data.Unfinished(); ok && w.win.Warn(w.closeUnfinished(record)) {
		return
	}
	if visit, err := w.Station.Begin(w.Data, guest); !w.win.Warn(err) {
		w.Seat(visit, earlierModel)
	}
}

func (w *screen) newResumeOffer(record store.Record) (fyne.CanvasObject, *ui.Button) {
	tr := w.win.Tr
	who := strings.TrimSpace(record.ID.Subject() + " " + ui.Shortened(record.Nickname, 24))
	text := ui.Paragraph(tr.Sprintf("The visit of %s, begun at %s, was cut short. "+
		"If they are still here, it can go on with the trials and scores so far.",
		who, record.Started.Local().Format("15:04")))
	resume := w.win.Primary(tr.Sprintf("Resume that visit"), func() {
		if visit, err := w.Station.Resume(w.Data, record); !w.win.Warn(err) {
			w.Seat(visit, "")
		}
	})
	dismiss := w.win.Button(tr.Sprintf("They have left"), func() {
		if !w.win.Warn(w.closeUnfinished(record)) {
			w.win.Go(ui.WelcomeScreen)
		}
	})
	offer := container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(resume, dismiss)), text)
	return container.NewStack(ui.Outline(assets.Amber), ui.Inset(2, 8, offer)), resume
}

// closeUnfinished ends a visit at the last moment that is known of it.
func (w *screen) closeUnfinished(record store.Record) error {
	record.Ended = record.Started.Add(time.Duration(float64(record.Samples) / record.Rate * float64(time.Second)))
	return w.Data.Save(record)
}
