package store

import (
	"testing"

	"headstart/experiment/robot"
)

func TestWithoutEEGDropsTheWavesFromTheCopyOnly(t *testing.T) {
	whole := BucketResult{Robot: &robot.Result{Presses: 9, Waves: &robot.Waves{}}}
	if kept := whole.WithoutEEG(); kept.Robot.Waves != nil || kept.Robot.Presses != 9 || whole.Robot.Waves == nil {
		t.Errorf("kept %+v of %+v", kept.Robot, whole.Robot)
	}
}
