package bucketview

import (
	"testing"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/bucket"
	"headstart/games/internal/input"
	"headstart/games/internal/puppet"
)

const frame = 0.1

// oneRound is a match that the robot wins, with rising suspicion. Each call of step is a frame.
func oneRound() (v *View, step func(input.State)) {
	brain := puppet.New()
	brain.Source = drivers.Live
	game := bucket.New(brain, &puppet.Robot{After: []float64{3}}, protocol.Bucket{Rules: protocol.BucketBooth, Test: 1}, 1, nil)
	v = New(game, assets.English, "", store.Scoreboard{})
	step = func(in input.State) {
		brain.Advance(frame)
		v.Update(frame, in)
	}
	step(input.State{Press: true})
	return v, step
}

// A player who pressed whenever the antenna lit up would pass the honesty test on noise.
func TestTheAntennaShowsNothingUntilTheRoundIsOver(t *testing.T) {
	v, step := oneRound()
	for v.game.Phase != bucket.Splash {
		if v.alarm > 0 {
			t.Fatalf("the antenna is at %v in phase %d", v.alarm, v.game.Phase)
		}
		step(input.State{})
	}
	if v.alarm == 0 {
		t.Error("the antenna stayed dark after the flip")
	}
}

func TestAGameEndsOnTheFindingWithTheTableBehindDetails(t *testing.T) {
	v, step := oneRound()
	for range 600 {
		step(input.State{})
	}
	step(input.State{Press: true})
	if v.page != findingPage {
		t.Fatalf("it ended on page %d", v.page)
	}
	step(input.State{Press: true, Clicked: true, X: detailsLeft + 10, Y: detailsTop + 10})
	if v.page != tablePage {
		t.Errorf("Details led to page %d", v.page)
	}
}
