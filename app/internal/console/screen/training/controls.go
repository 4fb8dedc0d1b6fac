// Package training has the three screens that make a decoder: Train, Calibrate and Test.
package training

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/message"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/live"
	"headstart/app/internal/console/ui"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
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
	Station      *experiment.Station
	EarlierModel string                // of a returning visitor
	Beep         func(seconds float64) // silent if sound is off
	PlayPong     func()
}

// The Graz paradigm's tone comes this long before the cue, and lasts this long, in seconds.
const toneLead, toneSeconds = 1.0, 0.07

// cueControls are what training and testing share: the visitor's view, the live signal, pause and stop.
type cueControls struct {
	win        *ui.Window
	view       *cues.View
	monitor    *live.Monitor
	progress   *canvas.Text
	details    fyne.CanvasObject // takes the monitor's place when Details are on
	main, stop *ui.Button
	beep       func(seconds float64)
	toned      bool // this trial's tone has sounded
}

func newCueControls(win *ui.Window, needs Needs, start func()) *cueControls {
	k := &cueControls{win: win, view: cues.NewView(), progress: ui.Heading("", 17), beep: needs.Beep}
	k.monitor = live.NewMonitor(win.Tr, needs.Station)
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

// layOut puts a side panel beside the visitor's view: the progress, a note, and the live signal or the details.
func (k *cueControls) layOut(note *widget.Label, details fyne.CanvasObject) fyne.CanvasObject {
	k.details = details
	panel := container.NewStack(k.monitor.Root, details)
	side := ui.Rows([]float32{1, 3}, container.NewBorder(ui.Inset(3, 7, k.progress), nil, nil, nil, container.NewVScroll(note)), panel)
	return ui.Columns([]float32{7, 3}, k.view.Root, ui.Card("", side))
}

// update labels the main button idle while there are no cues.
func (k *cueControls) update(snap experiment.Snapshot, idle string) {
	tr, cue := k.win.Tr, snap.Cue
	k.view.Show(cues.SceneOf(snap))
	detailed := k.win.Details && (snap.Protocol.Trains() || snap.Record.Step != store.Train)
	ui.SetVisible(k.details, detailed)
	ui.SetVisible(k.monitor.Root, !detailed)
	if !detailed {
		k.monitor.Update(snap.Record.LeftOut)
	}
	k.stop.Reveal(cues.UnderWay(cue))
	switch {
	case cue.Phase == experiment.Paused:
		k.main.Relabel(tr.Sprintf("Resume"))
	case cues.Running(cue):
		k.main.Relabel(tr.Sprintf("Pause"))
	default:
		k.main.Relabel(idle)
	}
	ui.SetText(k.progress, progressOf(tr, cue))

	due := snap.Protocol.Style == protocol.Graz && cue.Phase == experiment.Prepare && cue.Remaining <= toneLead
	if due && !k.toned {
		k.beep(toneSeconds)
	}
	k.toned = due
}

// progressOf counts the trials. Settling has none to count.
func progressOf(tr *message.Printer, cue experiment.Cue) string {
	switch {
	case cue.Total > 0:
		trials := tr.Sprintf("%d of %d trials", cue.Done, cue.Total)
		if cue.Repeated > 0 {
			return tr.Sprintf("%s, %d repeated", trials, cue.Repeated)
		}
		return trials
	case cue.Phase == experiment.Paused:
		return tr.Sprintf("Paused")
	case cues.Running(cue):
		return tr.Sprintf("Under way")
	}
	return tr.Sprintf("Ready to start")
}

// sourceHint says who follows the cues when no person does.
func sourceHint(tr *message.Printer, origin drivers.Origin, forPerson string) string {
	switch origin {
	case drivers.Simulated:
		return tr.Sprintf("The simulated visitor follows the cues. To take over, hold M to move both hands, or an arrow key to move one.")
	case drivers.Spliced:
		return tr.Sprintf("A recorded person follows the cues. To take over, hold M to move both hands, or an arrow key to move one.")
	case drivers.Replayed:
		return tr.Sprintf("These cues are the recording's own, so they match what that person really did.")
	}
	return forPerson
}

// guessesSoFar counts the right ones. It is empty before the first.
func guessesSoFar(tr *message.Printer, guesses []experiment.Guess) string {
	right, made := 0, 0
	for _, guess := range guesses {
		if guess.Read != "" {
			made++
		}
		if guess.Right {
			right++
		}
	}
	if made == 0 {
		return ""
	}
	return tr.Sprintf("Guessed right so far: %d of %d.", right, made)
}
