// Package cues is what the visitor sees: a Scene follows from the state of the visit, and a View draws it.
package cues

import (
	"cmp"
	"image/color"
	"math"

	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/figures"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// arrowSeconds is how long the Graz paradigm shows its arrow.
const arrowSeconds = 1.25

type handPose int

const (
	hiddenHand handPose = iota
	restingHand
	readyHand
	movingHand
)

// Scene is all that the participant sees at one moment. It is comparable, so that an unchanged
// one costs no repaint.
type Scene struct {
	headline, detail string
	ink              color.NRGBA
	left, right      handPose
	cross            bool
	arrow            drivers.Hand
	smiley           bool
	lean, mood       float32 // from -1 to 1: where the smiley is, and how happy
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
	switch cue.Phase {
	case experiment.Idle, experiment.Done:
		s.between(tr, snap)
	case experiment.Paused:
		s.headline = tr.Sprintf("Paused")
	case experiment.Interrupted:
		s.headline, s.detail, s.ink = tr.Sprintf("One moment…"), tr.Sprintf("The signal dropped out. This trial will come again."), assets.Amber
	case experiment.Eyes:
		s.headline, s.detail = eyeTask(tr, cue), tr.Sprintf("Keep your head still: %d", seconds)
	case experiment.LeadIn:
		s.headline, s.detail = tr.Sprintf("Sit still and relax"), tr.Sprintf("Starting in %d", seconds)
		s.left, s.right = restingHand, restingHand
	case experiment.Break:
		s.headline, s.detail = tr.Sprintf("Take a break"), tr.Sprintf("Starting in %d", seconds)
	default:
		if snap.Protocol.Style == protocol.Graz && cue.Hand != "" {
			s.graz(cue)
		} else {
			s.trial(tr, snap)
		}
	}
	return s
}

// between fills the moments without cues.
func (s *Scene) between(tr *message.Printer, snap experiment.Snapshot) {
	s.left, s.right = restingHand, restingHand
	switch p := snap.Protocol; {
	case snap.Record.Step == store.FitCap:
		s.headline, s.detail = tr.Sprintf("Welcome"), tr.Sprintf("Sit back while we fit the cap.")
	case snap.Record.Step == store.Results:
		s.headline = tr.Sprintf("Thank you!")
	case snap.Cue.Phase == experiment.Done || snap.Record.Step != store.Train && snap.Record.Step != store.Test:
		s.headline, s.detail = tr.Sprintf("Well done"), tr.Sprintf("Relax for a moment.")
	case !p.Trains() && snap.Record.Step == store.Train:
		s.headline, s.detail = tr.Sprintf("Sit still and relax"), tr.Sprintf("The computer listens to your brain at rest.")
	case p.Imagined:
		s.headline, s.detail = tr.Sprintf("Imagine squeezing your hand"), tr.Sprintf("The cue shows which one. Feel it, but don't move.")
	default:
		s.headline = tr.Sprintf("Squeeze the hand that lights up")
		s.detail = tr.Sprintf("Open and close it until the cue ends. Keep the rest of you still.")
	}
}

func eyeTask(tr *message.Printer, cue experiment.Cue) string {
	tasks := []string{tr.Sprintf("Blink slowly"), tr.Sprintf("Look up and down"),
		tr.Sprintf("Look left and right"), tr.Sprintf("Roll your eyes")}
	share := cue.Elapsed / max(cue.Elapsed+cue.Remaining, 1)
	return tasks[min(max(int(share*float64(len(tasks))), 0), len(tasks)-1)]
}

func (s *Scene) graz(cue experiment.Cue) {
	s.cross = cue.Phase == experiment.Prepare || cue.Phase == experiment.Move
	if cue.Phase == experiment.Move && cue.Elapsed < arrowSeconds {
		s.arrow = cue.Hand
	}
	if cue.Test == nil || !s.cross {
		return
	}
	s.cross, s.smiley = false, true
	if cue.Phase == experiment.Move {
		s.arrow = cue.Hand // the visitor must know where to steer for the whole trial
	}
	s.lean = float32(cue.Test.Lean)
	s.mood = s.lean
	if cue.Hand == drivers.Left {
		s.mood = -s.lean
	}
}

func (s *Scene) trial(tr *message.Printer, snap experiment.Snapshot) {
	cue, p := snap.Cue, snap.Protocol
	texts := p.Train.Texts
	if cue.Test != nil {
		texts = p.Test.Texts
	}
	s.left, s.right = restingHand, restingHand
	if cue.Phase == experiment.Feedback && cue.Test != nil {
		s.answer(tr, snap)
		return
	}
	pose := func(pose handPose) {
		if cue.Hand == drivers.Left || cue.Hand == drivers.Both || cue.Hand == "" {
			s.left = pose
		}
		if cue.Hand == drivers.Right || cue.Hand == drivers.Both || cue.Hand == "" {
			s.right = pose
		}
	}
	switch cue.Phase {
	case experiment.Prepare:
		s.headline, s.detail, s.ink = tr.Sprintf("Get ready"), cmp.Or(texts.For(cue.Hand), handName(tr, cue.Hand, p.Task)), assets.Amber
		pose(readyHand)
	case experiment.Move:
		s.headline, s.detail, s.ink = tr.Sprintf("SQUEEZE"), cmp.Or(texts.For(cue.Hand), handName(tr, cue.Hand, p.Task)), assets.Pink
		pose(movingHand)
		switch {
		case cue.Hand == drivers.Neither:
			s.headline, s.ink = tr.Sprintf("KEEP STILL"), assets.Cyan
		case cue.Hand == "":
			s.headline, s.ink = tr.Sprintf("NOW"), assets.Violet
			pose(readyHand)
		case p.Imagined:
			s.headline = tr.Sprintf("IMAGINE")
		}
	default:
		s.headline, s.ink = tr.Sprintf("Relax"), assets.Muted
	}
}

func (s *Scene) answer(tr *message.Printer, snap experiment.Snapshot) {
	test := snap.Cue.Test
	read := tr.Sprintf("The computer read: %s", figures.ClassName(snap.Record.Language, test.Read))
	switch {
	case test.Mode == experiment.Free:
		s.headline = read
	case test.Right:
		s.headline, s.detail, s.ink = tr.Sprintf("Correct"), read, assets.Green
	default:
		s.headline, s.detail, s.ink = tr.Sprintf("Missed"), read, assets.Red
	}
}

func handName(tr *message.Printer, hand drivers.Hand, task protocol.Task) string {
	switch {
	case hand == drivers.Left:
		return tr.Sprintf("Left hand")
	case hand == drivers.Right:
		return tr.Sprintf("Right hand")
	case hand == drivers.Both:
		return tr.Sprintf("Both hands")
	case hand == drivers.Neither:
		return tr.Sprintf("Neither hand")
	case task == protocol.Side:
		return tr.Sprintf("Left or right: you choose")
	}
	return tr.Sprintf("Move or keep still: you choose")
}

// Running reports whether cues are being given.
func Running(cue experiment.Cue) bool {
	return cue.Phase != experiment.Idle && cue.Phase != experiment.Paused && cue.Phase != experiment.Done
}

// UnderWay reports whether cues are being given, or are paused.
func UnderWay(cue experiment.Cue) bool { return Running(cue) || cue.Phase == experiment.Paused }
