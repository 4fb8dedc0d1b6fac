package screen_test

import (
	"testing"

	"headstart/app/internal/console/screen/fitcap"
	"headstart/experiment/capcheck"
)

func TestFitCapAsksBeforeLeavingElectrodesOut(t *testing.T) {
	b := newBench(t)
	var accepted []capcheck.Rating
	b.show(fitcap.New(b.Window, b.simulator(), func(ratings []capcheck.Rating) error {
		accepted = ratings
		return nil
	}))
	b.until("the cap is rated", func() bool { return !b.Page.Primary.Disabled() })
	b.enter()
	b.wantText("Some electrodes are still red")
	b.press("Go on without them")
	if len(capcheck.WithStatus(accepted, capcheck.Bad)) == 0 {
		t.Errorf("the simulator's dry electrodes were accepted as %v", accepted)
	}
}
