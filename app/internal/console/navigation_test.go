package console

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"headstart/app/internal/console/cues"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
)

// seated is a console with a visit past its cap check.
func seated(t *testing.T, protocolName string) *connectBench {
	t.Helper()
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	b := newConnectBench(t)
	b.until("the simulator runs", func() bool { return b.screen == ui.WelcomeScreen })
	p, err := protocol.Load(protocolName)
	if err != nil {
		t.Fatal(err)
	}
	visit, err := b.station.Begin(b.data, experiment.Guest{Protocol: p})
	if err != nil {
		t.Fatal(err)
	}
	b.seat(visit, "")
	if err := b.acceptCap([]capcheck.Rating{{Name: "C3", Input: 1, Status: capcheck.Good}}); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *connectBench) key(keys ...fyne.KeyName) {
	for _, key := range keys {
		b.win.Key(key)
		b.update()
	}
}

func (b *connectBench) asking() bool { return b.win.Canvas().Overlays().Top() != nil }

func TestADoublePressActsOnce(t *testing.T) {
	b := seated(t, "quick")
	b.win.Settle = time.Hour
	b.key(fyne.KeyTab, fyne.KeyReturn, fyne.KeyReturn)
	if cue := b.snapshot().Cue; !cues.Running(cue) {
		t.Errorf("Enter twice on Start left the cues at %q", cue.Phase)
	}
	b.key(fyne.KeyF8, fyne.KeyTab)
	b.win.Canvas().FocusNext()
	b.key(fyne.KeyReturn, fyne.KeyReturn)
	if b.screen != ui.ResultsScreen || b.asking() {
		t.Errorf("Enter twice on the way to Results led to screen %d, with a dialog: %v", b.screen, b.asking())
	}
}

func TestNoKeyFollowedByEnterEndsCuesOrAGame(t *testing.T) {
	keys := []fyne.KeyName{fyne.KeyF2, fyne.KeyF3, fyne.KeyF5, fyne.KeyF6, fyne.KeyF7, fyne.KeyF8}
	slip := func(b *connectBench, key fyne.KeyName) {
		b.key(key)
		if b.asking() {
			b.key(fyne.KeyReturn)
		}
	}
	b := seated(t, "quick")
	b.key(fyne.KeyReturn)
	for _, key := range keys {
		slip(b, key)
		if cue := b.snapshot().Cue; b.screen != ui.TrainScreen || !cues.Running(cue) {
			t.Fatalf("%s led to screen %d, with the cues at %q", key, b.screen, cue.Phase)
		}
	}

	b.visit.Stop()
	if err := b.visit.UseModel("builtin:move"); err != nil {
		t.Fatal(err)
	}
	b.key(fyne.KeyF7)
	stopped := false
	b.games.current = &gameProcess{game: protocol.PlayPong, stop: func() { stopped = true }}
	defer func() { b.games.current = nil }()
	for _, key := range append(keys, fyne.KeyF4, fyne.KeyReturn) {
		slip(b, key)
		if stopped {
			t.Fatalf("%s ended the game", key)
		}
	}
}
