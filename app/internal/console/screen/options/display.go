// Package options has the screens that set the booth up: where the visitor looks, the experimenter's entry and the protocol editor.
package options

import (
	"slices"

	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment/store"
)

// NewDisplay makes the screen that edits s. It calls moved when the visitor's screen changes place.
func NewDisplay(win *ui.Window, s *settings.Settings, monitors []string, data *store.Store, moved func()) ui.Page {
	tr := win.Tr
	places := []settings.Place{settings.InConsole, settings.OwnWindow, settings.FullScreen}
	labels := []string{tr.Sprintf("Cues in this console, games in a window"), tr.Sprintf("Cues and games in a window of their own")}
	firstMonitor := len(labels)
	for i, monitor := range monitors {
		labels = append(labels, tr.Sprintf("Full screen on monitor %d: %s", i+1, monitor))
	}
	chosen := max(0, slices.Index(places, s.Place))
	if s.Place == settings.FullScreen && s.Monitor > 0 && s.Monitor < len(monitors) {
		chosen += s.Monitor
	}
	picker := ui.Radio(labels, min(chosen, len(labels)-1), func(i int) {
		s.Place, s.Monitor = places[min(i, firstMonitor)], max(0, i-firstMonitor)
		moved()
		win.Warn(s.Save())
	})
	sound := ui.Tick(tr.Sprintf("Play sounds"), !s.Mute, func(on bool) {
		s.Mute = !on
		win.Warn(s.Save())
	})
	monitor := ui.Aside(tr.Sprintf("On a second monitor, the attract mode shows between visitors.") + " " +
		tr.Sprintf("In full screen a visitor cannot leave by accident: hold Esc to get back to the console."))
	keys := tr.Sprintf("Enter: the bright button.   Tab and Space: any other control.   F1 to F8: the steps.") + "   " +
		tr.Sprintf("F9: visits.   F10: experimenter.   F11: full screen.") + "\n" +
		tr.Sprintf("With the simulator, hold M to move both hands, or an arrow key to move one.")
	paths := ui.Aside(tr.Sprintf("Data folder: %s\nLog, for bug reports: %s", data.Dir(), data.LogPath()))
	return ui.Page{
		Title: ui.DisplayScreen.Name(tr), Hint: tr.Sprintf("Choose where the visitor looks. The console stays with you."),
		Body: container.NewVScroll(container.NewVBox(
			ui.Card(tr.Sprintf("The visitor's screen"), container.NewVBox(picker, monitor)),
			ui.Card(tr.Sprintf("Sound"), sound),
			ui.Card(tr.Sprintf("Keys"), ui.Aside(keys)),
			ui.Card(tr.Sprintf("Where things are"), paths))),
		Primary: win.Primary(tr.Sprintf("Back"), win.GoTo(ui.HomeScreen)),
	}
}
