package cues

import (
	"cmp"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"golang.org/x/text/message"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
)

// A cue to keep still must be as lively as one to squeeze, or the decoder learns the screen: so
// both stand still, and their inks are equally bright.
var (
	squeezeInk = assets.Pink
	stillInk   = ui.Blend(assets.Cyan, assets.Panel, 0.19)
)

// hands are the visitor's own, seen from above.
type hands struct {
	shown bool
	lit   [2]bool // left and right
	moons int     // cues to keep still have as many as cues to squeeze have fists
}

func (s *Scene) trial(tr *message.Printer, snap experiment.Snapshot) {
	cue, p := snap.Cue, snap.Protocol
	trials := p.Train.Trials
	if cue.Test != nil {
		trials = p.Test.Trials
	}
	s.hands.shown = true
	if p.Style == protocol.Robot {
		s.robot = robotOf(tr, snap)
	}
	task := cmp.Or(trials.Texts.For(cue.Hand), handName(tr, cue.Hand, p.Task))
	switch {
	case cue.Phase == experiment.LeadIn:
		s.headline, s.detail = tr.Sprintf("Sit still and relax"), tr.Sprintf("Starting in %d", int(math.Ceil(cue.Remaining)))
	case cue.Phase == experiment.Prepare:
		s.headline, s.detail, s.ink = tr.Sprintf("Get ready"), task, assets.Muted
	case cue.Phase == experiment.Move:
		s.detail = task
		s.move(tr, cue.Hand, p, trials.Cues)
	case cue.Phase == experiment.Feedback && cue.Test != nil && !s.robot.shown:
		s.answer(tr, *cue.Test)
	default:
		s.headline, s.ink = tr.Sprintf("Relax"), assets.Muted
	}
}

func (s *Scene) move(tr *message.Printer, hand drivers.Hand, p protocol.Protocol, set []drivers.Hand) {
	s.hands.lit = [2]bool{hand == drivers.Left || hand == drivers.Both, hand == drivers.Right || hand == drivers.Both}
	switch {
	case hand == drivers.Neither:
		s.headline, s.ink = tr.Sprintf("BE STILL"), stillInk
		if p.Style == protocol.Robot {
			s.hands.moons = 1
			if slices.Contains(set, drivers.Both) {
				s.hands.moons = 2
			}
		}
	case hand == "":
		s.headline, s.ink = tr.Sprintf("NOW"), assets.Violet
	case p.Imagined:
		s.headline, s.ink = tr.Sprintf("IMAGINE"), squeezeInk
	default:
		s.headline, s.ink = tr.Sprintf("SQUEEZE"), squeezeInk
	}
}

// answer leaves a mistake with the computer.
func (s *Scene) answer(tr *message.Printer, test experiment.TestView) {
	s.detail = tr.Sprintf("Its guess: %s", guessWords(tr, test.Read))
	switch {
	case test.Mode == experiment.Free:
		s.headline = tr.Sprintf("Did the computer get it?")
	case test.Right:
		s.headline, s.ink = tr.Sprintf("The computer got it"), assets.Green
	default:
		s.headline, s.ink = tr.Sprintf("The computer slipped up"), assets.Muted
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
		return tr.Sprintf("Rest your hands")
	case task == protocol.Side:
		return tr.Sprintf("Left or right: you choose")
	}
	return tr.Sprintf("Move or keep still: you choose")
}

type handsView struct {
	sides [2]*art.Sprite
	moons [2]*art.Sprite
}

func newHandsView() (handsView, []fyne.CanvasObject) {
	v := handsView{[2]*art.Sprite{art.NewSprite(), art.NewSprite()}, [2]*art.Sprite{art.NewSprite(), art.NewSprite()}}
	return v, []fyne.CanvasObject{v.sides[0].Image, v.sides[1].Image, v.moons[0].Image, v.moons[1].Image}
}

// arrange puts the hands round a centre, each in a square of a size.
func (v handsView) arrange(h hands, x, y, size float32) {
	for side, direction := range []float32{-1, 1} {
		var hand, moon fyne.Resource
		switch {
		case h.lit[side]:
			hand = art.Fist(side == 1, squeezeInk)
		case h.shown && h.moons == 0:
			hand = art.OpenHand(side == 1, assets.Line)
		}
		if side < h.moons {
			moon = art.Moon(stillInk)
		}
		offset := direction * 0.56 * size
		v.sides[side].Show(hand, x+offset, y, size)
		if h.moons == 1 {
			offset = 0
		}
		v.moons[side].Show(moon, x+offset, y, size)
	}
}
