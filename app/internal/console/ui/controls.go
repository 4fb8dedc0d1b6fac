package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Button is an action of a page or a dialog.
type Button struct {
	widget.Button
	Repeats bool // it is meant to be pressed in quick succession
	win     *Window
	decides bool // it is an action of the page, or a dialog's answer
}

// Button makes one whose action cannot end the program.
func (w *Window) Button(label string, action func()) *Button {
	b := &Button{win: w}
	b.Text = label
	b.OnTapped = func() {
		defer w.Recover()
		if !b.decides || b.Repeats {
			action()
		} else if time.Since(w.changed) >= w.Settle {
			action()
			w.changed = time.Now()
		}
	}
	b.ExtendBaseWidget(b)
	return b
}

// Primary makes the bright button.
func (w *Window) Primary(label string, action func()) *Button {
	b := w.Button(label, action)
	b.Importance = widget.HighImportance
	return b
}

// MinSize keeps a short word from making a small target.
func (b *Button) MinSize() fyne.Size {
	if b.decides {
		return b.Button.MinSize().Max(fyne.NewSize(90, 44))
	}
	return b.Button.MinSize().Max(fyne.NewSize(90, 0))
}

// DetailsButton turns Details on and off. It is for a page that looks at them in each Update.
func (w *Window) DetailsButton() *Button {
	icons := map[bool]fyne.Resource{false: theme.CheckButtonIcon(), true: theme.CheckButtonCheckedIcon()}
	var b *Button
	b = w.Button(w.Tr.Sprintf("Details"), func() {
		w.Details = !w.Details
		b.SetIcon(icons[w.Details])
	})
	b.Icon, b.Repeats = icons[w.Details], true
	return b
}

// SetEnabled costs no repaint if nothing changes, nor do the two below.
func (b *Button) SetEnabled(on bool) {
	switch {
	case on && b.Disabled():
		b.Enable()
	case !on && !b.Disabled():
		b.Disable()
	}
}

// Relabel changes the text.
func (b *Button) Relabel(label string) {
	if b.Text != label {
		b.SetText(label)
		if b.decides {
			b.win.changed = time.Now()
		}
	}
}

// Reveal shows or hides one of a screen's actions.
func (b *Button) Reveal(on bool) {
	if b.Hidden == on {
		b.Hidden = !on
		Reflow(b.win.Root)
	}
}

// TextArea is a many-lined entry that Tab can leave.
type TextArea struct{ widget.Entry }

// NewTextArea wraps at words.
func NewTextArea(text string) *TextArea {
	area := &TextArea{}
	area.MultiLine, area.Wrapping = true, fyne.TextWrapWord
	area.ExtendBaseWidget(area)
	area.SetText(text)
	return area
}

// AcceptsTab is for Fyne.
func (*TextArea) AcceptsTab() bool { return false }

// Field is a line of text. changed may be nil.
func Field(text, placeholder string, changed func(string)) *widget.Entry {
	field := widget.NewEntry()
	field.Text, field.PlaceHolder, field.OnChanged = text, placeholder, changed
	field.CursorColumn = len([]rune(text))
	return field
}

// Menu is a drop-down list. It starts with nothing chosen if the index is negative.
func Menu(labels []string, chosen int, changed func(index int)) *widget.Select {
	menu := widget.NewSelect(labels, nil)
	menu.PlaceHolder = "…"
	menu.SetSelectedIndex(chosen)
	menu.OnChanged = func(string) { changed(menu.SelectedIndex()) }
	return menu
}

// Tick is a check box.
func Tick(label string, on bool, changed func(bool)) *widget.Check {
	tick := widget.NewCheck(label, changed)
	tick.Checked = on
	return tick
}

// Captioned puts a caption over a control.
func Captioned(label string, control fyne.CanvasObject) fyne.CanvasObject {
	return Inset(3, 4, Stacked(3, Inset(0, 3, Caption(label)), control))
}

// Radio is a group of buttons of which one is always chosen.
func Radio(labels []string, chosen int, changed func(index int)) *widget.RadioGroup {
	radio := widget.NewRadioGroup(labels, func(label string) { changed(slices.Index(labels, label)) })
	radio.Required, radio.Selected = true, labels[chosen]
	return radio
}
