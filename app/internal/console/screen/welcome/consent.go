package welcome

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/experiment/store"
)

// The answers, in the order in which they are offered.
const (
	yesFromVisitor = iota
	yesFromGuardian
	declined
)

// consent is what was asked and answered.
func (w *screen) consent() store.Consent {
	answer := slices.Index(w.answer.Options, w.answer.Selected)
	by := map[int]store.Answerer{yesFromVisitor: store.ByVisitor, yesFromGuardian: store.ByGuardian}[answer]
	return store.Consent{Stored: answer != declined, At: time.Now(), Text: w.question.Text, By: by}
}

func usualQuestion(tr *message.Printer) string {
	return strings.Join([]string{
		tr.Sprintf("The cap only listens to your brain waves (EEG). It sends nothing in, and this is not a medical test."),
		tr.Sprintf("May we keep your brain waves, under a number, for research and to improve the game?") + " " +
			tr.Sprintf("If you are under 16, a parent or guardian decides."),
		tr.Sprintf("You can play either way: if you say no, we keep only your scores and nickname.") + " " +
			tr.Sprintf("You can stop at any time, and ask us to delete everything."),
	}, "\n\n")
}

func (w *screen) newConsent() fyne.CanvasObject {
	w.answer = widget.NewRadioGroup(nil, func(string) { w.win.Notice = "" })
	w.showQuestion()
	return container.NewBorder(nil, w.answer, nil, nil, container.NewVScroll(w.question))
}

// showQuestion puts the consent question in the visitor's own language.
func (w *screen) showQuestion() {
	tr := w.language.Printer()
	text, err := w.Data.ConsentText(w.language)
	w.win.Warn(err)
	w.question.SetText(cmp.Or(text, usualQuestion(tr)))
	chosen := slices.Index(w.answer.Options, w.answer.Selected)
	w.answer.Options = []string{
		yesFromVisitor:  tr.Sprintf("Yes, and I am 16 or older"),
		yesFromGuardian: tr.Sprintf("Yes, says my parent or guardian"),
		declined:        tr.Sprintf("No, I only want to play"),
	}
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

// askAloud keeps a visit from starting on an answer that nobody gave.
func (w *screen) askAloud() {
	choices := []ui.Choice{ui.Answer(w.win.Tr.Sprintf("Back"), nil)}
	for _, option := range w.answer.Options {
		choices = append(choices, ui.Answer(option, func() {
			w.answer.SetSelected(option)
			w.begin()
		}))
	}
	w.win.Ask(w.win.Tr.Sprintf("What did the visitor answer?"), w.question.Text, choices...)
}
