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
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/settings"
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
	Attracting           func() bool
	Attract, StopAttract func()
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
	w := &screen{Needs: needs, win: win, language: win.Language, question: ui.Paragraph("")}
	who := ui.Card(tr.Sprintf("Who is this?"), w.newIdentity())
	what := ui.Card(tr.Sprintf("What will they do?"), w.newProtocolPicker())
	body := ui.Columns([]float32{1, 1}, ui.Rows([]float32{2, 3}, who, what), ui.Card(tr.Sprintf("Ask before you start"), w.newConsent()))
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
		Hint:      tr.Sprintf("Ask the question on the right, then put the cap on. Enter always takes the bright button; Tab and Space reach the rest."),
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
	w.nickname = ui.Field("", tr.Sprintf("Optional; shown in the high scores"), nil)
	names, codes := []string{"English", "Nederlands"}, []assets.Language{assets.English, assets.Dutch}
	language := ui.Radio(names, max(0, slices.Index(codes, w.language)), func(i int) {
		w.language = codes[i]
		w.showQuestion()
	})
	language.Horizontal = true
	w.returning = widget.NewSelect([]string{tr.Sprintf("First visit")}, func(string) {
		if at := w.returning.SelectedIndex(); at > 0 {
			w.nickname.SetText(w.earlier[at-1].Nickname)
		}
	})
	w.returning.SetSelectedIndex(0)
	return widget.NewForm(
		widget.NewFormItem(tr.Sprintf("Nickname"), w.nickname),
		widget.NewFormItem(tr.Sprintf("Language"), language),
		widget.NewFormItem(tr.Sprintf("Been before?"), w.returning))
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

func (w *screen) newConsent() fyne.CanvasObject {
	w.question.SizeName = theme.SizeNameSubHeadingText
	w.answer = widget.NewRadioGroup(nil, func(string) { w.win.Notice = "" })
	w.showQuestion()
	return container.NewBorder(nil, w.answer, nil, nil, container.NewVScroll(w.question))
}

// showQuestion puts the consent question in the visitor's own language.
func (w *screen) showQuestion() {
	tr := w.language.Printer()
	text, err := w.Data.ConsentText(w.language)
	w.win.Warn(err)
	w.question.SetText(cmp.Or(text, tr.Sprintf("The cap only listens to your brain waves (EEG). It sends nothing in, and this is not a medical test.\n\nMay we keep your brain waves, under a number, for research and to improve the game?\n\nYou can play either way: if you say no, we keep only your scores and nickname. You can stop at any time, and ask us to delete everything.")))
	chosen := slices.Index(w.answer.Options, w.answer.Selected)
	w.answer.Options = []string{tr.Sprintf("Yes, you may keep my brain waves"), tr.Sprintf("No, I only want to play")}
	if chosen >= 0 {
		w.answer.Selected = w.answer.Options[chosen]
	}
	w.answer.Refresh()
}

func (w *screen) editQuestion() {
	tr, text := w.win.Tr, ui.NewTextArea(w.question.Text)
	text.SetMinRowsVisible(12)
	note := ui.Aside(tr.Sprintf("Each language has its own text. Leave it empty to get the usual one back."))
	w.win.FillIn(tr.Sprintf("Edit the question"), container.NewBorder(note, nil, nil, nil, text), text, ui.Answer(tr.Sprintf("Save"), func() {
		w.win.Warn(w.Data.SetConsentText(w.language, text.Text))
		w.showQuestion()
	}))
}

func (w *screen) begin() {
	if w.answer.Selected == "" {
		w.askAloud()
		return
	}
	guest := experiment.Guest{
		Nickname: strings.TrimSpace(w.nickname.Text), Language: w.language, Protocol: w.Protocol, Seed: rand.Uint64(),
		Consent: store.Consent{Stored: w.answer.Selected == w.answer.Options[0], At: time.Now(), Text: w.question.Text},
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

// askAloud keeps a visit from starting on an answer that nobody gave.
func (w *screen) askAloud() {
	answer := func(option string) ui.Choice {
		return ui.Answer(option, func() {
			w.answer.SetSelected(option)
			w.begin()
		})
	}
	w.win.Ask(w.win.Tr.Sprintf("What did the visitor answer?"), w.question.Text,
		ui.Answer(w.win.Tr.Sprintf("Back"), nil), answer(w.answer.Options[0]), answer(w.answer.Options[1]))
}

func (w *screen) newResumeOffer(record store.Record) (fyne.CanvasObject, *ui.Button) {
	tr := w.win.Tr
	who := strings.TrimSpace(record.ID.Subject() + " " + ui.Shortened(record.Nickname, 24))
	text := ui.Paragraph(tr.Sprintf("The visit of %s, begun at %s, was cut short. If they are still here, it can go on with the trials and scores so far.",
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

func (w *screen) newProtocolPicker() fyne.CanvasObject {
	known := settings.Protocols(w.win.Tr)
	chosen := slices.IndexFunc(known, func(k settings.Protocol) bool { return k.Source == w.Protocol.Source })
	if chosen < 0 { // it came from the command line
		label := w.win.Tr.Sprintf("From a file: %s", ui.Shortened(w.Protocol.Name, 40))
		chosen, known = 0, slices.Insert(known, 0, settings.Protocol{Protocol: w.Protocol, Label: label})
	}
	return container.NewVScroll(ui.Radio(settings.Labels(known), chosen, func(i int) {
		if !w.win.Warn(known[i].Problem) {
			w.Protocol = known[i].Protocol
			w.UseProtocol(w.Protocol, known[i].Ref)
		}
	}))
}
