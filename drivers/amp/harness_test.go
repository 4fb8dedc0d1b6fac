package amp

import (
	"context"
	"errors"
	"math"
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
	tp := &tape{t: t, link: open(t, a.Spec, opts), amp: a}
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

type fingerprint [8]int16

func fingerprintOf(value func(channel int) float64) (f fingerprint) {
	for c := range f {
		f[c] = int16(math.Round(value(c)))
	}
	return f
}

// audit is what became of the amplifier's samples.
type audit struct {
	missing int64   // measured but not delivered
	filled  int64   // marked as a gap
	slip    int64   // how far the last sample is from its true place
	index   []int64 // the amplifier's own index of each sample; -1 in a gap
}

// audit fails the test unless every sample outside a marked gap is one that the amplifier
// measured, in order, with no unmarked break, and was fresh whenever the Link said so.
func (tp *tape) audit() audit {
	tp.t.Helper()
	gaps := tp.labelled(drivers.GapLabel)
	tp.mu.Lock()
	defer tp.mu.Unlock()
	a := audit{index: make([]int64, len(tp.samples))}
	for _, gap := range gaps {
		a.filled += gap.Duration
		for i := range gap.Duration {
			a.index[gap.Sample+i] = -1
		}
	}
	known := map[fingerprint]int64{}
	for i := range tp.amp.Measured() + 1 {
		known[fingerprintOf(func(c int) float64 { return standin.EEG(i, c) })] = i
	}
	last := -1
	for at, sample := range tp.samples {
		if a.index[at] < 0 {
			continue
		}
		index, ok := known[fingerprintOf(func(c int) float64 { return sample[c] })]
		if a.index[at] = index; !ok {
			tp.t.Fatalf("sample %d, %v, was never measured", at, sample)
		}
		tp.checkValues(sample, index)
		if last >= 0 {
			step := index - a.index[last]
			if step < 1 || step > 1 && at == last+1 {
				tp.t.Fatalf("at sample %d the signal jumps by %d with no gap marked", at, step)
			}
			a.missing, a.slip = a.missing+step-1, a.slip+int64(at-last)-step
		}
		last = at
	}
	tp.checkFreshness(a.index)
	return a
}

func (tp *tape) checkValues(sample []float64, index int64) {
	const cytonStep = 0.0224 // the coarsest of the stand-ins
	for c, channel := range tp.link.Info().Channels {
		if want := standin.EEG(index, c); channel.Kind == drivers.EEG && math.Abs(sample[c]-want) > cytonStep/2 {
			tp.t.Fatalf("%s is %g µV, want %g", channel.Name, sample[c], want)
		}
	}
}

func (tp *tape) checkFreshness(index []int64) {
	const limit = 1.4 // seconds: staleAfter, and the clock fit's error on a busy machine
	for _, r := range tp.fresh {
		if age := float64(r.measured-index[r.last]) / tp.link.Info().Rate; index[r.last] >= 0 && age > limit {
			tp.t.Fatalf("sample %d passed for fresh at %.1f s old", r.last, age)
		}
	}
}
