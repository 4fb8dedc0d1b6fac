package screen_test

import (
	"testing"

	"headstart/app/internal/console/screen/play"
	"headstart/app/internal/console/ui"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

func TestPlayGoesFromTheGameToTheResults(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("now")
	visit.snap.HasModel = true
	var running protocol.Game
	b.show(play.New(b.Window, play.Needs{
		Data: b.data, Station: b.simulator(), Snapshot: visit.Snapshot, Running: func() bool { return running != "" },
		Start: func(game protocol.Game) { running = game }, Stop: func() { running = "" },
	}))
	b.press("Play Pong")
	if running != protocol.PlayPong {
		t.Fatalf("it started %q", running)
	}
	running, visit.snap.Record.Pong = "", []store.PongResult{{Score: 120, Returns: 7, Misses: 3}}
	b.frame()
	b.wantText("7 of 10 balls")
	b.press("Show the results")
	b.wantWent(ui.ResultsScreen)
}

func TestPlayBeforeTrainingExplainsAndOffersBothWays(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("quick")
	visit.snap.Sensitivity = 0.5
	var started protocol.Game
	b.show(play.New(b.Window, play.Needs{
		Data: b.data, Station: b.simulator(), Snapshot: visit.Snapshot, Running: func() bool { return false },
		Start: func(game protocol.Game) { started = game },
		UsePooled: func() error {
			visit.snap.HasModel = true
			return nil
		},
	}))
	b.wantText("Pong plays best after training")
	b.wantText("one false turn in 60 seconds")
	b.enter()
	b.wantWent(ui.TrainScreen)
	b.press("Play Pong without training")
	if started != protocol.PlayPong || !visit.snap.HasModel {
		t.Errorf("it started %q, with a model: %v", started, visit.snap.HasModel)
	}
}
