package experiment

import (
	"context"
	"os"
	"slices"
	"testing"
	"time"

	"headstart/drivers/amp"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// relayed is a game's end of a live visit, over the same kind of pipes as between processes.
type relayed struct {
	*Remote
	visit     *Visit
	store     *store.Store
	life      context.Context // the game's
	stop      context.CancelFunc
	crash     func()
	relayDone chan error
}

func startRelayed(tb testing.TB) *relayed {
	s := NewStation(must(amp.Open(tb.Context(), "sim:strong", amp.Options{}))(tb))
	tb.Cleanup(func() { s.Close() })
	r := &relayed{store: openStore(tb), relayDone: make(chan error, 1)}
	r.visit = must(s.Begin(r.store, Guest{Consent: store.Consent{Stored: true}, Protocol: must(protocol.Load("now"))(tb), Nickname: "Zoë"}))(tb)
	tb.Cleanup(func() { _ = r.visit.Suspend() })
	check(tb, r.visit.UseModel("builtin:move"))

	fromConsole, toGame, err := os.Pipe()
	check(tb, err)
	fromGame, toConsole, err := os.Pipe()
	check(tb, err)
	r.crash = func() { _, _ = fromConsole.Close(), toConsole.Close() }
	var ctx context.Context
	ctx, r.stop = context.WithCancel(tb.Context())
	go func() {
		defer fromGame.Close()
		r.relayDone <- r.visit.Relay(ctx, protocol.PlayPong, Screen{}, toGame, fromGame)
		close(r.relayDone)
	}()
	r.life, r.Remote, err = Join(tb.Context(), fromConsole, toConsole)
	check(tb, err)
	tb.Cleanup(func() {
		r.Close()
		r.crash()
		for range r.relayDone { // a relay that is cut off may well fail
		}
	})
	return r
}

func eventually(tb testing.TB, what string, happened func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("never saw %s", what)
		}
	}
}

func TestTheRelayCarriesDecisionsOutAndEventsBack(t *testing.T) {
	r := startRelayed(t)
	if r.Launch.Nickname != "Zoë" || !slices.Equal(r.Brain.Classes(), []string{"rest", "move"}) {
		t.Errorf("the game got %+v and the classes %v", r.Launch, r.Brain.Classes())
	}
	eventually(t, "a decision", func() bool { return len(r.Brain.Poll().Decisions) > 0 })
	r.visit.SetSensitivity(0)
	eventually(t, "the slider reach the game", func() bool { return r.Brain.Poll().Sensitivity == 0 })
	r.Brain.SetSensitivity(0.8)
	eventually(t, "the game's key reach the slider", func() bool { return r.visit.Snapshot().Sensitivity == 0.8 })
	at := r.Brain.Mark("pong/serve")
	eventually(t, "the marked sample arrive", func() bool { return r.visit.Snapshot().Record.Samples > at })

	r.stop()
	<-r.life.Done()
	r.AddPong(store.PongResult{Score: 7}) // a game that is asked to stop still reports
	r.Close()
	r.crash()
	check(t, <-r.relayDone)
	id := must(r.visit.Finish())(t).ID
	if games := must(r.store.Load(id))(t).Pong; len(games) != 1 || games[0].Score != 7 {
		t.Errorf("stored games: %+v", games)
	}
	if marks := eventsOf(t, r.store.Recordings(id)[0], "pong/"); len(marks) != 1 {
		t.Errorf("recorded marks: %+v", marks)
	}
}

func TestACrashedGameLeavesTheVisitRecording(t *testing.T) {
	r := startRelayed(t)
	r.crash()
	check(t, <-r.relayDone)
	before := r.visit.Snapshot().Record.Samples
	eventually(t, "more samples", func() bool { return r.visit.Snapshot().Record.Samples > before+100 })
	if snap := r.visit.Snapshot(); !snap.Recording || snap.Problem != nil {
		t.Errorf("recording: %t, problem: %v", snap.Recording, snap.Problem)
	}
}

// BenchmarkRelayLatency times the way from a block's arrival, through the station, the pipe and
// the default decoder, to the game's Poll. It runs in real time: try -benchtime 500x.
func BenchmarkRelayLatency(b *testing.B) {
	r := startRelayed(b)
	info := r.Brain.Info()
	arrivals := map[int64]time.Time{} // by sample
	var waits []time.Duration
	for b.Loop() {
		for before := len(waits); len(waits) == before; time.Sleep(100 * time.Microsecond) {
			decisions, now := r.Brain.Poll().Decisions, time.Now()
			for _, block := range r.Brain.Samples() {
				for sample := block.First; sample < endOf(block, info); sample++ {
					arrivals[sample] = block.Arrived
				}
			}
			for _, d := range decisions {
				waits = append(waits, now.Sub(arrivals[d.Sample-1]))
			}
		}
	}
	slices.Sort(waits)
	b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(waits[len(waits)*99/100].Seconds()*1000, "p99-ms")
}
