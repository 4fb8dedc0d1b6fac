package amp

import (
	"slices"
	"strings"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

// overSleep gives a Link 5 s of a 100 Hz device, a sleep, and 5 s more. It returns the Link, and the events that it gave.
func overSleep(t *testing.T, sleep time.Duration, clockStops, counterRuns bool) (*Link, []drivers.Event) {
	t.Helper()
	l, err := newLink(sourceOf("C3", 100), Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	var unseen time.Duration
	l.sleep = newSleepWatch(func() time.Duration { return unseen })
	at, first := time.Now(), int64(0)
	for block := range 100 {
		b := wire.Block{Restart: block == 50 && !counterRuns}
		if block == 50 {
			if clockStops {
				unseen = sleep
			}
			if counterRuns {
				first += int64(100 * sleep.Seconds())
			}
			at = at.Add(sleep - unseen)
		}
		at = at.Add(100 * time.Millisecond)
		b.Block = drivers.Block{First: first, Samples: make([]float64, 10), Arrived: at}
		first += 10
		l.accept(b)
	}
	var events []drivers.Event
	for l.read < l.timeline.next {
		b, err := l.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		events = append(events, b.Events...)
	}
	if count := l.timeline.clock.countAt(at); count < float64(l.read-1) || count > float64(l.read+1) {
		t.Errorf("after the sleep the clock stands at sample %.0f and the signal at %d", count, l.read)
	}
	return l, events
}

func TestASleepIsAGapOfItsTrueLengthUpToAMinute(t *testing.T) {
	for system, clockStops := range map[string]bool{"Linux and macOS": true, "Windows": false} {
		for _, counterRuns := range []bool{false, true} {
			l, events := overSleep(t, 20*time.Second, clockStops, counterRuns)
			if want := []drivers.Event{{Sample: 500, Duration: 2000, Label: drivers.GapLabel}}; !slices.Equal(events, want) || l.read != 3000 {
				t.Errorf("%s, 20 s: got %v in %d samples, want %v in 3000", system, events, l.read, want)
			}
			l, events = overSleep(t, 8*time.Hour, clockStops, counterRuns)
			want := []drivers.Event{{Sample: 500, Duration: 6000, Label: drivers.GapLabel}, {Sample: 6500, Label: drivers.BreakLabel}}
			if !slices.Equal(events, want) || l.read != 7000 {
				t.Errorf("%s, a night: got %v in %d samples, want %v in 7000", system, events[:min(len(events), 3)], l.read, want)
			}
			if warnings := strings.Join(l.Warnings(), "\n"); !strings.Contains(warnings, "no signal came for 8h0m0s") {
				t.Errorf("%s, a night: the warnings are %q", system, warnings)
			}
		}
	}
}

func TestNowWaitsAtTheEndOfWhatWouldBeFilledIn(t *testing.T) {
	l, err := newLink(sourceOf("C3", 100), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	l.accept(wire.Block{Block: drivers.Block{Samples: make([]float64, 10), Arrived: time.Now().Add(-8 * time.Hour)}})
	if now := l.Now(); now != 6010 {
		t.Errorf("eight hours into an outage Now is %d, want 6010", now)
	}
}
