package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"golang.org/x/text/message"
)

// Screen names a place in the console.
type Screen int

// The screens, in the rail's order up to DisplayScreen. HomeScreen stands for that of whatever is going on.
const (
	ConnectScreen Screen = iota
	WelcomeScreen
	CapScreen
	TrainScreen
	CalibrateScreen
	TestScreen
	PlayScreen
	ResultsScreen
	VisitsScreen
	ExperimenterScreen
	DisplayScreen
	AnalyseScreen
	ProtocolScreen
	HomeScreen
)

// Name is the screen's word on the rail.
func (s Screen) Name(tr *message.Printer) string {
	return [...]string{
		tr.Sprintf("Connect"), tr.Sprintf("Welcome"), tr.Sprintf("Fit cap"), tr.Sprintf("Train"), tr.Sprintf("Calibrate"),
		tr.Sprintf("Test"), tr.Sprintf("Play"), tr.Sprintf("Results"), tr.Sprintf("Visits"), tr.Sprintf("Experimenter"),
		tr.Sprintf("Screens"), tr.Sprintf("Analyse"), tr.Sprintf("Protocol"),
	}[s]
}

// screenKeys go to the screens in the rail's order. F11 is left for full screen.
var screenKeys = []fyne.KeyName{
	fyne.KeyF1, fyne.KeyF2, fyne.KeyF3, fyne.KeyF4, fyne.KeyF5, fyne.KeyF6, fyne.KeyF7, fyne.KeyF8, fyne.KeyF9, fyne.KeyF10,
}

// Key sees each key before the control that has the focus does, and reports whether it took it.
func (w *Window) Key(key fyne.KeyName) bool {
	defer w.Recover()
	if key != fyne.KeyReturn {
		defer func() { w.changed = time.Time{} }() // what follows another key is no double press
	}
	overlay := w.Canvas().Overlays().Top()
	asked, asking := w.questions[overlay]
	button, onButton := w.Canvas().Focused().(*Button)
	_, inText := w.Canvas().Focused().(*TextArea)
	switch {
	case overlay != nil && !asking, key == fyne.KeyReturn && inText: // an open menu or file picker has keys of its own
		return false
	case key == fyne.KeyReturn && onButton:
		button.Tapped(nil)
	case key == fyne.KeyReturn && asking:
		asked.first.Tapped(nil)
	case key == fyne.KeyEscape && asked.escape != nil:
		asked.escape()
	case asking:
		return false
	case key == fyne.KeyReturn && w.Page.Primary != nil:
		w.Page.Primary.Tapped(nil)
	case key == fyne.KeyEscape:
		w.Canvas().Unfocus()
	case key == fyne.KeyF11:
		w.SetFullScreen(!w.FullScreen())
	case slices.Contains(screenKeys, key):
		w.Go(Screen(slices.Index(screenKeys, key)))
	default:
		return false
	}
	return true
}
