package ui

import (
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers/recording"
)

const dialogWidth = 620

// Choice is one answer to a question.
type Choice struct {
	label  string
	action func()
}

// Answer makes a choice. Its action may be nil.
func Answer(label string, action func()) Choice { return Choice{label, action} }

// question is what the keys need of an open dialog.
type question struct {
	first  *Button
	escape func() // nil if it cannot be left open
}

// Ask puts a question. The first choice is the safe one: Enter takes it, and Escape just closes.
func (w *Window) Ask(title, text string, choices ...Choice) {
	w.PopUp(title, Paragraph(text), true, choices...)
}

// PopUp is Ask with any content.
func (w *Window) PopUp(title string, content fyne.CanvasObject, escapable bool, choices ...Choice) {
	answers := container.NewHBox(layout.NewSpacer())
	body := container.NewBorder(Inset(2, 7, Heading(title, 20)), Inset(4, 0, answers), nil, nil, content)
	popUp := widget.NewModalPopUp(Inset(12, 12, body), w.Canvas())
	hide := func() {
		delete(w.questions, popUp)
		popUp.Hide()
	}
	for _, choice := range choices {
		answer := w.Button(choice.label, func() {
			hide()
			if choice.action != nil {
				choice.action()
			}
		})
		answer.decides = true
		answers.Add(answer)
	}
	asked := question{first: answers.Objects[1].(*Button)}
	asked.first.Importance = widget.HighImportance
	if answers.MinSize().Width > dialogWidth {
		answers.Layout, answers.Objects = layout.NewVBoxLayout(), answers.Objects[1:]
	}
	if escapable {
		asked.escape = hide
	}
	w.questions[popUp] = asked
	popUp.Show()
	for range 2 { // wrapped text knows its height only once it has its width
		popUp.Resize(fyne.NewSize(dialogWidth, 0).Max(popUp.MinSize()))
	}
	w.Canvas().Focus(asked.first)
	w.changed = time.Now()
}

// FillIn shows a form, with the focus on its first control. Enter takes the first action.
func (w *Window) FillIn(title string, form fyne.CanvasObject, first fyne.Focusable, actions ...Choice) {
	w.PopUp(title, form, true, append(actions, Answer(w.Tr.Sprintf("Cancel"), nil))...)
	w.Canvas().Focus(first)
}

// AskUnstated asks for the rate or the unit that a file lacks, and then tries again.
func (w *Window) AskUnstated(unstated *recording.UnstatedError, rate *float64, unit *string, retry func()) {
	tr, name := w.Tr, Shortened(filepath.Base(unstated.Path), 50)
	title := tr.Sprintf("Which unit?")
	text := tr.Sprintf("%s does not state the unit of its values. Type uV, mV, V, or the size of one step, such as 0.02235uV.", name)
	if unstated.Quantity == recording.Rate {
		title, text = tr.Sprintf("Which rate?"), tr.Sprintf("%s does not state its sampling rate. Type it in Hz.", name)
	}
	answer := Field("", "", nil)
	w.FillIn(title, container.NewVBox(Paragraph(text), answer), answer, Answer("OK", func() {
		if unstated.Quantity == recording.Unit {
			*unit = strings.TrimSpace(answer.Text)
		} else if number, ok := ParseNumber(answer.Text); ok { // else it is asked again
			*rate = number
		}
		retry()
	}))
}
