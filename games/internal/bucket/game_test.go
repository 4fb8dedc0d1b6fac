package bucket

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/games/internal/input"
	"headstart/games/internal/puppet"
)

const (
	tick  = 1.0 / 32
	never = 1000.0
)

// table is a game between a person at the keys and a robot on a schedule.
type table struct {
	*Game
	puppet      *puppet.Brain
	opponent    *puppet.Robot
	results     []store.BucketResult
	marks, told []string
}

func newTable(settings protocol.Bucket, flipsAfter ...float64) *table {
	t := &table{puppet: puppet.New(), opponent: &puppet.Robot{After: flipsAfter}}
	t.puppet.Source = drivers.Live
	t.puppet.Marked = func(label string, _ int64) { t.marks = append(t.marks, strings.TrimPrefix(label, "bucket/")) }
	t.opponent.Told = func(what string) { t.told = append(t.told, what) }
	t.Game = New(t.puppet, t.opponent, settings, 1, func(r store.BucketResult) { t.results = append(t.results, r) })
	return t
}

func (t *table) step(in input.State) {
	t.puppet.Advance(tick)
	t.Update(tick, in)
}

func (t *table) pass(seconds float64) {
	for ; seconds > 0; seconds -= tick {
		t.step(input.State{})
	}
}

// reach waits for a phase, pressing only to get past the title.
func (t *table) reach(tb testing.TB, phase Phase) {
	tb.Helper()
	for i := 0; t.Phase != phase; i++ {
		t.step(input.State{Press: t.Phase == Title})
		if i > 100_000 {
			tb.Fatalf("stuck in phase %d before phase %d", t.Phase, phase)
		}
	}
}

func (t *table) pressAfter(tb testing.TB, seconds float64) {
	tb.Helper()
	t.reach(tb, Flow)
	t.pass(seconds - tick)
	t.step(input.State{Press: true})
}

func (t *table) runHeadless() {
	for !t.Over() {
		t.step(input.State{Headless: true})
	}
}

func TestAPerfectBlockScoresOneHundred(t *testing.T) {
	table := newTable(protocol.Bucket{Test: 7}, never)
	for range 7 {
		table.pressAfter(t, 60) // there is no overflow and no time-out
	}
	table.reach(t, Over)
	if table.Result.Score != 100 || table.Result.RobotScore != 0 || table.Result.ScientistRounds != 7 {
		t.Errorf("%+v", table.Result)
	}
}

func TestTheBucketFillsLinearlyToFourToSevenSeconds(t *testing.T) {
	const rounds = 100
	table := newTable(protocol.Bucket{Test: rounds}, never)
	var capacities []float64
	for range rounds {
		table.pressAfter(t, 2)
		capacities = append(capacities, 2/table.Flip.Fill)
		if math.Abs(table.Flip.Points-table.Flip.Fill*100/rounds) > 1e-9 {
			t.Fatalf("%+v", table.Flip)
		}
	}
	if low, high := slices.Min(capacities), slices.Max(capacities); low < 4 || low > 4.3 || high > 7 || high < 6.7 {
		t.Errorf("capacities from %v to %v s", low, high)
	}
}

func TestSplashesGoByThirds(t *testing.T) {
	for fill, want := range map[float64]int{0: 1, 0.33: 1, 0.34: 2, 0.66: 2, 0.67: 3, 1: 3} {
		if got := (Flip{Fill: fill}).Size(); got != want {
			t.Errorf("fill %v: size %d", fill, got)
		}
	}
}

func TestATieGoesToTheRobot(t *testing.T) {
	for press, byRobot := range map[float64]bool{2 - tick: false, 2: true} {
		table := newTable(protocol.Bucket{Test: 1}, 2)
		table.pressAfter(t, press)
		if table.Phase != Splash || table.Flip.ByRobot != byRobot {
			t.Errorf("a press after %v s: %+v", press, table.Flip)
		}
	}
}

func TestEveryPressFlipAndAnswerIsMarked(t *testing.T) {
	table := newTable(protocol.Bucket{Test: 2, Questions: true}, never, 1)
	table.reach(t, Baseline)
	table.step(input.State{Press: true})
	table.pressAfter(t, 3)
	table.pressAfter(t, 1.2)
	table.reach(t, Intent)
	score := table.Block().RobotSlime
	table.step(input.State{Yes: true})
	table.reach(t, Questions)
	for _, in := range []input.State{{Digit: 4}, {Digit: 5}, {No: true}, {Yes: true}, {Digit: 2}, {Digit: 5}} {
		table.step(in) // a digit beyond the options and a yes to a scale are no answers
	}
	table.reach(t, Over)
	want := []string{
		"block/test", "baseline", "press-early", "flow", "press", "baseline", "flow", "flip", "press-late", "intent/yes",
		"answer/fun/4", "answer/free/no", "answer/hard/2", "answer/accurate/5", "over",
	}
	if diff := cmp.Diff(want, table.marks); diff != "" {
		t.Error(diff)
	}
	block := table.Result.Blocks[0]
	if *block.Answers != (store.BucketAnswers{Fun: 4, HardToWin: 2, RobotAccurate: 5}) || block.Intended != 1 || table.Block().RobotSlime != score {
		t.Errorf("%+v %+v", block, block.Answers)
	}
}

func TestOneButtonOrArrowsCanAnswer(t *testing.T) {
	choice := Choice{Options: 5}
	if got := choice.take(input.State{Press: true}, 0.2); got != 0 {
		t.Errorf("a stray press answered %d", got)
	}
	choice.take(input.State{}, 3.5*scanSeconds)
	if got := choice.take(input.State{Press: true}, 3.5*scanSeconds); got != 3 {
		t.Errorf("the third light answered %d", got)
	}
	for range 4 {
		choice.take(input.State{Shift: 1}, 0)
	}
	choice.take(input.State{}, 1.5*scanSeconds)
	if got := choice.take(input.State{Press: true}, 0); got != 5 {
		t.Errorf("steering to the end answered %d", got)
	}
}

func TestTheRobotLearnsBetweenBlocksAndUsesEEGOnlyInTheLast(t *testing.T) {
	table := newTable(protocol.Bucket{Practice: 1, Training: 1, Validation: 1, Test: 1, Questions: true}, never, never, 1, never)
	table.puppet.Source = drivers.Simulated
	table.opponent.Verdict = robot.Result{ReadsBrain: true}
	table.runHeadless()
	want := []string{"pressed", "pressed", "learn", "flipped", "answered", "learn", "eeg round", "pressed", "conclude", "close"}
	if diff := cmp.Diff(want, table.told); diff != "" {
		t.Error(diff)
	}
	var asked []string
	for _, block := range table.Result.Blocks {
		if block.Answers != nil {
			asked = append(asked, block.Name)
		}
	}
	if !slices.Equal(asked, []string{Validation, Test}) || !table.Result.ReadsBrain || !table.Result.Finished {
		t.Errorf("questions after %v; %+v", asked, table.Result)
	}
}

func TestFittingNeverBlocksAWindow(t *testing.T) {
	table := newTable(protocol.Bucket{Training: 1, Test: 1}, never)
	table.opponent.Working = true // Wait would end it
	table.pressAfter(t, 2)
	table.pass(60)
	if table.Phase != Thinking {
		t.Fatalf("phase %d while the robot works", table.Phase)
	}
	table.opponent.Working = false
	table.pass(tick)
	if table.Block().Name != Test {
		t.Errorf("block %s after it", table.Block().Name)
	}
}

func TestAStallOrAPauseVoidsTheRound(t *testing.T) {
	for _, stalled := range []bool{true, false} {
		table := newTable(protocol.Bucket{Test: 1}, 3)
		table.reach(t, Flow)
		table.pass(2)
		table.puppet.Stalled = stalled
		for range 1000 {
			table.step(input.State{Paused: !stalled, Press: true})
		}
		table.puppet.Stalled = false
		table.pass(BaselineSeconds - 2*tick)
		if table.Phase != Baseline || table.Block().Played() != 0 || !slices.Equal(table.told, []string{"eeg round", "abandon"}) {
			t.Errorf("stalled %v: phase %d, the robot heard %v", stalled, table.Phase, table.told)
		}
	}
}

func TestWithNobodyThereAHeadlessGameEndsAndInventsNoAnswers(t *testing.T) {
	table := newTable(protocol.DefaultBucket(), 5)
	table.runHeadless()
	if slices.ContainsFunc(table.marks, func(m string) bool {
		return strings.HasPrefix(m, "intent") || strings.HasPrefix(m, "answer") || m == "press"
	}) {
		t.Errorf("marks %v", table.marks)
	}
	if r := table.Result; !r.Finished || r.Score != 0 || r.Blocks[3].Answers != nil {
		t.Errorf("%+v", r)
	}
	table = newTable(protocol.DefaultBucket(), 5)
	table.puppet.Stalled = true
	table.runHeadless()
	if table.Result.Finished {
		t.Error("a game without samples finished")
	}
}

func TestLeavingKeepsWhatWasPlayed(t *testing.T) {
	for rounds, finished := range map[int]bool{1: true, 2: false} {
		table := newTable(protocol.Bucket{Test: rounds, Questions: true}, never)
		table.pressAfter(t, 8)
		table.pass(3)
		table.Leave()
		table.Leave()
		if r := table.results; len(r) != 1 || r[0].Finished != finished || r[0].Score != 100/rounds || (r[0].Robot != nil) != finished {
			t.Errorf("%d rounds: %+v", rounds, r)
		}
	}
}

func TestAKeyTakesOverFromTheSimulatedVisitor(t *testing.T) {
	table := newTable(protocol.Bucket{Test: 1}, never)
	table.puppet.Source = drivers.Simulated
	table.reach(t, Flow)
	table.pass(12)
	if table.Phase != Flow {
		t.Fatal("the visitor pressed although someone had taken over")
	}
	table.step(input.State{Move: true})
	table.pass(buildUp - 0.1)
	before := table.Phase
	table.pass(0.2)
	if before != Flow || table.Phase != Splash {
		t.Errorf("phases %d and %d around the end of the build-up", before, table.Phase)
	}
}

func TestABoothMatchKeepsOneScoreInWholePoints(t *testing.T) {
	table := newTable(protocol.Bucket{Rules: protocol.BucketBooth, Practice: 1, Training: 2, Test: 2}, never, never, 0.2, never, 8)
	for _, seconds := range []float64{8, 8} {
		table.pressAfter(t, seconds)
	}
	table.reach(t, Intro)
	if score := table.Score(); score.Score != MostPoints || score.RobotScore != 1 || score.Played() != 2 || score.Rounds != 4 {
		t.Errorf("before the second part: %+v", score)
	}
	table.pressAfter(t, 8)
	table.reach(t, Over) // no question stands in the way
	if r := table.Result; r.Score != 2*MostPoints || r.RobotScore != 1+MostPoints || r.ScientistRounds != 2 || r.RobotRounds != 2 || !r.Booth {
		t.Errorf("%+v", r)
	}
}

func TestInABoothMatchTheRobotLearnsFromEachPress(t *testing.T) {
	table := newTable(protocol.Bucket{Rules: protocol.BucketBooth, Training: 2, Test: 3, Questions: true}, never, 1, 1, never, 1)
	table.puppet.Source = drivers.Simulated
	table.opponent.Verdict.Waves = &robot.Waves{Presses: 2}
	table.runHeadless()
	want := []string{
		"pressed", "learn", "flipped", "learn",
		"eeg round", "flipped", "eeg round", "pressed", "learn", "eeg round", "flipped", "learn", "conclude", "close",
	}
	if diff := cmp.Diff(want, table.told); diff != "" {
		t.Error(diff)
	}
	if blocks := table.Result.Blocks; table.Studied == nil || blocks[0].Answers != nil || blocks[1].Answers == nil {
		t.Errorf("studied %v in %+v", table.Studied, blocks)
	}
}
