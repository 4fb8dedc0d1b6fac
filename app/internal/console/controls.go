package console

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"
)

// takeKey gives the console its own keys while a control has the focus, and says whether this was one.
func (c *console) takeKey(key *fyne.KeyEvent) bool {
	canvas := c.window.Canvas()
	switch {
	case !slices.Contains(screenKeys, key.Name) && !slices.Contains([]fyne.KeyName{fyne.KeyReturn, fyne.KeyEnter, fyne.KeyEscape, fyne.KeyF11}, key.Name):
		return false
	case canvas.Overlays().Top() != nil && c.dialogAnswer != nil:
		c.dialogAnswer.TypedKey(key)
	case key.Name == fyne.KeyEscape:
		canvas.Unfocus()
	default:
		c.typedKey(key)
	}
	return true
}

// field is a line of text that leaves the console its keys.
type field struct {
	widget.Entry
	c *console
}

func (c *console) field(text, placeholder string, changed func(string)) *field {
	f := &field{c: c}
	f.Text, f.PlaceHolder, f.OnChanged = text, placeholder, changed
	f.Wrapping, f.CursorColumn = fyne.TextWrap(fyne.TextTruncateClip), len([]rune(text))
	f.ExtendBaseWidget(f)
	return f
}

func (f *field) TypedKey(key *fyne.KeyEvent) {
	if !f.c.takeKey(key) {
		f.Entry.TypedKey(key)
	}
}

// menu is a drop-down list that leaves the console its keys.
type menu struct {
	widget.Select
	c *console
}

// menu starts with nothing chosen if the index is negative.
func (c *console) menu(labels []string, chosen int, changed func(index int)) *menu {
	m := &menu{c: c}
	m.Options, m.PlaceHolder = labels, "…"
	if chosen >= 0 {
		m.Selected = labels[chosen]
	}
	m.OnChanged = func(string) { changed(m.SelectedIndex()) }
	m.ExtendBaseWidget(m)
	return m
}

func (m *menu) TypedKey(key *fyne.KeyEvent) {
	if !m.c.takeKey(key) {
		m.Select.TypedKey(key)
	}
}

// tileGrid is one stop for Tab, however many tiles it has.
type tileGrid struct {
	widget.GridWrap
	c *console
}

func (g *tileGrid) TypedKey(key *fyne.KeyEvent) {
	if !g.c.takeKey(key) && g.Length() > 0 {
		g.GridWrap.TypedKey(key)
	}
}

// captioned puts a caption over a control.
func captioned(label string, control fyne.CanvasObject) fyne.CanvasObject {
	return inset(3, 4, container.New(layout.NewCustomPaddedVBoxLayout(3), inset(0, 3, caption(label)), control))
}

// pickFile asks for a file of any type, starting beside another if there is one.
func (c *console) pickFile(beside string, picked func(path string)) {
	picker := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		defer c.survive()
		if !c.warn(err) && file != nil {
			file.Close()
			picked(filepath.FromSlash(file.URI().Path()))
		}
	}, c.window)
	if folder, err := storage.ListerForURI(storage.NewFileURI(filepath.Dir(beside))); err == nil && filepath.IsAbs(beside) {
		picker.SetLocation(folder)
	}
	picker.SetView(dialog.ListView)
	picker.SetConfirmText(c.tr.Sprintf("Choose"))
	picker.SetDismissText(c.tr.Sprintf("Cancel"))
	c.window.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeyEscape {
			picker.Hide()
		}
	})
	picker.SetOnClosed(func() { c.bindKeys(c.window) })
	picker.Show()
	picker.Resize(c.window.Canvas().Size().SubtractWidthHeight(200, 80))
}
