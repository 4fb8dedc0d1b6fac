package replay

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
	"headstart/drivers/recording"
)

// ramp writes 100 samples that count up from first, with one event at the tenth.
func ramp(t *testing.T, first, rate float64, channel, label string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "ramp.vhdr")
	w, err := recording.Create(path, drivers.Info{Rate: rate, Channels: []drivers.Channel{{Name: channel, Kind: drivers.EEG, Unit: drivers.Microvolt}}})
	if err != nil {
		t.Fatal(err)
	}
	samples := make([]float64, 100)
	for i := range samples {
		samples[i] = first + float64(i)
	}
	if err := errors.Join(w.Write(samples), w.Mark(drivers.Event{Sample: 10, Duration: 5, Label: label}), w.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFilesPlayEndToEndAndLoopWhereAsked(t *testing.T) {
	source, err := Open([]string{ramp(t, 0, 250, "C3", "T1"), ramp(t, 100, 250, "C3", drivers.JumpLabel)}, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	var samples []float64
	var events []drivers.Event
	readTo := func(count int) {
		for len(samples) < count {
			b, err := source.Read(t.Context())
			if err != nil || b.First != int64(len(samples)) {
				t.Fatalf("a block starts at %d after %d samples: %v", b.First, len(samples), err)
			}
			samples, events = append(samples, b.Samples...), append(events, b.Events...)
		}
	}
	readTo(200)
	scripted := source.(drivers.Scripted)
	scripted.Loop(8, 12)
	readTo(208)

	if want := []float64{98, 99, 100, 101}; !slices.Equal(samples[98:102], want) {
		t.Errorf("the files join as %v", samples[98:102])
	}
	if want := []float64{199, 8, 9, 10, 11, 8, 9, 10, 11}; !slices.Equal(samples[199:], want) {
		t.Errorf("the loop plays %v", samples[199:])
	}
	want := []drivers.Event{
		{Sample: 10, Duration: 5, Label: "T1"}, {Sample: 110, Duration: 5, Label: earlierJump},
		{Sample: 200, Label: drivers.JumpLabel}, {Sample: 202, Duration: 5, Label: "T1"},
		{Sample: 204, Label: drivers.JumpLabel}, {Sample: 206, Duration: 5, Label: "T1"},
	}
	if diff := cmp.Diff(want, events); diff != "" || scripted.Script().TestStart != 100 {
		t.Errorf("the test starts at %d; events:\n%s", scripted.Script().TestStart, diff)
	}
}

func TestUnlikeFilesAreRefused(t *testing.T) {
	first := ramp(t, 0, 250, "C3", "T1")
	for want, second := range map[string]string{"500 Hz": ramp(t, 0, 500, "C3", "T1"), "other channels": ramp(t, 0, 250, "C4", "T1")} {
		if _, err := Open([]string{first, second}, recording.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
