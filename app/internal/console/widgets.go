package console

import (
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"headstart/assets"
)

func heading(text string, size float32) *canvas.Text {
	t := canvas.NewText(text, assets.Text)
	t.TextSize, t.TextStyle.Bold = size, true
	return t
}

func caption(text string) *canvas.Text {
	t := canvas.NewText(text, assets.Muted)
	t.TextSize = 14
	return t
}

// paragraph is text that wraps, and so takes whatever width it is given.
func paragraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// aside is a paragraph of secondary text.
func aside(text string) *widget.Label {
	label := paragraph(text)
	label.Importance = widget.LowImportance
	return label
}

// setText and setLabel skip what has not changed: every refresh repaints the whole window.
func setText(t *canvas.Text, text string) {
	if t.Text != text {
		t.Text = text
		t.Refresh()
	}
}

func setLabel(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}

func rounded(fill color.Color, radius float32) *canvas.Rectangle {
	r := canvas.NewRectangle(fill)
	r.CornerRadius = radius
	return r
}

// outline is a panel with a coloured edge.
func outline(edge color.NRGBA) *canvas.Rectangle {
	r := rounded(assets.Panel, 10)
	r.StrokeColor, r.StrokeWidth = edge, 2
	return r
}

// card puts content on a panel, under a title if there is one.
func card(title string, content fyne.CanvasObject) fyne.CanvasObject {
	if title != "" {
		content = container.NewBorder(inset(3, 7, heading(title, 17)), nil, nil, nil, content)
	}
	return container.NewStack(rounded(assets.Panel, 12), inset(8, 8, content))
}

func inset(vertical, horizontal float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), content)
}

func atLeast(width, height float32, content fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(color.Transparent)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, content)
}

const gutter = 10

// shares lays objects out in a row or a column, each with its share of the room.
type shares struct {
	weights  []float32
	vertical bool
}

func columns(weights []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(shares{weights: weights}, objects...)
}

func rows(weights []float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(shares{weights: weights, vertical: true}, objects...)
}

// MinSize is nothing, so that no text in any language can push the window beyond a small screen.
func (shares) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (s shares) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var total, at float32
	for _, weight := range s.weights {
		total += weight
	}
	gaps := gutter * float32(len(objects)-1)
	for i, object := range objects {
		if s.vertical {
			height := (size.Height - gaps) * s.weights[i] / total
			place(object, 0, at, size.Width, height)
			at += height + gutter
		} else {
			width := (size.Width - gaps) * s.weights[i] / total
			place(object, at, 0, width, size.Height)
			at += width + gutter
		}
	}
}

func place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// arranged lays its objects out by a function of the size.
type arranged func(fyne.Size)

func (a arranged) Layout(_ []fyne.CanvasObject, size fyne.Size) { a(size) }
func (arranged) MinSize([]fyne.CanvasObject) fyne.Size          { return fyne.Size{} }

// sentence turns an error into text for a screen. Nil gives none.
func sentence(err error) string {
	if err == nil || err.Error() == "" {
		return ""
	}
	text := strings.TrimSuffix(err.Error(), ".") + "."
	first, size := utf8.DecodeRuneInString(text)
	if word, _, _ := strings.Cut(text, " "); strings.ContainsAny(word, "./-_") {
		return text // a name keeps its case
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// shortened keeps a visitor's own text to one line of so many characters.
func shortened(text string, most int) string {
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	return string(letters)
}
