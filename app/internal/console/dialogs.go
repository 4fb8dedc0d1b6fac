package console

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// choice is one answer to a question. Its action may be nil.
type choice struct {
	label  string
	action func()
}

const dialogWidth = 620

// ask puts a question. The first choice is the safe one: Enter takes it, and Escape just closes.
func (c *console) ask(title, text string, choices ...choice) {
	c.popUp(title, paragraph(text), true, choices...)
}

// insist is ask for a question that cannot be left open.
func (c *console) insist(title, text string, choices ...choice) {
	c.popUp(title, paragraph(text), false, choices...)
}

func (c *console) popUp(title string, content fyne.CanvasObject, escapable bool, choices ...choice) {
	var popUp *widget.PopUp
	answers := container.NewHBox(layout.NewSpacer())
	var first *button
	for _, choice := range choices {
		b := c.button(choice.label, func() {
			popUp.Hide()
			if choice.action != nil {
				choice.action()
			}
		})
		b.escape = func() {
			if escapable {
				popUp.Hide()
			}
		}
		if first == nil {
			first, b.Importance = b, widget.HighImportance
		}
		answers.Add(b)
	}
	body := inset(12, 12, container.NewBorder(inset(2, 7, heading(title, 20)), inset(4, 0, answers), nil, nil, content))
	popUp = widget.NewModalPopUp(body, c.window.Canvas())
	popUp.Show()
	for range 2 { // wrapped text knows its height only once it has its width
		popUp.Resize(fyne.NewSize(dialogWidth, 0).Max(popUp.MinSize()))
	}
	c.dialogAnswer = first
	c.window.Canvas().Focus(first)
}

// block keeps the operator's clicks and keys from the console until release is called.
func (c *console) block() (release func()) {
	popUp := widget.NewModalPopUp(inset(10, 20, heading(c.tr.Sprintf("One moment…"), 18)), c.window.Canvas())
	popUp.Show()
	return popUp.Hide
}
