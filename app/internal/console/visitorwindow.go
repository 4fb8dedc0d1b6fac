package console

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
)

// escapeHold is how long Esc must be held to leave the visitor's window.
const escapeHold = time.Second

// visitorWindow shows the cues apart from the console.
type visitorWindow struct {
	operator *ui.Window
	settings *settings.Settings
	hold     func(key fyne.KeyName, down bool)

	window      fyne.Window // nil while closed
	view        *cues.View
	escapeSince time.Time
	dismissed   bool // Esc was held, so it stays away until there are cues
}

// update keeps the window up for the whole visit where it hides nothing of the console, and else only for cues.
func (v *visitorWindow) update(visit *experiment.Visit, playing bool) {
	if visit == nil || playing || v.settings.Place == settings.InConsole {
		v.close()
		return
	}
	snap := visit.Snapshot()
	if !cues.Running(snap.Cue) && (v.dismissed || !onOwnMonitor(v.settings)) {
		v.close()
		return
	}
	if v.window == nil {
		v.open()
	}
	v.view.Show(cues.SceneOf(snap))
	if !v.escapeSince.IsZero() && time.Since(v.escapeSince) > escapeHold {
		v.escapeSince, v.dismissed = time.Time{}, true
		visit.Pause()
		v.operator.RequestFocus()
	}
}

func (v *visitorWindow) open() {
	window := fyne.CurrentApp().NewWindow(v.operator.Tr.Sprintf("Headstart: the visitor's screen"))
	v.window, v.view = window, cues.NewView()
	v.escapeSince, v.dismissed = time.Time{}, false
	content := container.NewStack(v.view.Root)
	if v.settings.Place == settings.FullScreen {
		content.Add(fillMonitor(monitorOf(v.settings), func() bool { return v.window == window }, func() {
			if onOwnMonitor(v.settings) {
				v.operator.RequestFocus() // the keyboard is the operator's
			}
		}))
	}
	window.SetPadded(false)
	window.SetContent(content)
	window.SetCloseIntercept(func() {}) // only the operator ends a visit
	if keyboard, ok := window.Canvas().(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(key *fyne.KeyEvent) { v.key(key.Name, time.Now()) })
		keyboard.SetOnKeyUp(func(key *fyne.KeyEvent) { v.key(key.Name, time.Time{}) })
	}
	window.Resize(fyne.NewSize(960, 540))
	window.Show()
}

// key takes a zero time for a key that comes up.
func (v *visitorWindow) key(name fyne.KeyName, down time.Time) {
	v.hold(name, !down.IsZero())
	if name == fyne.KeyEscape {
		v.escapeSince = down
	}
}

func (v *visitorWindow) close() {
	if v.window != nil {
		v.window.Close()
		v.window = nil
	}
}
