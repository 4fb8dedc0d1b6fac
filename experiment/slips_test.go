package experiment

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// Trials of a second keep thousands of inputs quick.
const briskTrials = `
[train]
lead_in = 0.2
rest = 0.1
prepare = 0.1
move = 1.0
sets = %d
[test]
lead_in = 0.2
rest = 0.1
prepare = 0.1
move = 1.0
feedback = 0.0
sets = 2
[calibrate]
window = [0.0, 1.0]
`

var briskProtocols = []string{
	"style = 'robot'" + fmt.Sprintf(briskTrials, 2),
	fmt.Sprintf(briskTrials, 2) + "decoder = 'welch-lda'",
	"task = 'side'" + fmt.Sprintf(briskTrials, 3) + "decoder = 'welch-lda'",
	fmt.Sprintf(briskTrials, 0),
	"game = 'bucket'" + fmt.Sprintf(briskTrials, 2),
}

// booth is a visit in the hands of someone who presses anything.
type booth struct {
	t       *testing.T
	v       *Visit
	random  *rand.Rand
	ratings []capcheck.Rating
	games   int
	history []string
	reached map[string]int
}

// slip is one input. One that replaces is a deliberate choice of another model, and may take the old one's figures with it.
type slip struct {
	name     string
	weight   int
	replaces bool
	do       func(*booth) error
}

func always(move func(*Visit)) func(*booth) error {
	return func(b *booth) error {
		move(b.v)
		return nil
	}
}

var slips = []slip{
	{"wait", 14, false, func(b *booth) error { return b.v.station.wait(b.t.Context(), 3*b.random.Float64()) }},
	{"enter", 3, false, (*booth).enter},
	{"accept the cap", 3, false, (*booth).acceptCap},
	{"train", 3, false, func(b *booth) error { return b.v.Train() }},
	{"calibrate", 3, true, func(b *booth) error { return b.v.Calibrate(b.t.Context(), nil) }},
	{"cancel calibrating", 1, true, (*booth).cancelCalibration},
	{"test", 3, false, func(b *booth) error { return b.v.Test(Cued) }},
	{"test freely", 1, false, func(b *booth) error { return b.v.Test(Free) }},
	{"play", 1, false, (*booth).play},
	{"play untrained", 1, false, func(b *booth) error { return b.v.UsePooled() }},
	{"pause", 1, false, always((*Visit).Pause)},
	{"continue", 2, false, always((*Visit).Continue)},
	{"stop", 1, false, always((*Visit).Stop)},
	{"start afresh", 1, true, always((*Visit).ForgetTrials)},
	{"another protocol", 1, false, (*booth).changeProtocol},
	{"signal outage", 1, false, (*booth).loseSignal},
	{"disk outage", 1, false, (*booth).loseDisk},
	{"resume", 1, false, func(b *booth) error { return b.resume(b.v.Suspend()) }},
	{"finish and reopen", 1, false, (*booth).reopen},
}

func pick[T any](b *booth, from []T) T { return from[b.random.IntN(len(from))] }

func (b *booth) enter() error {
	step := pick(b, []store.Step{store.FitCap, store.Train, store.Calibrate, store.Test, store.Play, store.Results})
	offered := slices.Contains(b.v.Snapshot().Steps, step)
	b.v.Enter(step)
	if offered && b.v.Snapshot().Record.Step != step {
		return fmt.Errorf("%s was offered and then refused", step)
	}
	return nil
}

// acceptCap sometimes leaves out an electrode that an earlier model read.
func (b *booth) acceptCap() error {
	ratings := slices.Clone(b.ratings)
	if b.random.IntN(3) == 0 {
		ratings[b.random.IntN(len(ratings))].Status = capcheck.Bad
	}
	return b.v.AcceptCap(ratings)
}

func (b *booth) cancelCalibration() error {
	ctx, cancel := context.WithCancel(b.t.Context())
	defer cancel()
	return b.v.Calibrate(ctx, func(int, int) { cancel() })
}

func (b *booth) play() error {
	game := pick(b, []protocol.Game{protocol.PlayPong, protocol.PlayBucket})
	_, _, stop, err := b.v.Listen(game)
	if err != nil {
		return err
	}
	stop()
	b.games++
	if game == protocol.PlayPong {
		b.v.AddPong(store.PongResult{Score: b.games, Finished: true})
	} else {
		b.v.AddBucket(store.BucketResult{Score: b.games, Finished: true})
	}
	return nil
}

func (b *booth) changeProtocol() error {
	b.v.SetProtocol(must(protocol.Parse(pick(b, briskProtocols)))(b.t))
	return nil
}

func (b *booth) loseSignal() error {
	signal := &b.v.station.signal
	signal.stalled, signal.spoiled = true, signal.received
	b.v.tick()
	return nil
}

// loseDisk has the disk refuse the visit's results during one move.
func (b *booth) loseDisk() error {
	dir := filepath.Dir(b.v.store.RecordPath(b.v.state.ID))
	check(b.t, os.Rename(dir, dir+".away"))
	err := b.play()
	if err == nil && b.v.Snapshot().Problem == nil {
		b.t.Error("the failing disk was not announced")
	}
	check(b.t, os.Rename(dir+".away", dir))
	b.v.Continue()
	return err
}

func (b *booth) reopen() error {
	_, err := b.v.Finish()
	b.checkConsent()
	return b.resume(err)
}

func (b *booth) resume(leaving error) error {
	check(b.t, leaving)
	old := b.v
	record := must(old.store.Load(old.state.ID))(b.t)
	record.Ended = time.Time{}
	b.v = must(old.station.Resume(old.store, record))(b.t)
	old.ForgetTrials() // a screen that is still open
	return nil
}

// refusal matches the errors that tell an operator what to do instead.
var refusal = regexp.MustCompile(`needs more training|calibrate first|train again|context canceled`)

func (b *booth) press(s slip) {
	before := b.v.Snapshot().Record
	b.history = append(b.history, s.name)
	if err := s.do(b); err != nil && !refusal.MatchString(err.Error()) {
		b.fail("got the error %q", err)
	}
	snap := b.v.Snapshot()
	if snap.Fault != nil || snap.Problem != nil || !slices.Contains(snap.Steps, store.Results) {
		b.fail("the fault is %v, the problem %v, and the steps are %v", snap.Fault, snap.Problem, snap.Steps)
	}
	stored := must(b.v.store.Load(snap.Record.ID))(b.t)
	for _, after := range []store.Record{snap.Record, stored} {
		b.checkResults(before, after, s.replaces)
	}
	b.checkConsent()
	b.reached[string(snap.Cue.Phase)]++
	if before.Test != nil && !s.replaces {
		b.reached["a test to lose"]++
	}
}

func (b *booth) checkResults(before, after store.Record, replaces bool) {
	if games := len(after.Pong) + len(after.Bucket); games != b.games {
		b.fail("%d of %d games are left", games, b.games)
	}
	if replaces {
		return
	}
	const wholeTest = 4
	if before.Test != nil && (after.Test == nil || after.Test.Trials < min(before.Test.Trials, wholeTest)) {
		b.fail("the test %+v became %+v", before.Test, after.Test)
	}
	if diff := cmp.Diff(before.WithoutEEG().Calibration, after.WithoutEEG().Calibration); diff != "" {
		b.fail("the calibration changed: %s", diff)
	}
}

var moreThanScores = regexp.MustCompile(`\.eeg|\.vhdr|model\.json|spectra|C3|amplitude|confusion|curve|kappa|stages`)

func (b *booth) checkConsent() {
	if b.v.state.Consent.Stored {
		return
	}
	check(b.t, filepath.WalkDir(b.v.store.Dir(), func(path string, _ fs.DirEntry, err error) error {
		content, _ := os.ReadFile(path) // a folder has none
		if leak := moreThanScores.FindString(filepath.Base(path) + string(content)); leak != "" {
			b.fail("%s holds %q", path, leak)
		}
		return err
	}))
}

// goOn does the obvious from wherever the visit is, which must lead to the game and to its end.
func (b *booth) goOn() {
	b.history = append(b.history, "go on")
	v, ctx := b.v, b.t.Context()
	err := v.AcceptCap(b.ratings)
	game := v.Snapshot().Protocol.Game
	if game == protocol.PlayPong && err == nil {
		err = v.await(ctx, v.Train())
		if err == nil {
			err = v.Calibrate(ctx, nil)
		}
		if errors.Is(err, ErrFewTrials) {
			err = errors.Join(v.await(ctx, v.Train()), v.Calibrate(ctx, nil))
		}
	}
	_, _, stop, refused := v.Listen(game)
	if err := errors.Join(err, refused); err != nil {
		b.fail("there is no way on: %v", err)
	}
	stop()
}

func (b *booth) fail(format string, args ...any) {
	b.t.Helper()
	b.t.Fatalf("%s\nafter: %s", fmt.Sprintf(format, args...), strings.Join(b.history, ", "))
}

func newBooth(t *testing.T, seed uint64) *booth {
	s := openStation(t, "sim:strong", seed)
	b := &booth{t: t, random: rand.New(rand.NewPCG(seed, 1)), ratings: must(s.FitUnattended(t.Context()))(t), reached: map[string]int{}}
	for i, rating := range b.ratings {
		if !strings.HasPrefix(rating.Name, "C") { // few electrodes make quick fits
			b.ratings[i].Status = capcheck.Bad
		}
	}
	guest := Guest{Consent: store.Consent{Stored: seed%2 == 0}, Protocol: must(protocol.Parse(pick(b, briskProtocols)))(t)}
	b.v = must(s.Begin(openStore(t), guest))(t)
	t.Cleanup(func() { _ = b.v.Suspend() })
	return b
}

// pressAtRandom presses a fifth of the inputs twice, and now and then checks that there is a way on.
func (b *booth) pressAtRandom(inputs int) {
	var weighted []slip
	for _, s := range slips {
		weighted = append(weighted, slices.Repeat([]slip{s}, s.weight)...)
	}
	for len(b.history) < inputs {
		s := pick(b, weighted)
		b.press(s)
		if b.random.IntN(5) == 0 {
			b.press(s)
		}
		if b.random.IntN(50) == 0 {
			b.goOn()
		}
	}
	b.goOn()
	must(b.v.Finish())(b.t)
	b.checkConsent()
}

func TestNoRunOfSlipsSpoilsAVisit(t *testing.T) {
	const visits, inputs = 16, 150
	var mu sync.Mutex
	reached := map[string]int{}
	var running sync.WaitGroup
	for seed := range uint64(visits) {
		// The visits mostly wait for the disk, so they all run at once.
		running.Go(func() {
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
				b := newBooth(t, seed)
				b.pressAtRandom(inputs)
				mu.Lock()
				defer mu.Unlock()
				for place, count := range b.reached {
					reached[place] += count
				}
			})
		})
	}
	running.Wait()
	for _, place := range []string{string(Move), string(Paused), string(Interrupted), string(Done), "a test to lose"} {
		if reached[place] < 10 && !t.Failed() {
			t.Errorf("only %d inputs met %s", reached[place], place)
		}
	}
}
