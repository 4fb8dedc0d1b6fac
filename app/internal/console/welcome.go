package console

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

	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/store"
)

// returningShown is how many recent visitors the list of returning ones holds.
const returningShown = 200

type welcomePage struct {
	*console
	language  assets.Language // the visitor's
	nickname  *field
	returning *widget.Select
	earlier   []store.Record // in the order of returning's options, after "first visit"
	question  *widget.Label
	answer    *widget.RadioGroup
}

func newWelcomePage(c *console) page {
	w, tr := &welcomePage{console: c, language: c.settings.Language, question: paragraph("")}, c.tr
	body := fyne.CanvasObject(columns([]float32{1, 1},
		rows([]float32{2, 3}, card(tr.Sprintf("Who is this?"), w.newIdentity()), card(tr.Sprintf("What will they do?"), newProtocolPicker(c))),
		card(tr.Sprintf("Ask before you start"), w.newConsent())))
	focus := fyne.Focusable(w.nickname)
	if record, ok := c.data.Unfinished(); ok {
		var offer fyne.CanvasObject
		offer, focus = w.newResumeOffer(record)
		body = container.NewBorder(inset(4, 0, offer), nil, nil, nil, body)
	}
	w.warn(c.station.CheckSpace(c.data, true))
	w.findReturning()
	attract := c.button("", w.toggleAttract)
	if c.settings.Stage == fullScreen && c.monitor() > 0 {
		c.startAttract()
	}
	return page{
		title: tr.Sprintf("Welcome a visitor"),
		hint:  tr.Sprintf("Ask the question on the right, then put the cap on. Enter always takes the bright button; Tab and Space reach the rest."),
		body:  body, focus: focus,
		secondary: []fyne.CanvasObject{attract, c.button(tr.Sprintf("Edit the question"), w.editQuestion)},
		primary:   c.primary(tr.Sprintf("Start the visit"), w.begin),
		update: func() {
			if c.game == nil {
				attract.relabel(tr.Sprintf("Show the attract mode"))
			} else {
				attract.relabel(tr.Sprintf("Close the attract mode"))
			}
		},
	}
}

func (w *welcomePage) toggleAttract() {
	if w.game == nil {
		w.startAttract()
	} else {
		w.stopGame()
	}
}

func (w *welcomePage) newIdentity() fyne.CanvasObject {
	tr := w.tr
	w.nickname = w.field("", tr.Sprintf("Optional; shown in the high scores"), nil)
	names, codes := []string{"English", "Nederlands"}, []assets.Language{assets.English, assets.Dutch}
	language := widget.NewRadioGroup(names, nil)
	language.Horizontal, language.Required = true, true
	language.Selected = names[max(0, slices.Index(codes, w.language))]
	language.OnChanged = func(name string) {
		w.language = codes[slices.Index(names, name)]
		w.showQuestion()
	}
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
func (w *welcomePage) findReturning() {
	origin := w.station.Info().Origin
	var earlier []store.Record
	w.background(func() error {
		records, _ := w.data.List() // the list of visits is where unreadable ones are reported
		for _, r := range records {
			listed := slices.ContainsFunc(earlier, func(other store.Record) bool { return other.ID.Visitor == r.ID.Visitor })
			if r.Origin == origin && r.Consent.Stored && r.Calibration != nil && !listed && len(earlier) < returningShown {
				earlier = append(earlier, r)
			}
		}
		return nil
	}, func(error) {
		w.earlier = earlier
		for _, r := range earlier {
			w.returning.Options = append(w.returning.Options, r.ID.Subject()+"  "+r.Started.Local().Format("2006-01-02 15:04")+"  "+shortened(r.Nickname, 16))
		}
	})
}

func (w *welcomePage) newConsent() fyne.CanvasObject {
	w.question.SizeName = theme.SizeNameSubHeadingText
	w.answer = widget.NewRadioGroup(nil, func(string) { w.notice = "" })
	w.showQuestion()
	return container.NewBorder(nil, w.answer, nil, nil, container.NewVScroll(w.question))
}

// showQuestion puts the consent question in the visitor's own language.
func (w *welcomePage) showQuestion() {
	tr := w.language.Printer()
	text, err := w.data.ConsentText(w.language)
	w.warn(err)
	w.question.SetText(cmp.Or(text, tr.Sprintf("The cap only listens to your brain waves (EEG). It sends nothing in, and this is not a medical test.\n\nMay we keep your brain waves, under a number, for research and to improve the game?\n\nYou can play either way: if you say no, we keep only your scores and nickname. You can stop at any time, and ask us to delete everything.")))
	chosen := slices.Index(w.answer.Options, w.answer.Selected)
	w.answer.Options = []string{tr.Sprintf("Yes, you may keep my brain waves"), tr.Sprintf("No, I only want to play")}
	if chosen >= 0 {
		w.answer.Selected = w.answer.Options[chosen]
	}
	w.answer.Refresh()
}

func (w *welcomePage) editQuestion() {
	tr, text := w.tr, newTextArea(w.question.Text)
	text.SetMinRowsVisible(12)
	w.popUp(tr.Sprintf("Edit the question"), container.NewBorder(aside(tr.Sprintf("Each language has its own text. Leave it empty to get the usual one back.")), nil, nil, nil, text), true,
		choice{tr.Sprintf("Save"), func() {
			w.warn(w.data.SetConsentText(w.language, text.Text))
			w.showQuestion()
		}},
		choice{tr.Sprintf("Cancel"), nil})
	w.window.Canvas().Focus(text)
}

func (w *welcomePage) begin() {
	if w.answer.Selected == "" {
		w.askAloud()
		return
	}
	guest := experiment.Guest{
		Nickname: strings.TrimSpace(w.nickname.Text), Language: w.language, Protocol: w.protocol, Seed: rand.Uint64(),
		Consent: store.Consent{Stored: w.answer.Selected == w.answer.Options[0], At: time.Now(), Text: w.question.Text},
	}
	if at := w.returning.SelectedIndex(); at > 0 {
		guest.Returning = w.earlier[at-1].ID.Visitor
		path := w.data.ModelPath(w.earlier[at-1].ID)
		if _, err := os.Stat(path); err == nil {
			w.reusable = path
		}
	}
	if record, ok := w.data.Unfinished(); ok && w.warn(w.closeUnfinished(record)) {
		return
	}
	w.seat(w.station.Begin(w.data, guest))
}

// askAloud keeps a visit from starting on an answer that nobody gave.
func (w *welcomePage) askAloud() {
	answer := func(option string) choice {
		return choice{option, func() {
			w.answer.SetSelected(option)
			w.begin()
		}}
	}
	w.ask(w.tr.Sprintf("What did the visitor answer?"), w.question.Text,
		choice{w.tr.Sprintf("Back"), nil}, answer(w.answer.Options[0]), answer(w.answer.Options[1]))
}

func (w *welcomePage) seat(visit *experiment.Visit, err error) {
	if w.warn(err) {
		w.reusable = ""
		return
	}
	w.visit = visit
	w.show(capScreen)
}

func (w *welcomePage) newResumeOffer(record store.Record) (fyne.CanvasObject, *button) {
	tr := w.tr
	who := strings.TrimSpace(record.ID.Subject() + " " + shortened(record.Nickname, 24))
	text := paragraph(tr.Sprintf("The visit of %s, begun at %s, was cut short. If they are still here, it can go on with the trials and scores so far.",
		who, record.Started.Local().Format("15:04")))
	resume := w.primary(tr.Sprintf("Resume that visit"), func() { w.seat(w.station.Resume(w.data, record)) })
	dismiss := w.button(tr.Sprintf("They have left"), func() {
		if !w.warn(w.closeUnfinished(record)) {
			w.show(welcomeScreen)
		}
	})
	return container.NewStack(outline(assets.Amber), inset(2, 8, container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(resume, dismiss)), text))), resume
}

// closeUnfinished ends a visit at the last moment that is known of it.
func (w *welcomePage) closeUnfinished(record store.Record) error {
	record.Ended = record.Started.Add(time.Duration(float64(record.Samples) / record.Rate * float64(time.Second)))
	return w.data.Save(record)
}
