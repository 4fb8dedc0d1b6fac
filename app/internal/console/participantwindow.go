package console

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"

	"headstart/experiment"
)

// escapeHold is how long Esc must be held to leave the participant's window.
const escapeHold = time.Second

// participantWindow shows the cues apart from the console.
type participantWindow struct {
	window      fyne.Window
	view        *cueView
	escapeSince time.Time
}

func cuesRunning(cue experiment.Cue) bool {
	return cue.Phase != experiment.Idle && cue.Phase != experiment.Paused && cue.Phase != experiment.Done
}

// wantsStage keeps the window up for the whole visit where it hides nothing of the console.
func (c *console) wantsStage() bool {
	switch {
	case c.visit == nil || c.game != nil || c.settings.Stage == inConsole:
		return false
	case c.settings.Stage == fullScreen && c.monitor() > 0:
		return !c.stageLeft || cuesRunning(c.snap.Cue)
	}
	return cuesRunning(c.snap.Cue)
}

func (c *console) updateStage() {
	switch wanted := c.wantsStage(); {
	case !wanted:
		c.closeStage()
		return
	case c.stage == nil:
		c.openStage()
	}
	c.stage.view.show(sceneOf(c.snap))
	if since := c.stage.escapeSince; !since.IsZero() && time.Since(since) > escapeHold {
		c.stage.escapeSince, c.stageLeft = time.Time{}, true
		c.visit.Pause()
		c.window.RequestFocus()
	}
}

func (c *console) openStage() {
	stage := &participantWindow{window: c.app.NewWindow(c.tr.Sprintf("Headstart: the visitor's screen")), view: newCueView()}
	content := container.NewStack(stage.view.root)
	if c.settings.Stage == fullScreen {
		content.Add(fillMonitor(c.monitor(), func() bool { return c.stage == stage }, func() {
			if c.monitor() > 0 {
				c.window.RequestFocus() // the keyboard is the operator's
			}
		}))
	}
	stage.window.SetPadded(false)
	stage.window.SetContent(content)
	stage.window.SetCloseIntercept(func() {}) // only the operator ends a visit
	if keyboard, ok := stage.window.Canvas().(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(key *fyne.KeyEvent) {
			if c.keyDown(key); key.Name == fyne.KeyEscape {
				stage.escapeSince = time.Now()
			}
		})
		keyboard.SetOnKeyUp(func(key *fyne.KeyEvent) {
			if c.keyUp(key); key.Name == fyne.KeyEscape {
				stage.escapeSince = time.Time{}
			}
		})
	}
	stage.window.Resize(fyne.NewSize(960, 540))
	stage.window.Show()
	c.stage, c.stageLeft = stage, false
}

func (c *console) closeStage() {
	if c.stage != nil {
		c.stage.window.Close()
		c.stage = nil
	}
}
