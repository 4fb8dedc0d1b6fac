package experiment

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
	"headstart/experiment/protocol"
)

// bench runs a series at 100 samples a second, and notes what it does.
type bench struct {
	*series
	signal   moment
	events   []drivers.Event
	finished []drivers.Event
}

func (b *bench) mark(e drivers.Event) { b.events = append(b.events, e) }
func (b *bench) obey(drivers.Action)  {}

func newBench(timing protocol.Trials, hands ...drivers.Hand) *bench {
	b := &bench{}
	b.series = &series{timing: timing, rate: 100, random: rand.New(rand.NewPCG(1, 2)), out: b}
	b.completed = func(_ Phase, hand drivers.Hand, start, length int64) {
		b.finished = append(b.finished, drivers.Event{Sample: start, Duration: length, Label: string(hand)})
	}
	for _, hand := range hands {
		b.queue = append(b.queue, trial{hand: hand})
	}
	b.start(b.signal)
	return b
}

func (b *bench) runTo(sample int64) {
	for b.signal.now < sample {
		b.signal.now++
		if !b.signal.stalled {
			b.signal.received = b.signal.now
		}
		b.tick(b.signal)
	}
}

var oneTwoThree = protocol.Trials{LeadIn: 1, Rest: 1, Prepare: 2, Move: 3}

func TestTrialsGoRestPrepareMove(t *testing.T) {
	b := newBench(oneTwoThree, drivers.Left, drivers.Neither)
	b.runTo(1300)
	want := []drivers.Event{
		{Sample: 200, Label: "prepare/left"}, {Sample: 400, Label: "cue/left"},
		{Sample: 800, Label: "prepare/neither"}, {Sample: 1000, Label: "cue/neither"},
	}
	if diff := cmp.Diff(want, b.events); diff != "" || b.phase != Done {
		t.Errorf("ended in %q with events\n%s", b.phase, diff)
	}
}

func TestASpoiledTrialIsGivenAgain(t *testing.T) {
	for name, spoil := range map[string]func(*bench){
		"a stall": func(b *bench) {
			b.signal.stalled = true
			b.runTo(900)
			b.signal.stalled = false
		},
		"a gap": func(b *bench) { b.signal.spoiled = 480 },
		"a pause": func(b *bench) {
			b.halt(Paused, b.signal)
			b.runTo(5000)
			b.resume(b.signal)
		},
	} {
		b := newBench(oneTwoThree, drivers.Left)
		b.runTo(500)
		spoil(b)
		spoiledUntil := b.signal.now
		b.runTo(spoiledUntil + 1000)
		if len(b.finished) != 1 || b.finished[0].Sample <= spoiledUntil || b.finished[0].Label != "left" {
			t.Errorf("after %s until %d, the finished trials are %v; want one left trial after it", name, spoiledUntil, b.finished)
		}
	}
}

func TestATrialWaitsForItsSignal(t *testing.T) {
	b := newBench(oneTwoThree, drivers.Left)
	b.runTo(690)
	b.tick(moment{now: 750, received: 690})
	if len(b.finished) != 0 {
		t.Error("a trial counted before its last samples came")
	}
}

func TestRunsHaveBreaksBetweenThem(t *testing.T) {
	timing := oneTwoThree
	timing.RunLength, timing.RunBreak = 2, 10
	b := newBench(timing, drivers.Left, drivers.Right, drivers.Left, drivers.Right)
	b.runTo(3500)
	var starts []int64
	for _, trial := range b.finished {
		starts = append(starts, trial.Sample)
	}
	if want := []int64{400, 1000, 2600, 3200}; !slices.Equal(starts, want) || b.phase != Done {
		t.Errorf("cues at %v, ending in %q; want %v and no break after the last run", starts, b.phase, want)
	}
}

func TestEverySetIsBalancedAndTheOrderVaries(t *testing.T) {
	cues := []drivers.Hand{drivers.Left, drivers.Neither, drivers.Neither, drivers.Right}
	orders := map[[4]drivers.Hand]bool{}
	for set := range slices.Chunk(shuffledTrials(cues, 20, rand.New(rand.NewPCG(3, 4))), 4) {
		order := [4]drivers.Hand{set[0].hand, set[1].hand, set[2].hand, set[3].hand}
		orders[order] = true
		if !slices.Equal(slices.Sorted(slices.Values(order[:])), cues) {
			t.Errorf("a set holds %v", order)
		}
	}
	if len(orders) < 5 {
		t.Errorf("20 sets came in only %d orders", len(orders))
	}
}
