package console

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/mirrorview"
	"headstart/app/internal/console/settings"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/store"
)

// escapeHold is how long Esc must be held to leave the visitor's window.
const escapeHold = time.Second

// visitorWindow shows the cues apart from the console.
type visitorWindow struct {
	operator *ui.Window
	settings *settings.Settings
	hold     func(key fyne.KeyName, down bool)
	station  *experiment.Station // of the visit
	card     image.Image         // nil until Results has drawn it

	window      fyne.Window // nil while closed
	view        *cues.View
	content     *fyne.Container
	mirror      *mirrorview.View // nil unless the cap is being fitted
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
	v.show(snap)
	if !v.escapeSince.IsZero() && time.Since(v.escapeSince) > escapeHold {
		v.escapeSince, v.dismissed = time.Time{}, true
		visit.Pause()
		v.operator.RequestFocus()
	}
}

// show has the mirror up while the cap is fitted, and else the cues.
func (v *visitorWindow) show(snap experiment.Snapshot) {
	fitting := snap.Record.Step == store.FitCap
	switch {
	case fitting && v.mirror == nil:
		v.mirror = mirrorview.New(v.station)
		v.content.Objects[0] = v.mirror.Root
		v.content.Refresh()
	case !fitting && v.mirror != nil:
		v.mirror, v.content.Objects[0] = nil, v.view.Root
		v.content.Refresh()
	}
	switch snap.Record.Step {
	case store.FitCap:
		v.mirror.Update(snap.Record.Language)
	case store.Results:
		v.view.Show(cues.SceneOf(snap).WithCard(v.card))
	default:
		v.view.Show(cues.SceneOf(snap))
	}
}

func (v *visitorWindow) showCard(card image.Image) { v.card = card }

func (v *visitorWindow) open() {
	window := fyne.CurrentApp().NewWindow(v.operator.Tr.Sprintf("Headstart: the visitor's screen"))
	v.window, v.view = window, cues.NewView()
	v.escapeSince, v.dismissed = time.Time{}, false
	v.content, v.mirror = container.NewStack(v.view.Root), nil
	if v.settings.Place == settings.FullScreen {
		v.content.Add(fillMonitor(monitorOf(v.settings), func() bool { return v.window == window }, func() {
			if onOwnMonitor(v.settings) {
				v.operator.RequestFocus() // the keyboard is the operator's
			}
		}))
	}
	window.SetPadded(false)
	window.SetContent(v.content)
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
