package amp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"headstart/drivers"
	"headstart/internal/standin"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// crowd runs subtests all at once. They mostly wait for the clock, so t.Parallel, which allows
// one for each core, would take minutes.
type crowd struct {
	t *testing.T
	sync.WaitGroup
}

func (c *crowd) run(name string, test func(*testing.T)) { c.Go(func() { c.t.Run(name, test) }) }

// keep returns a function that checks a stand-in's start and closes it with the test.
func keep[S interface{ Close() }](t *testing.T) func(S, error) S {
	return func(s S, err error) S {
		t.Helper()
		if errors.Is(err, errors.ErrUnsupported) {
			t.Skip(err)
		}
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(s.Close)
		return s
	}
}

func start(t *testing.T, kind standin.Kind) *standin.Amplifier {
	t.Helper()
	return keep[*standin.Amplifier](t)(kind.Start(kind.Shape, t.TempDir()))
}

func open(t *testing.T, spec string, opts Options) *Link {
	t.Helper()
	link, err := Open(t.Context(), spec, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { link.Close() })
	return link
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > 40*time.Second {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got %v, want an error with %q", err, word)
		}
	}
}

// tape reads a Link in the background, as the station does, and keeps all that it gives.
type tape struct {
	t    *testing.T
	link *Link
	amp  *standin.Amplifier

	mu      sync.Mutex
	samples [][]float64
	events  []drivers.Event
	fresh   []reading // blocks after which the Link called itself Streaming
	err     error
}

type reading struct {
	last     int   // the block's last sample
	measured int64 // what the amplifier had measured by then
}

func record(t *testing.T, a *standin.Amplifier, opts Options) *tape {
	t.Helper()
	link, err := Open(t.Context(), a.Spec, opts)
	if err != nil {
		skipIfFrozen(t, a)
		t.Fatal(err)
	}
	t.Cleanup(func() { link.Close() })
	tp := &tape{t: t, link: link, amp: a}
	var reader sync.WaitGroup
	reader.Go(func() {
		for tp.take(t.Context()) {
		}
	})
	t.Cleanup(reader.Wait)
	return tp
}

func (tp *tape) take(ctx context.Context) bool {
	b, err := tp.link.Read(ctx)
	measured := tp.amp.Measured()
	state := tp.link.Status().State
	tp.mu.Lock()
	defer tp.mu.Unlock()
	if tp.err = err; err != nil {
		return false
	}
	if b.First != int64(len(tp.samples)) {
		tp.t.Errorf("a block starts at %d after %d samples", b.First, len(tp.samples))
	}
	tp.samples = slices.AppendSeq(tp.samples, slices.Chunk(b.Samples, len(tp.link.Info().Channels)))
	tp.events = append(tp.events, b.Events...)
	if state == Streaming {
		tp.fresh = append(tp.fresh, reading{len(tp.samples) - 1, measured})
	}
	return true
}

func (tp *tape) length() int {
	tp.mu.Lock()
	defer tp.mu.Unlock()
	return len(tp.samples)
}

func (tp *tape) labelled(label string) []drivers.Event {
	tp.mu.Lock()
	defer tp.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(tp.events), func(e drivers.Event) bool { return e.Label != label })
}

// play waits until the Link has delivered what is measured so many seconds from now.
func (tp *tape) play(seconds float64) {
	tp.t.Helper()
	end := int(tp.link.Now()) + int(seconds*tp.link.Info().Rate)
	eventually(tp.t, "samples come", func() bool { return tp.length() >= end && tp.link.Status().State == Streaming })
}

// skipIfFrozen is for a process that was held up, which adds faults of its own to those of the test.
func skipIfFrozen(t *testing.T, a *standin.Amplifier) {
	t.Helper()
	if late := a.Lateness(); late > 400*time.Millisecond {
		t.Skipf("the computer is too busy to keep time: the stand-in was held up for %v", late)
	}
}

// audit fails the test unless the samples are sound, and were fresh whenever the Link said so.
func (tp *tape) audit() standin.Account {
	tp.t.Helper()
	skipIfFrozen(tp.t, tp.amp)
	tp.mu.Lock()
	defer tp.mu.Unlock()
	eeg := slices.DeleteFunc(slices.Clone(tp.link.Info().Channels), func(c drivers.Channel) bool { return c.Kind != drivers.EEG })
	account, err := tp.amp.Audit(tp.samples, len(eeg), tp.events)
	if err != nil {
		tp.t.Fatal(err)
	}
	tp.checkFreshness(account.Index)
	return account
}

func (tp *tape) checkFreshness(index []int64) {
	const limit = 1.4 // seconds: staleAfter, and the clock fit's error on a busy machine
	for _, r := range tp.fresh {
		if age := float64(r.measured-index[r.last]) / tp.link.Info().Rate; index[r.last] >= 0 && age > limit {
			tp.t.Fatalf("sample %d passed for fresh at %.1f s old", r.last, age)
		}
	}
}
