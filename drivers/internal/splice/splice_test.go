package splice

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/recording"
)

const (
	testRate  = 100
	takeApart = 100_000 // between the counters of two test recordings
	noiseSD   = 10.0    // µV
)

func at(seconds float64) int64 { return samplesIn(seconds, testRate) }

// record writes noise on a steep drift, beside a counter that tells where each sample came from.
func record(t *testing.T, number int, seconds float64, events []drivers.Event) string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, uint64(number)))
	var samples []float64
	for i := range at(seconds) {
		level := 5000*float64(number) + 5*float64(i)/testRate
		samples = append(samples, level+noiseSD*random.NormFloat64(), float64(number*takeApart)+float64(i))
	}
	channels := []drivers.Channel{{Name: "C3", Kind: drivers.EEG, Unit: drivers.Microvolt}, {Name: "Counter", Kind: drivers.Other}}
	return write(t, drivers.Info{Rate: testRate, Channels: channels}, samples, events)
}

func write(t *testing.T, info drivers.Info, samples []float64, events []drivers.Event) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.vhdr")
	writer, err := recording.Create(path, info)
	if err != nil {
		t.Fatal(err)
	}
	err = writer.Write(samples)
	for _, event := range events {
		err = errors.Join(err, writer.Mark(event))
	}
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

// alternating are PhysioNet's cues: 4 s of rest, then 4 s of the left or the right hand.
func alternating(cycles int, rate float64) []drivers.Event {
	var events []drivers.Event
	for i := range 2*cycles + 1 {
		label := []string{"T0", "T1", "T0", "T2"}[i%4]
		events = append(events, drivers.Event{Sample: samplesIn(4*float64(i), rate), Duration: samplesIn(4, rate), Label: label})
	}
	return events
}

func cued(t *testing.T, number int) string { return record(t, number, 84, alternating(10, testRate)) }

// inCycle is the time within a cycle of rest and movement at which a sample was recorded.
func inCycle(counter int64) float64 { return float64(counter%takeApart%at(8)) / testRate }

func open(t *testing.T, seed uint64, paths ...string) *source {
	t.Helper()
	opened, err := Open(paths, recording.Options{}, seed)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = opened.Close() })
	return opened.(*source)
}

type played struct {
	eeg      []float64
	counters []int64
	labels   []string
}

func play(t *testing.T, s *source, seconds float64) played {
	t.Helper()
	var p played
	for int64(len(p.eeg)) < at(seconds) {
		block, err := s.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for sample := range slices.Chunk(block.Samples, 2) {
			p.eeg, p.counters = append(p.eeg, sample[0]), append(p.counters, int64(sample[1]))
		}
		for _, event := range block.Events {
			p.labels = append(p.labels, event.Label)
		}
	}
	return p
}

func TestRestIsLateRestOfOneRecording(t *testing.T) {
	counters := play(t, open(t, 1, cued(t, 0), cued(t, 1)), 120).counters
	for _, counter := range counters {
		if when := inCycle(counter); when < 2 || when >= 4 || counter/takeApart != counters[0]/takeApart {
			t.Fatalf("played sample %d, %.2f s into its cycle, after %d", counter, when, counters[0])
		}
	}
}

func TestMovementComesOnTimeWithItsRebound(t *testing.T) {
	s := open(t, 1, cued(t, 0))
	play(t, s, 3)
	s.Act(drivers.Action{Hand: drivers.Left, Delay: 1, Duration: 2})
	p := play(t, s, 6)
	for _, want := range []struct{ after, inCycle float64 }{{1, 4.3}, {2.5, 5.8}, {3.5, 0.9}} {
		if got := inCycle(p.counters[at(want.after)]); math.Abs(got-want.inCycle) > 0.011 {
			t.Errorf("after %g s it played %.2f s into a cycle, want %g", want.after, got, want.inCycle)
		}
	}
	if cycle := p.counters[at(1)] / at(8); cycle%2 != 0 || p.counters[at(3.5)]/at(8) != cycle+1 {
		t.Errorf("played cycle %d and the rebound at %d; want a left hand and its own rebound", cycle, p.counters[at(3.5)])
	}
	if !slices.Equal(p.labels, []string{drivers.SplicedMovementLabel}) {
		t.Errorf("events %v", p.labels)
	}
}

func TestHandMovesForAsLongAsItIsHeld(t *testing.T) {
	s := open(t, 1, cued(t, 0))
	s.Act(drivers.Action{Hand: drivers.Both, Duration: math.Inf(1)})
	for _, counter := range play(t, s, 10).counters[at(fadeSeconds):] {
		if when := inCycle(counter); when >= reactionSeconds && when < 4 {
			t.Fatalf("rested at %.2f s of a cycle while the hand was held", when)
		}
	}
	s.Act(drivers.Action{Hand: drivers.Neither})
	if when := inCycle(play(t, s, 1).counters[at(0.5)]); math.Abs(when-0.8) > 0.011 {
		t.Errorf("0.5 s after letting go it played %.2f s into a cycle, want the rebound at 0.8", when)
	}
}

// visit asks for movements at random, and returns all that was played.
func visit(t *testing.T, s *source, movements int, random *rand.Rand) played {
	t.Helper()
	var all played
	for range movements {
		hand := []drivers.Hand{drivers.Left, drivers.Right, drivers.Both}[random.IntN(3)]
		s.Act(drivers.Action{Hand: hand, Delay: 2 * random.Float64(), Duration: 5 * random.Float64()})
		p := play(t, s, 0.1+10*random.Float64())
		all.eeg, all.counters = append(all.eeg, p.eeg...), append(all.counters, p.counters...)
	}
	return all
}

func TestTrainingAndTestingShareNoSample(t *testing.T) {
	for files := 1; files <= 3; files++ {
		var paths []string
		for i := range files {
			paths = append(paths, cued(t, i))
		}
		s, random := open(t, 1, paths...), rand.New(rand.NewPCG(2, 2))
		served := map[int64]drivers.Purpose{}
		for _, purpose := range []drivers.Purpose{drivers.Training, drivers.Testing, drivers.Training, drivers.Testing} {
			s.Act(drivers.Action{Hand: drivers.Neither, Purpose: purpose})
			play(t, s, fadeSeconds)
			for _, counter := range visit(t, s, 40, random).counters {
				if earlier, seen := served[counter]; seen && earlier != purpose {
					t.Fatalf("of %d files, sample %d served both purposes", files, counter)
				}
				served[counter] = purpose
			}
		}
	}
}

func TestEveryMovementIsPlayedBeforeAnyIsRepeated(t *testing.T) {
	s := open(t, 1, cued(t, 0), cued(t, 1))
	s.Act(drivers.Action{Hand: drivers.Neither, Purpose: drivers.Testing}) // without training, nothing is kept back
	seen := map[int64]bool{}
	for range 20 {
		s.Act(drivers.Action{Hand: drivers.Both, Duration: 3})
		seen[play(t, s, 8).counters[at(1)]] = true
	}
	if len(seen) != 20 {
		t.Errorf("played %d of the 20 movements", len(seen))
	}
}

func TestJoinsLeaveNoStepAndKeepThePower(t *testing.T) {
	p := visit(t, open(t, 1, cued(t, 0), cued(t, 1)), 300, rand.New(rand.NewPCG(3, 3)))
	var power, count float64
	for i := 1; i < len(p.eeg); i++ {
		if step := math.Abs(p.eeg[i] - p.eeg[i-1]); step > 8*noiseSD {
			t.Fatalf("a step of %.0f µV at sample %d", step, i)
		}
		if fade := int(at(fadeSeconds)); p.counters[i] != p.counters[i-1]+1 && i > fade {
			for j := i - fade + 1; j < i; j++ {
				step := p.eeg[j] - p.eeg[j-1]
				power += step * step / 2
				count++
			}
		}
	}
	// A linear fade would leave two thirds.
	if share := power / count / (noiseSD * noiseSD); count < 1000 || math.Abs(share-1) > 0.1 {
		t.Errorf("%.0f samples in fades hold %.2f of the power", count, share)
	}
	if wander := slices.Max(p.eeg) - slices.Min(p.eeg); wander > 1000 {
		t.Errorf("the level wandered over %.0f µV", wander)
	}
}

func TestSelfPacedMovementsComeOnceWithTheirPreparation(t *testing.T) {
	var events []drivers.Event
	for i := range 4 {
		events = append(events, drivers.Event{Sample: at(12 * float64(i+1)), Duration: 1, Label: "onset"})
	}
	s := open(t, 1, record(t, 0, 60, events))
	for range 2 {
		seen := map[int64]bool{}
		for range events {
			s.Act(drivers.Action{Hand: drivers.Right, Delay: 4, Duration: 0.3})
			counters := play(t, s, 9).counters
			onset := counters[at(4)]
			if onset%at(12) != 0 || counters[at(0.2)] != onset-at(3.8) || counters[at(6.5)] != onset+at(2.5) || seen[onset] {
				t.Fatalf("played %d, %d and %d around an onset, after %v", counters[at(0.2)], onset, counters[at(6.5)], seen)
			}
			seen[onset] = true
		}
		s.Act(drivers.Action{Hand: drivers.Right, Delay: 4, Duration: 0.3})
		p := play(t, s, 9)
		if slices.ContainsFunc(p.counters, func(c int64) bool { return seen[c] }) || !slices.Contains(p.labels, drivers.NoMovementLeftLabel) {
			t.Errorf("with no movement left, it moved or did not say so: %v", p.labels)
		}
		s.NextVisitor()
	}
}

func TestPersonWithoutMovementsNeverMoves(t *testing.T) {
	s := open(t, 1, record(t, 0, 62, []drivers.Event{{Sample: 5, Label: "squeeze"}}))
	counters := visit(t, s, 8, rand.New(rand.NewPCG(4, 4))).counters
	joins := 0
	for i := 1; i < len(counters); i++ {
		if counters[i] != counters[i-1]+1 {
			joins++
		}
	}
	if joins > 1 || !strings.Contains(strings.Join(s.Warnings(), ""), "squeeze, so this person never moves") {
		t.Errorf("%d joins, and warnings %q", joins, s.Warnings())
	}
}

func TestDamageAndOtherIdlingAreNeverPlayed(t *testing.T) {
	gaps := []drivers.Event{{Sample: at(5), Duration: 9, Label: drivers.GapLabel}, {Sample: at(11), Duration: 9, Label: "BAD_blink"}}
	s := open(t, 1, record(t, 0, 84, append(alternating(10, testRate), gaps...)), record(t, 1, 60, nil))
	for _, counter := range visit(t, s, 60, rand.New(rand.NewPCG(5, 5))).counters {
		if counter >= takeApart || counter == at(5) || counter == at(11) {
			t.Fatalf("played sample %d", counter)
		}
	}
}

func TestSeedRepeatsTheSignal(t *testing.T) {
	path := cued(t, 0)
	first := play(t, open(t, 1, path), 20).eeg
	if !slices.Equal(first, play(t, open(t, 1, path), 20).eeg) || slices.Equal(first, play(t, open(t, 2, path), 20).eeg) {
		t.Error("the signal must depend on the seed, and on nothing else")
	}
}

func TestOpenNamesWhatIsWrong(t *testing.T) {
	good := cued(t, 0)
	other := write(t, drivers.Info{Rate: testRate, Channels: []drivers.Channel{{Name: "Cz", Unit: drivers.Microvolt}}}, []float64{1}, nil)
	for want, paths := range map[string][]string{
		"name one person's": {""},
		"named twice":       {good, good},
		"other channels":    {good, other},
		"too little rest":   {record(t, 0, 3, nil)},
		"no movement to":    {record(t, 0, 30, []drivers.Event{{Sample: at(29), Label: "move"}})},
	} {
		if _, err := Open(paths, recording.Options{}, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	s := open(t, 1, good)
	_ = s.Close()
	s.Act(drivers.Action{Hand: drivers.Both})
	if _, err := s.Read(t.Context()); !errors.Is(err, os.ErrClosed) {
		t.Errorf("reading after Close: %v", err)
	}
}
