package console

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"headstart/drivers"
)

// screenKeys go to the screens in the rail's order. F11 is left for full screen.
var screenKeys = []fyne.KeyName{
	fyne.KeyF1, fyne.KeyF2, fyne.KeyF3, fyne.KeyF4, fyne.KeyF5, fyne.KeyF6, fyne.KeyF7, fyne.KeyF8, fyne.KeyF9, fyne.KeyF10,
}

// bindKeys handles the keys that no widget has the focus for.
func (c *console) bindKeys(window fyne.Window) {
	window.Canvas().SetOnTypedKey(c.typedKey)
	if keyboard, ok := window.Canvas().(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(c.keyDown)
		keyboard.SetOnKeyUp(c.keyUp)
	}
}

func (c *console) typedKey(key *fyne.KeyEvent) {
	if c.window.Canvas().Overlays().Top() != nil {
		return
	}
	switch key.Name {
	case fyne.KeyReturn, fyne.KeyEnter:
		c.takePrimary()
	case fyne.KeyF11:
		c.window.SetFullScreen(!c.window.FullScreen())
	}
	for i, name := range screenKeys {
		if key.Name == name && c.reachable(screen(i)) {
			c.show(screen(i))
		}
	}
}

func (c *console) takePrimary() {
	if b := c.page.primary; b != nil {
		b.Tapped(nil)
	}
}

// handOfKey says which hand of a simulated visitor a held key moves.
func handOfKey(key *fyne.KeyEvent) (drivers.Hand, bool) {
	switch key.Name {
	case fyne.KeyM:
		return drivers.Both, true
	case fyne.KeyLeft:
		return drivers.Left, true
	case fyne.KeyRight:
		return drivers.Right, true
	}
	return "", false
}

func (c *console) keyDown(key *fyne.KeyEvent) {
	if hand, ok := handOfKey(key); ok && c.station != nil {
		c.station.Hold(hand)
	}
}

func (c *console) keyUp(key *fyne.KeyEvent) {
	if _, ok := handOfKey(key); ok && c.station != nil {
		c.station.Hold(drivers.Neither)
	}
}

// button also answers to Enter, and passes on the console's keys while it has the focus.
type button struct {
	widget.Button
	c      *console
	escape func()
}

func (c *console) button(label string, action func()) *button {
	b := &button{c: c}
	b.Text = label
	b.OnTapped = func() {
		defer c.survive()
		action()
	}
	b.ExtendBaseWidget(b)
	return b
}

// primary is a screen's obvious next action.
func (c *console) primary(label string, action func()) *button {
	b := c.button(label, action)
	b.Importance = widget.HighImportance
	return b
}

// MinSize keeps a short word from making a small target.
func (b *button) MinSize() fyne.Size { return b.Button.MinSize().Max(fyne.NewSize(90, 0)) }

func (b *button) TypedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter || key.Name == fyne.KeySpace:
		b.Tapped(nil)
	case key.Name == fyne.KeyEscape && b.escape != nil:
		b.escape()
	case key.Name == fyne.KeyEscape:
		b.c.window.Canvas().Unfocus()
	default:
		b.c.typedKey(key)
	}
}

func (b *button) KeyDown(key *fyne.KeyEvent) { b.c.keyDown(key) }
func (b *button) KeyUp(key *fyne.KeyEvent)   { b.c.keyUp(key) }

func (b *button) enable(on bool) {
	switch {
	case on && b.Disabled():
		b.Enable()
	case !on && !b.Disabled():
		b.Disable()
	}
}

func (b *button) relabel(label string) {
	if b.Text != label {
		b.SetText(label)
	}
}

// reveal shows or hides one of a screen's actions.
func (b *button) reveal(on bool) {
	if b.Hidden == on {
		b.Hidden = !on
		b.c.frame.tools.Refresh()
	}
}

// textArea is a many-lined entry that Tab can leave.
type textArea struct{ widget.Entry }

func newTextArea(text string) *textArea {
	area := &textArea{}
	area.MultiLine, area.Wrapping = true, fyne.TextWrapWord
	area.ExtendBaseWidget(area)
	area.SetText(text)
	return area
}

func (*textArea) AcceptsTab() bool { return false }
