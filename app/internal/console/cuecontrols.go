package console

import (
	"fyne.io/fyne/v2/canvas"

	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/games"
)

// cueControls are what training and testing share: the participant's view, pause and stop.
type cueControls struct {
	c        *console
	view     *cueView
	progress *canvas.Text
	main     *button
	stop     *button
	toned    bool // this trial's tone has sounded
}

func newCueControls(c *console, start func()) *cueControls {
	k := &cueControls{c: c, view: newCueView(), progress: heading("", 17)}
	k.main = c.primary("", func() {
		switch cue := c.snap.Cue; {
		case cue.Phase == experiment.Paused:
			c.visit.Continue()
		case cuesRunning(cue):
			c.visit.Pause()
		default:
			c.notice = ""
			start()
		}
		c.takeSnapshot()
	})
	k.stop = c.button(c.tr.Sprintf("Stop"), c.visit.Stop)
	if c.snap.Protocol.Style == protocol.Graz && !c.settings.Mute {
		games.Beep(toneHz, 0) // opens the sound device, so that the first tone is on time
	}
	return k
}

func (k *cueControls) busy() bool {
	return cuesRunning(k.c.snap.Cue) || k.c.snap.Cue.Phase == experiment.Paused
}

// update labels the main button idle while there are no cues.
func (k *cueControls) update(idle string) {
	c, tr, cue := k.c, k.c.tr, k.c.snap.Cue
	k.view.show(sceneOf(c.snap))
	k.stop.reveal(k.busy())
	switch {
	case cue.Phase == experiment.Paused:
		k.main.relabel(tr.Sprintf("Resume"))
	case cuesRunning(cue):
		k.main.relabel(tr.Sprintf("Pause"))
	default:
		k.main.relabel(idle)
	}
	progress := ""
	if cue.Total > 0 {
		progress = tr.Sprintf("%d of %d trials", cue.Done, cue.Total)
	}
	if cue.Repeated > 0 {
		progress = tr.Sprintf("%s, %d repeated", progress, cue.Repeated)
	}
	setText(k.progress, progress)

	due := c.snap.Protocol.Style == protocol.Graz && cue.Phase == experiment.Prepare && cue.Remaining <= toneLead
	if due && !k.toned && !c.settings.Mute {
		games.Beep(toneHz, toneSeconds)
	}
	k.toned = due
}

// sourceHint says who follows the cues when no person does.
func (c *console) sourceHint(live string) string {
	switch c.station.Info().Origin {
	case drivers.Simulated:
		return c.tr.Sprintf("The simulated visitor follows the cues. To take over, hold M to move both hands, or an arrow key to move one.")
	case drivers.Replayed:
		return c.tr.Sprintf("These cues are the recording's own, so they match what that person really did.")
	}
	return live
}
