package stage

import "headstart/games/internal/input"

// focusSettles is how many seconds a change of focus may take, as when a window opens or fills the screen.
const focusSettles = 0.4

// focus follows whether the keys reach the game. They go to the console once the operator clicks on it.
type focus struct {
	away      float64 // seconds without the keys
	returning float64 // seconds left in which a click is the one that brought them back
	waived    bool    // a gamepad plays on without them
}

func (f *focus) lost() bool  { return f.away >= focusSettles }
func (f *focus) halts() bool { return f.lost() && !f.waived }

// follow returns the input without the press that only woke the game.
func (f *focus) follow(seconds float64, unfocused bool, in input.State) input.State {
	waking := in.Clicked && f.returning > 0
	switch {
	case !unfocused:
		*f = focus{returning: f.returning - seconds}
	case f.halts() && in.Press && !in.Clicked:
		f.waived, waking = true, true
	default:
		f.away += seconds
	}
	if f.lost() {
		f.returning = focusSettles
	}
	if waking {
		return input.State{}
	}
	return in
}
