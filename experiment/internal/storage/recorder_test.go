package storage

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/store"
)

func newTestRecorder(t *testing.T) *Recorder {
	t.Helper()
	st, err := store.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { st.Close() })
	info := drivers.Info{Origin: drivers.Live, Rate: 100, Channels: []drivers.Channel{{Name: "C3", Kind: drivers.EEG, Unit: drivers.Microvolt}}}
	return NewRecorder(st, store.Record{ID: store.ID{Visitor: 1, Session: 1}, Consent: store.Consent{Stored: true}}, info, true)
}

func second(first int64, events ...drivers.Event) drivers.Block {
	return drivers.Block{First: first, Samples: make([]float64, 100), Events: events}
}

// closedRuns ends the recording, and gives each run's length and the events of the last.
func closedRuns(t *testing.T, r *Recorder) (lengths []int64, events []drivers.Event) {
	t.Helper()
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	for _, path := range r.store.Recordings(r.id) {
		run, err := recording.Open(path, recording.Options{})
		if err != nil {
			t.Fatal(err)
		}
		lengths, events = append(lengths, run.Samples()), run.Events()
		run.Close()
	}
	return lengths, events
}

func TestABreakStartsANewRun(t *testing.T) {
	r := newTestRecorder(t)
	r.Write(second(700))
	r.Write(second(800))
	r.Write(second(900, drivers.Event{Sample: 900, Label: drivers.BreakLabel}))
	r.Mark(drivers.Event{Sample: 950, Label: "cue/left"})
	if got, want := r.Position(960), (store.Position{Run: 2, Sample: 60}); got != want {
		t.Errorf("sample 960 is at %+v, want %+v", got, want)
	}
	lengths, events := closedRuns(t, r)
	if !slices.Equal(lengths, []int64{200, 100}) || len(events) != 2 || events[1].Sample != 50 {
		t.Errorf("got runs of %v samples, the last with %v", lengths, events)
	}
}

func TestTheBacklogIsBounded(t *testing.T) {
	r := newTestRecorder(t)
	r.limit = 300
	obstacle := filepath.Join(r.store.Dir(), r.id.Subject()) // a file in the folder's place stops even root
	if err := os.WriteFile(obstacle, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for i := range int64(10) {
		r.Write(second(100 * i))
	}
	if failure, _ := r.Problems(); !errors.Is(failure, errBacklogFull) || len(r.backlog) != 3 {
		t.Errorf("%d blocks wait, and the problem is %v", len(r.backlog), failure)
	}
	if err := os.Remove(obstacle); err != nil {
		t.Fatal(err)
	}
	r.nextTry = time.Time{}
	r.Write(second(1000))
	r.Write(second(1100))
	if lengths, _ := closedRuns(t, r); !slices.Equal(lengths, []int64{300, 100}) {
		t.Errorf("got runs of %v samples, want what waited and then what came once there was room", lengths)
	}
}
