package welcome

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/ui"
)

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
