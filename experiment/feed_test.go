package experiment

import (
	"math"
	"testing"

	"headstart/drivers"
	"headstart/experiment/internal/worker"
	"headstart/model"
)

func TestOnlyLongGapsAreHiddenFromDecoders(t *testing.T) {
	info := drivers.Info{Rate: 100, Channels: make([]drivers.Channel, 2)}
	for _, c := range []struct {
		event drivers.Event
		want  int
	}{
		{drivers.Event{Sample: 110, Duration: 10, Label: drivers.GapLabel}, 0},
		{drivers.Event{Sample: 110, Duration: 11, Label: drivers.GapLabel}, 22},
		{drivers.Event{Sample: 140, Duration: 99, Label: "BAD_impedance"}, 20},
		{drivers.Event{Sample: 100, Label: drivers.JumpLabel}, 2},
		{drivers.Event{Sample: 100, Duration: 50, Label: "T1"}, 0},
	} {
		block := drivers.Block{First: 100, Samples: make([]float64, 100), Events: []drivers.Event{c.event}}
		hidden := 0
		for i, value := range masked(block, info).Samples {
			if math.IsNaN(value) {
				hidden++
			}
			if block.Samples[i] != 0 {
				t.Fatal("the recorder's block was changed")
			}
		}
		if hidden != c.want {
			t.Errorf("%+v hides %d values, want %d", c.event, hidden, c.want)
		}
	}
}

func TestStaleDecisionsNeverReachTheGame(t *testing.T) {
	for _, c := range []struct {
		name    string
		now     int64
		stalled bool
		want    int
		paused  bool
	}{
		{"fresh", 1010, false, 2, false},
		{"one over a second old", 1070, false, 1, false},
		{"the link stalled", 1010, true, 0, true},
		{"the classifier far behind", 1300, false, 0, true},
	} {
		f := &feed{info: drivers.Info{Rate: 100}, handled: 1000, decisions: []model.Decision{{Sample: 950}, {Sample: 1000}}}
		if got := f.take(c.now, c.stalled); len(got.Decisions) != c.want || got.Stalled != c.paused {
			t.Errorf("%s: got %d decisions, stalled %t; want %d, %t", c.name, len(got.Decisions), got.Stalled, c.want, c.paused)
		}
	}
}

func TestASlowReaderNeverStallsTheSender(t *testing.T) {
	release, sum := make(chan struct{}), 0
	w := worker.New(false, func(n int) {
		<-release
		sum += n
	})
	for n := range 10_000 {
		w.Send(n)
	}
	close(release)
	w.Close()
	if want := 9999 * 10_000 / 2; sum != want {
		t.Errorf("the items add up to %d, want %d", sum, want)
	}
}
