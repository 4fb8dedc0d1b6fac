package pong

import (
	"testing"

	"headstart/experiment/protocol"
)

func TestACueIsAnsweredByTheDecisionOnTheModelsWindow(t *testing.T) {
	settings := protocol.DefaultPong()
	settings.Mode, settings.Trials = protocol.PongCued, 1
	// The windows end before the cue, early in the movement, late in it, and after it.
	for _, windowEnd := range []float64{-0.5, 0.6, 2.5, 4} {
		for _, lean := range []float64{-1, 1} {
			g := newGame(setup{settings: settings})
			for !g.Result.Finished {
				c := control{seconds: tick, readAt: windowEnd, lean: -lean}
				if since := g.Result.Seconds - settings.LeadIn - settings.Prepare; since > windowEnd-0.2 && since < windowEnd+0.1 {
					c.lean = lean
				}
				g.step(c, 0)
			}
			if turned := g.Result.Turns == 1; turned != (lean > 0) {
				t.Errorf("a window to %v s that leans %v gave %d turns", windowEnd, lean, g.Result.Turns)
			}
		}
	}
}

func TestClassicIsTheStudysGame(t *testing.T) {
	classic, err := protocol.Load("classic")
	if err != nil {
		t.Fatal(err)
	}
	table := newTable(classic.Pong, 1)
	table.puppet.Deaf = true
	r := table.finish()
	if table.Opponent != nil || classic.Pong.ShowPath || table.Pace != 1 || table.Rush != 1 {
		t.Errorf("it has an opponent, a coach or a pace: %+v", table.Game)
	}
	if table.Cue.Done != classic.Pong.Trials || r.Misses <= protocol.DefaultPong().Lives || r.Balls() < 15 {
		t.Errorf("it ended after %d cues with %+v", table.Cue.Done, r)
	}
}
