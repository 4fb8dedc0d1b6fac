package screen_test

import (
	"testing"

	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/screen/connect"
	"headstart/app/internal/console/ui"
	"headstart/drivers/amp"
)

func TestConnectHandsOnWhatWasTyped(t *testing.T) {
	b := newBench(t)
	var asked amp.Setup
	b.show(connect.New(b.Window, connect.Needs{Setup: amp.Setup{Spec: "sim"}, Connect: func(setup amp.Setup, _ ui.Screen) { asked = setup }}))
	b.press("Replay a recording")
	test.Type(b.Canvas().Focused(), "one.edf")
	b.enter()
	if asked.Spec != "replay:one.edf" {
		t.Errorf("it asked for %+v", asked)
	}
}
