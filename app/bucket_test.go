package app

import "testing"

func TestTheBoothsBucketIsCloseAndReadsAStrongBrain(t *testing.T) {
	game := runVisits(t, "--amp", "sim:strong", "--protocol", "bucket")[0].Bucket
	if !game.ReadsBrain || game.ScientistRounds < 14 || game.RobotRounds < 14 || game.Robot.Waves != nil {
		t.Errorf("got %+v", game)
	}
}
