package screen_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"headstart/app/internal/console/screen/connect"
	"headstart/app/internal/console/ui"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/internal/standin"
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

// connectTo shows the screen with a stand-in for a headset, and returns where the set-up that it asks for will be.
func (b *bench) connectTo(headset string) *amp.Setup {
	kinds := standin.Headsets()
	kind := kinds[slices.IndexFunc(kinds, func(k standin.Kind) bool { return k.Name == headset })]
	a := must(kind.Start(kind.Shape, ""))
	b.t.Cleanup(func() { a.Close() })
	station := experiment.NewStation(must(amp.Open(b.t.Context(), a.Spec, amp.Options{})))
	b.t.Cleanup(func() { _ = station.Close() })
	asked := new(amp.Setup)
	take := func(setup amp.Setup, _ ui.Screen) { *asked = setup }
	b.show(connect.New(b.Window, connect.Needs{Setup: amp.Setup{Spec: a.Spec}, Station: station, Connect: take}))
	b.until("it streams", func() bool { return b.says("Continue") })
	return asked
}

func TestConnectSaysThatAMuseCannotPlay(t *testing.T) {
	b := newBench(t)
	b.connectTo("muse")
	b.wantText("Recognised: Muse. It cannot play")
	b.press("Continue")
	b.wantText("This headset cannot play")
	b.wantWent()
}

func TestConnectAsksHowACytonIsWired(t *testing.T) {
	b := newBench(t)
	asked := b.connectTo("openbci-cyton")
	b.press("Continue")
	sites := visible[*widget.Entry](b)[0]
	if sites.Text != "Fp1, Fp2, C3, C4, P7, P8, O1, O2" {
		t.Errorf("it offers %q", sites.Text)
	}
	sites.SetText("C3 C44")
	b.press("That is right")
	b.wantText("no place on the head")
	visible[*widget.Entry](b)[0].SetText("C3 - C4; EMG")
	b.press("That is right")
	if asked.Cap != "C3,-,C4,EMG" {
		t.Errorf("it asked for %+v", asked)
	}
}

func TestConnectOffersThePortisStep(t *testing.T) {
	b := newBench(t)
	asked := b.connectTo("porti")
	const offer = "Use steps of 0.0715uV (unconfirmed)"
	b.until("it has seen a second", func() bool { return b.says(offer) })
	b.press(offer)
	b.press("Apply and continue")
	b.press("I don't know")
	if asked.Unit != "0.0715uV" {
		t.Errorf("it asked for %+v", asked)
	}
}

func TestConnectOffersARecordingsColumnsAsCues(t *testing.T) {
	b := newBench(t)
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := os.WriteFile(path, []byte("C3,C4,hand\n1.5,2.5,left\n3.5,0.5,right\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	var asked amp.Setup
	take := func(setup amp.Setup, _ ui.Screen) { asked = setup }
	b.show(connect.New(b.Window, connect.Needs{Setup: amp.Setup{Spec: "splice:" + path}, Connect: take}))
	b.press("Cues and text…")
	b.until("it asks", func() bool { return b.says("holds the cues") })
	visible[*widget.SelectEntry](b)[0].SetText("hand")
	b.press("OK")
	b.press("Connect")
	if asked.Cues != "hand" || asked.Spec != "splice:"+path {
		t.Errorf("it asked for %+v", asked)
	}
}
