package store

import (
	"os"
	"strings"
	"testing"

	"headstart/drivers"
)

func TestAnEventThatTheDiskRefusedIsWrittenOnce(t *testing.T) {
	s := open(t, t.TempDir())
	info := drivers.Info{Rate: 100, Channels: []drivers.Channel{{Name: "Cz", Kind: drivers.EEG}}}
	run := must(s.NewRun(must(s.NewVisit(0)), info, nil))
	writable := run.events
	run.events = must(os.Open(writable.Name())) // every write to this one fails
	event := drivers.Event{Sample: 5, Label: "train/left"}
	for range 3 {
		if run.Mark(event) == nil {
			t.Fatal("the refused event gave no error")
		}
	}
	check(t, run.events.Close())
	run.events = writable
	check(t, run.Mark(event))
	check(t, run.Close())
	if run.Mark(event) == nil {
		t.Error("a closed run took an event")
	}
	for _, suffix := range []string{"_eeg.vmrk", "_events.tsv"} {
		if got := strings.Count(string(must(os.ReadFile(run.stem+suffix))), event.Label); got != 1 {
			t.Errorf("%s has the event %d times", suffix, got)
		}
	}
}
