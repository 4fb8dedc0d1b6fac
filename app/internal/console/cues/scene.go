// Package cues is what the visitor sees: a Scene follows from the state of the visit, and a View draws it.
package cues

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/report"
	"headstart/experiment/store"
)

// Scene is all that the visitor sees at one moment. It is comparable, so that an unchanged one costs no repaint.
type Scene struct {
	headline, detail string
	ink              color.NRGBA
	hands            hands
	graz             graz
	robot            robot
	panels           panels
	card             image.Image
	progress         float32
	badge            string
}

// SceneOf is in the visitor's language.
func SceneOf(snap experiment.Snapshot) Scene {
	tr, cue := snap.Record.Language.Printer(), snap.Cue
	s := Scene{ink: assets.Text, badge: ui.OriginBadge(tr, snap.Record.Origin)}
	if cue.Total > 0 {
		s.progress = float32(cue.Done) / float32(cue.Total)
	}
	seconds := int(math.Ceil(cue.Remaining))
	switch {
	case cue.Phase == experiment.Idle || cue.Phase == experiment.Done:
		s.progress = 0
		s.between(tr, snap)
	case cue.Phase == experiment.Paused:
		s.headline = tr.Sprintf("Paused")
	case cue.Phase == experiment.Interrupted:
		s.headline, s.detail, s.ink = tr.Sprintf("One moment…"), tr.Sprintf("The signal dropped out. This trial will come again."), assets.Amber
	case cue.Phase == experiment.Eyes:
		s.headline, s.detail = eyeTask(tr, cue), tr.Sprintf("Keep your head still: %d", seconds)
	case cue.Phase == experiment.Break:
		s.headline, s.detail = tr.Sprintf("Take a break"), tr.Sprintf("Starting in %d", seconds)
	case cue.Phase == experiment.LeadIn && settles(snap):
		s.headline, s.detail, s.panels = tr.Sprintf("Sit still: %d", seconds), tr.Sprintf("How does it work?"), howItWorks(tr)
		s.progress = float32(math.Floor(cue.Elapsed) / max(cue.Elapsed+cue.Remaining, 1))
	case snap.Protocol.Style == protocol.Graz && cue.Hand != "" && cue.Phase != experiment.LeadIn:
		s.graz = grazOf(cue)
	default:
		s.trial(tr, snap)
	}
	return s
}

// WithCard adds the visitor's card, which may be nil.
func (s Scene) WithCard(card image.Image) Scene {
	s.card = card
	return s
}

// settles reports whether the visit is at the sitting still that takes the place of training.
func settles(snap experiment.Snapshot) bool {
	return snap.Record.Step == store.Train && !snap.Protocol.Trains()
}

// between fills the moments without cues.
func (s *Scene) between(tr *message.Printer, snap experiment.Snapshot) {
	record, p := snap.Record, snap.Protocol
	switch {
	case record.Step == store.FitCap:
		s.headline, s.detail = tr.Sprintf("Welcome"), tr.Sprintf("Sit back while we fit the cap.")
	case record.Step == store.Results:
		s.headline = tr.Sprintf("Thank you!")
	case record.Step == store.Play && p.Game == protocol.PlayBucket:
		s.headline, s.panels = "Flip-that-Bucket", bucketRules(tr)
	case record.Step == store.Play || settles(snap):
		s.headline, s.panels = tr.Sprintf("How does it work?"), howItWorks(tr)
	case record.Step == store.Calibrate && (record.Calibration == nil || snap.Outdated):
		s.headline, s.panels = tr.Sprintf("The computer is learning…"), howItWorks(tr)
	case record.Step == store.Calibrate:
		s.outcome(tr, *record.Calibration)
		s.detail = report.GuessedAfterwards(tr, *record.Calibration)
	case record.Step == store.Test && record.Test != nil:
		s.outcome(tr, *record.Test)
	case p.Imagined:
		s.headline, s.detail = tr.Sprintf("Imagine squeezing your hand"), tr.Sprintf("The cue shows which one. Feel it, but don't move.")
		s.hands.shown = true
	case p.Style != protocol.Robot:
		s.headline = tr.Sprintf("Squeeze the hand that lights up")
		s.detail = tr.Sprintf("Open and close it until the cue ends. Keep the rest of you still.")
		s.hands.shown = true
	case record.Step == store.Test:
		s.headline, s.panels = tr.Sprintf("Test the robot!"), trainingRules(tr, p.Task)
	default:
		s.headline, s.panels = tr.Sprintf("Teach the robot!"), trainingRules(tr, p.Task)
	}
}

func eyeTask(tr *message.Printer, cue experiment.Cue) string {
	tasks := []string{tr.Sprintf("Blink slowly"), tr.Sprintf("Look up and down"),
		tr.Sprintf("Look left and right"), tr.Sprintf("Roll your eyes")}
	share := cue.Elapsed / max(cue.Elapsed+cue.Remaining, 1)
	return tasks[min(max(int(share*float64(len(tasks))), 0), len(tasks)-1)]
}

// Running reports whether cues are being given.
func Running(cue experiment.Cue) bool {
	return cue.Phase != experiment.Idle && cue.Phase != experiment.Paused && cue.Phase != experiment.Done
}

// UnderWay reports whether cues are being given, or are paused.
func UnderWay(cue experiment.Cue) bool { return Running(cue) || cue.Phase == experiment.Paused }
