package ui

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/model"
)

// Heading is one line of bold text.
func Heading(text string, size float32) *canvas.Text {
	t := canvas.NewText(text, assets.Text)
	t.TextSize, t.TextStyle.Bold = size, true
	return t
}

// Caption is one line of secondary text.
func Caption(text string) *canvas.Text {
	t := canvas.NewText(text, assets.Muted)
	t.TextSize = 14
	return t
}

// Paragraph is text that wraps, and so takes whatever width it is given.
func Paragraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// Aside is a paragraph of secondary text.
func Aside(text string) *widget.Label {
	label := Paragraph(text)
	label.Importance = widget.LowImportance
	return label
}

// SetText skips what has not changed: every refresh repaints the whole window.
func SetText(t *canvas.Text, text string) {
	if t.Text != text {
		t.Text = text
		t.Refresh()
	}
}

// SetLabel is SetText for a label.
func SetLabel(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}

// sentence gives a message a capital and a full stop.
func sentence(message string) string {
	text := strings.TrimSuffix(message, ".") + "."
	first, size := utf8.DecodeRuneInString(text)
	if word, _, _ := strings.Cut(text, " "); strings.ContainsAny(word, "./-_") {
		return text // a name keeps its case
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Shortened keeps a visitor's own text to one line of so many characters.
func Shortened(text string, most int) string {
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	return string(letters)
}

// Fit gives a line of text the largest size, up to a limit, at which it fits a width.
func Fit(t *canvas.Text, text string, largest, width float32) {
	const probe = 20
	needed := fyne.MeasureText(text, probe, t.TextStyle).Width
	t.Text, t.TextSize = text, max(1, float32(int(min(largest, probe*width/max(needed, 1)))))
}

// ParseNumber takes a decimal comma too. Nothing is 0.
func ParseNumber(text string) (float64, bool) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, true
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil && math.Abs(number) <= math.MaxFloat64
}

// Title heads a card.
func Title(text string) fyne.CanvasObject { return Inset(3, 7, Heading(text, 17)) }

// AccuracySentence gives a score with its interval and chance level.
func AccuracySentence(tr *message.Printer, q model.Quality) string {
	return tr.Sprintf("%.0f %% right on %d trials (95 %% interval %.0f–%.0f; guessing gives %.0f).",
		100*q.Accuracy, q.Trials, 100*q.Low, 100*q.High, 100*q.Chance)
}

// VerdictWords say a verdict in plain words, with the next step.
func VerdictWords(tr *message.Printer, verdict model.Verdict) (title, next string, ink color.NRGBA) {
	switch verdict {
	case model.Good:
		return tr.Sprintf("Good: clearly better than guessing"), tr.Sprintf("The game will obey most of the time."), assets.Green
	case model.Weak:
		return tr.Sprintf("Weak: beats guessing, but not shown to be reliable"),
			tr.Sprintf("They can play. More trials, with firmer squeezes, may help."), assets.Amber
	}
	return tr.Sprintf("Unusable: not shown to beat guessing"),
		tr.Sprintf("Check the motor electrodes, ask for firm squeezes and a still jaw, and train again. " +
			"Some brains just don't show it: that says nothing about the person."), assets.Red
}

// OriginBadge is the word that keeps a simulation or a replay from passing for a person.
func OriginBadge(tr *message.Printer, origin drivers.Origin) string {
	switch origin {
	case drivers.Simulated:
		return strings.ToUpper(tr.Sprintf("simulated"))
	case drivers.Replayed:
		return strings.ToUpper(tr.Sprintf("replayed"))
	case drivers.Spliced:
		return strings.ToUpper(tr.Sprintf("spliced"))
	}
	return ""
}
