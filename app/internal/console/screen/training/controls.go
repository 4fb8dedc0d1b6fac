// Package training has the three screens that make a decoder: Train, Calibrate and Test.
package training

import (
	"context"

	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/ui"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
)

// Visit is the part of an experiment.Visit that these screens drive.
type Visit interface {
	Snapshot() experiment.Snapshot
	Train() error
	Test(experiment.TestMode) error
	Pause()
	Continue()
	Stop()
	Calibrate(ctx context.Context, progress func(done, total int)) error
	UseModel(path string) error
	ForgetTrials()
}

// Needs are what the screens work with.
type Needs struct {
	Visit        Visit
	EarlierModel string                // of a returning visitor
	Beep         func(seconds float64) // silent if sound is off
	PlayPong     func()
}

// The Graz paradigm's tone comes this long before the cue, and lasts this long, in seconds.
const toneLead, toneSeconds = 1.0, 0.07

// cueControls are what training and testing share: the visitor's view, pause and stop.
type cueControls struct {
	win        *ui.Window
	view       *cues.View
	progress   *canvas.Text
	main, stop *ui.Button
	beep       func(seconds float64)
	toned      bool // this trial's tone has sounded
}

func newCueControls(win *ui.Window, needs Needs, start func()) *cueControls {
	k := &cueControls{win: win, view: cues.NewView(), progress: ui.Heading("", 17), beep: needs.Beep}
	k.main = win.Primary("", func() {
		switch cue := needs.Visit.Snapshot().Cue; {
		case cue.Phase == experiment.Paused:
			needs.Visit.Continue()
		case cues.Running(cue):
			needs.Visit.Pause()
		default:
			win.Notice = ""
			start()
		}
	})
	k.stop = win.Button(win.Tr.Sprintf("Stop"), needs.Visit.Stop)
	if needs.Visit.Snapshot().Protocol.Style == protocol.Graz {
		k.beep(0) // opens the sound device, so that the first tone is on time
	}
	return k
}

// update labels the main button idle while there are no cues.
func (k *cueControls) update(snap experiment.Snapshot, idle string) {
	tr, cue := k.win.Tr, snap.Cue
	k.view.Show(cues.SceneOf(snap))
	k.stop.Reveal(cues.UnderWay(cue))
	switch {
	case cue.Phase == experiment.Paused:
		k.main.Relabel(tr.Sprintf("Resume"))
	case cues.Running(cue):
		k.main.Relabel(tr.Sprintf("Pause"))
	default:
		k.main.Relabel(idle)
	}
	progress := ""
	if cue.Total > 0 {
		progress = tr.Sprintf("%d of %d trials", cue.Done, cue.Total)
	}
	if cue.Repeated > 0 {
		progress = tr.Sprintf("%s, %d repeated", progress, cue.Repeated)
	}
	ui.SetText(k.progress, progress)

	due := snap.Protocol.Style == protocol.Graz && cue.Phase == experiment.Prepare && cue.Remaining <= toneLead
	if due && !k.toned {
		k.beep(toneSeconds)
	}
	k.toned = due
}

// sourceHint says who follows the cues when no person does.
func sourceHint(tr *message.Printer, origin drivers.Origin, live string) string {
	switch origin {
	case drivers.Simulated, drivers.Spliced:
		return tr.Sprintf("The simulated visitor follows the cues. To take over, hold M to move both hands, or an arrow key to move one.")
	case drivers.Replayed:
		return tr.Sprintf("These cues are the recording's own, so they match what that person really did.")
	}
	return live
}
