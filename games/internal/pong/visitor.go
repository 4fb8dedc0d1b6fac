package pong

import (
	"math/rand/v2"

	"headstart/drivers"
	"headstart/games/internal/input"
)

// Times in seconds.
const (
	handBackAfter = 20.0 // without a key
	endless       = 3600.0
)

// Visitor is the mind of a simulated or spliced player. Like a person, it sees only the screen, reacts late
// and unevenly, and reaches the paddle only through its EEG. Held keys take its place.
type Visitor struct {
	Hand drivers.Hand // what is moving; empty or Neither for nothing

	random   *rand.Rand
	keysLeft float64
	wish     drivers.Hand
	reaction float64 // until it acts on its wish
}

// Manual reports whether someone has taken over with the keys.
func (v *Visitor) Manual() bool { return v.keysLeft > 0 }

// Moving reports whether a hand moves.
func (v *Visitor) Moving() bool { return v.Hand != "" && v.Hand != drivers.Neither }

func (v *Visitor) play(s *Session, seconds float64, in input.State) {
	v.keysLeft -= seconds
	keys := handOnKeys(in, s.Steered)
	if keys != drivers.Neither {
		v.keysLeft = handBackAfter
	}
	if v.Manual() {
		v.move(s, keys)
		return
	}
	if wish := wishedHand(s); wish != v.wish {
		v.wish, v.reaction = wish, max(0.15, 0.35+0.15*v.random.NormFloat64())
	}
	v.reaction -= seconds
	if v.reaction <= 0 {
		v.move(s, v.wish)
	}
}

func (v *Visitor) move(s *Session, hand drivers.Hand) {
	if hand != v.Hand {
		v.Hand = hand
		s.brain.Act(drivers.Action{Hand: hand, Duration: endless})
	}
}

func handOnKeys(in input.State, steered bool) drivers.Hand {
	switch {
	case !steered && in.Move:
		return drivers.Both
	case steered && in.Left:
		return drivers.Left
	case steered && in.Right:
		return drivers.Right
	}
	return drivers.Neither
}

func wishedHand(s *Session) drivers.Hand {
	if !s.InPlay() || s.Cued() && s.Cue.Phase != Move {
		return drivers.Neither
	}
	return [...]drivers.Hand{
		Relax: drivers.Neither, Wait: drivers.Neither, Turn: drivers.Both, GoLeft: drivers.Left, GoRight: drivers.Right,
	}[s.Advice.Call]
}
