package play

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/model"
)

// sensitivity is a slider that says what it costs: how often the paddle turns by itself.
type sensitivity struct {
	tr     *message.Printer
	root   fyne.CanvasObject
	slider *widget.Slider
	rate   *widget.Label
}

func newSensitivity(tr *message.Printer, set func(float64)) *sensitivity {
	s := &sensitivity{tr: tr, slider: widget.NewSlider(0, 1), rate: widget.NewLabel("")}
	s.slider.Step, s.slider.OnChanged = 0.05, set
	s.rate.Importance, s.rate.Truncation = widget.LowImportance, fyne.TextTruncateEllipsis
	title := container.NewBorder(nil, nil, ui.Title(tr.Sprintf("Sensitivity")), nil, s.rate)
	calmer, quicker := widget.NewLabel(tr.Sprintf("Calmer")), widget.NewLabel(tr.Sprintf("Quicker"))
	s.root = ui.Stacked(0, title, container.NewBorder(nil, nil, calmer, quicker, s.slider))
	return s
}

// show follows the value, which the game's own keys move too.
func (s *sensitivity) show(value float64) {
	if s.slider.Value != value {
		s.slider.Value = value
		s.slider.Refresh()
	}
	seconds := 60 / model.FalseTriggers(value)
	text := s.tr.Sprintf("At rest, about one false turn in %.0f seconds", 5*math.Round(seconds/5))
	if seconds > 110 {
		text = s.tr.Sprintf("At rest, about one false turn in %.0f minutes", seconds/60)
	}
	ui.SetLabel(s.rate, text)
}
