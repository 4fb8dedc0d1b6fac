package screen_test

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/live"
	"headstart/app/internal/console/screen/fitcap"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/capcheck"
)

func keepIn(accepted *[]capcheck.Rating) func([]capcheck.Rating) error {
	return func(ratings []capcheck.Rating) error {
		*accepted = ratings
		return nil
	}
}

func TestFitCapAsksBeforeLeavingElectrodesOut(t *testing.T) {
	b := newBench(t)
	var accepted []capcheck.Rating
	b.show(fitcap.New(b.Window, fitcap.Needs{Station: b.simulator(), Accept: keepIn(&accepted)}))
	b.until("the cap is rated", func() bool { return !b.Page.Primary.Disabled() })
	b.enter()
	b.wantText("Some electrodes are still red")
	b.press("Go on without them")
	if len(capcheck.WithStatus(accepted, capcheck.Bad)) == 0 {
		t.Errorf("the simulator's dry electrodes were accepted as %v", accepted)
	}
}

func TestTheBrightButtonSaysReadyOnlyWithoutRed(t *testing.T) {
	b := newBench(t)
	station := b.simulator()
	b.show(fitcap.New(b.Window, fitcap.Needs{Station: station, Shared: true, Language: assets.Dutch}))
	b.until("the cap is rated", func() bool { return !b.Page.Primary.Disabled() })
	if label := b.Page.Primary.Text; label != "Go on with red electrodes…" {
		t.Errorf("over red electrodes it says %q", label)
	}
	for input := range station.Info().Channels {
		station.Refit(input + 1)
	}
	b.until("it says ready", func() bool { return b.Page.Primary.Text == "The cap is ready" })
	b.wantText(", 0 bad")
}

func TestFitCapKeepsRedElectrodesWhenTold(t *testing.T) {
	b := newBench(t)
	var accepted []capcheck.Rating
	b.show(fitcap.New(b.Window, fitcap.Needs{Station: b.simulator(), Accept: keepIn(&accepted)}))
	b.until("three are red", func() bool { return b.says(", 3 bad") })
	visible[*widget.Check](b)[0].SetChecked(true)
	b.Key(fyne.KeyReturn)
	b.press("Go on without them")
	if kept, leftOut := capcheck.Kept(accepted), capcheck.LeftOut(accepted); len(kept) != 1 || len(leftOut) != 2 {
		t.Errorf("with one ticked, it kept %v and left out %v", kept, leftOut)
	}
	b.enter()
	b.press("Use them anyway")
	if leftOut := capcheck.LeftOut(accepted); len(leftOut) > 0 {
		t.Errorf("it still left out %v", leftOut)
	}
}

func TestAVisitorAtTheConsoleSeesTheMirrorInTheirLanguage(t *testing.T) {
	b := newBench(t)
	b.show(fitcap.New(b.Window, fitcap.Needs{Station: b.simulator(), Shared: true, Language: assets.Dutch}))
	b.until("the waves show", func() bool { return b.says("Achterhoofd") })
	b.wantText("GESIMULEERD")
	b.press("Show the traces")
	b.until("the traces show", func() bool { return b.says("µV between lines") && !b.says("Achterhoofd") })
}

func TestTheMonitorNamesRedElectrodesThatAreInUse(t *testing.T) {
	b := newBench(t)
	station := b.simulator()
	monitor := live.NewMonitor(b.Tr, station)
	var leftOut []string
	b.show(ui.Page{Body: monitor.Root, Update: func() { monitor.Update(leftOut) }})
	b.until("it warns", func() bool { return b.says("■ Check") })
	b.until("it is content with those left out", func() bool {
		leftOut = capcheck.LeftOut(live.Rate(station))
		return b.says("The cap is holding")
	})
}
