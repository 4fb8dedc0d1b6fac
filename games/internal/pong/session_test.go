package pong

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/input"
	"headstart/games/internal/puppet"
	"headstart/model"
)

const tick = 1.0 / 32

// table is a session with a puppet for a player.
type table struct {
	*Session
	puppet  *puppet.Brain
	results []store.PongResult
	marks   []string
}

func newTable(settings protocol.Pong, seed uint64, classes ...string) *table {
	t := &table{puppet: puppet.New()}
	if classes != nil {
		t.puppet.Names = classes
	}
	t.puppet.Marked = func(label string, _ int64) { t.marks = append(t.marks, label) }
	t.Session = New(t.puppet, settings, seed, func(r store.PongResult) { t.results = append(t.results, r) })
	return t
}

func (t *table) step(seconds float64, in input.State) {
	t.puppet.Advance(seconds)
	t.Update(seconds, in)
}

func (t *table) pass(seconds float64, in input.State) {
	for ; seconds > 0; seconds -= tick {
		t.step(tick, in)
	}
}

// start plays up to the first serve that counts.
func (t *table) start() *table {
	for t.Phase != Playing {
		t.step(tick, input.State{Headless: true})
	}
	return t
}

func (t *table) finish() store.PongResult {
	for !t.Over() {
		t.step(tick, input.State{Headless: true})
	}
	return t.Result
}

func returnedShare(settings protocol.Pong, deaf bool, classes ...string) float64 {
	var returns, balls int
	for seed := range uint64(3) {
		t := newTable(settings, seed, classes...)
		t.puppet.Deaf = deaf
		result := t.finish()
		returns, balls = returns+result.Returns, balls+result.Returns+result.Misses
	}
	return float64(returns) / float64(balls)
}

func TestControlDecidesTheGame(t *testing.T) {
	cued := protocol.DefaultPong()
	cued.Mode = protocol.PongCued
	cuedMatch := protocol.DefaultPongMatch()
	cuedMatch.Mode = protocol.PongCued
	paused := cued
	paused.PauseDuringCues, paused.TimeLimit = true, 900
	for name, c := range map[string]struct {
		settings protocol.Pong
		classes  []string
	}{
		"match":           {protocol.DefaultPongMatch(), nil},
		"steered match":   {protocol.DefaultPongMatch(), []string{"left", "right"}},
		"cued match":      {cuedMatch, nil},
		"switch":          {protocol.DefaultPong(), nil},
		"steered":         {protocol.DefaultPong(), []string{"left", "right"}},
		"cued":            {cued, nil},
		"cued and paused": {paused, nil},
		"cued, steered":   {cued, []string{"left", "right"}},
	} {
		obeyed, deaf := returnedShare(c.settings, false, c.classes...), returnedShare(c.settings, true, c.classes...)
		if obeyed < 0.8 || deaf > 0.5 {
			t.Errorf("%s: returned %.2f with a perfect decoder and %.2f with none", name, obeyed, deaf)
		}
	}
}

func TestFlightsStayInCourtAndLandAnywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var fifths [5]int
	for range 2000 {
		flight := offTheWall(0.9, random)
		if along, across := flight.At(2 * Length * random.Float64()); along < 0 || along > Length || across < 0 || across > 1 {
			t.Fatalf("%+v leaves the court at %v, %v", flight, along, across)
		}
		fifths[int(5*flight.Landing())]++
	}
	if slices.Min(fifths[:]) < 300 {
		t.Errorf("landings by fifth of the court: %v", fifths)
	}
}

func TestNothingIsServedUntilThePlayerIsReady(t *testing.T) {
	table := newTable(protocol.DefaultPongMatch(), 1)
	table.pass(300, input.State{})
	if table.Phase != Title {
		t.Fatalf("phase %v without a key", table.Phase)
	}
	table.step(tick, input.State{Press: true})
	if table.Phase != Practice {
		t.Errorf("phase %v after a key", table.Phase)
	}
}

func TestThePracticeBallCostsNothing(t *testing.T) {
	table := newTable(protocol.DefaultPongMatch(), 1)
	table.puppet.Deaf = true
	var missed bool
	for table.Phase != Playing {
		table.step(tick, input.State{Headless: true})
		missed = missed || slices.Contains(table.Events, Lost)
	}
	if !missed || table.Result.Balls() != 0 || table.Result.Seconds != 0 || slices.Contains(table.marks, "pong/miss") {
		t.Errorf("missed in practice: %t; then %+v, with marks %v", missed, table.Result, table.marks)
	}
}

func TestTheTitleWaitsForTheDecoderToSettle(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1)
	table.puppet.Hold = model.Settling
	table.pass(15, input.State{Press: true})
	if table.Phase != Title {
		t.Fatalf("phase %v while settling", table.Phase)
	}
	table.puppet.Hold = ""
	table.pass(tick, input.State{})
	if table.Phase != Countdown {
		t.Errorf("phase %v after settling", table.Phase)
	}
}

func TestPausesAndStallsFreezeEverything(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1).start()
	table.pass(1, input.State{})
	ball, paddle, result := table.Ball, table.Paddle, table.Result
	table.puppet.Act(drivers.Action{Hand: drivers.Both}) // its trigger falls in the pause
	table.pass(5, input.State{Paused: true})
	table.puppet.Stalled = true
	table.pass(60, input.State{})
	if table.Ball != ball || table.Paddle != paddle || table.Result != result {
		t.Errorf("the game went on: %+v %+v %+v", table.Ball, table.Paddle, table.Result)
	}
	table.puppet.Stalled = false
	table.step(tick, input.State{})
	if table.Ball == ball || table.Paddle.Heading != paddle.Heading {
		t.Errorf("on resuming: %+v %+v", table.Ball, table.Paddle)
	}
}

func TestAHeadlessGameGivesUpOnADeadSource(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1)
	table.puppet.Stalled = true
	if result := table.finish(); result.Finished || len(table.results) != 1 {
		t.Errorf("reported %+v", table.results)
	}
}

func TestHoldsNeverSteer(t *testing.T) {
	for _, mode := range []protocol.PongMode{protocol.PongContinuous, protocol.PongCued} {
		for _, classes := range [][]string{{"rest", "move"}, {"left", "right"}} {
			settings := protocol.DefaultPong()
			settings.Mode = mode
			table := newTable(settings, 1, classes...)
			table.puppet.Hold = model.Muscle
			if result := table.finish(); result.Turns != 0 {
				t.Errorf("%s %v: %d turns", mode, classes, result.Turns)
			}
		}
	}
}

func TestKeysMoveOnlyASimulatedVisitor(t *testing.T) {
	for origin, want := range map[drivers.Origin]int{drivers.Simulated: 1, drivers.Live: 0, drivers.Replayed: 0} {
		table := newTable(protocol.DefaultPong(), 1)
		table.puppet.Source = origin
		table.start()
		table.pass(1, input.State{Move: true})
		early := table.Result.Turns // the key reaches the paddle only through the decoder's delay
		table.pass(1, input.State{Move: true})
		if early != 0 || table.Result.Turns != want {
			t.Errorf("%s: %d turns after one second, %d after two", origin, early, table.Result.Turns)
		}
	}
}

func TestEachHandSteersItsOwnWayWhateverTheOrderOfClasses(t *testing.T) {
	// The puppet reports the right hand as its second class.
	for _, c := range []struct {
		classes []string
		want    float64
	}{{[]string{"left", "right"}, 1}, {[]string{"right", "left"}, -1}} {
		table := newTable(protocol.DefaultPong(), 1, c.classes...).start()
		table.pass(2, input.State{Right: true})
		if (table.Paddle.At-0.5)*c.want <= 0 {
			t.Errorf("%v: the paddle went to %v", c.classes, table.Paddle.At)
		}
	}
}

func TestALastingLeanStopsSteering(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1, "left", "right")
	table.puppet.Deaf = true // it always says left
	table.pass(3, input.State{})
	early := table.Signal.push()
	table.pass(90, input.State{})
	if early != -1 || table.Signal.push() != 0 {
		t.Errorf("the push went from %v to %v", early, table.Signal.push())
	}
}

func TestAReplayShowsItsOwnCues(t *testing.T) {
	var recorded Recorded
	for _, c := range []struct {
		now   int64
		event drivers.Event
		want  drivers.Hand
	}{
		{0, drivers.Event{Label: "T0", Duration: 400}, drivers.Neither},
		{400, drivers.Event{Label: "T2", Sample: 400, Duration: 400}, drivers.Right},
		{500, drivers.Event{Label: "noise", Sample: 500}, drivers.Right},
		{600, drivers.Event{Label: drivers.JumpLabel, Sample: 600}, ""},
		{700, drivers.Event{Label: "769", Sample: 700}, drivers.Left},
		{1200, drivers.Event{}, ""},
	} {
		recorded.follow([]drivers.Block{{Events: []drivers.Event{c.event}}}, experiment.Reading{Now: c.now, Rate: 100})
		if recorded.Hand != c.want {
			t.Errorf("at %d, after %q: %q", c.now, c.event.Label, recorded.Hand)
		}
	}
}

func TestSensitivityKeysReachTheDecoder(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1)
	table.step(tick, input.State{Tune: -1})
	if table.puppet.Sensitivity != 0.4 {
		t.Errorf("one step down gives %v", table.puppet.Sensitivity)
	}
	table.pass(1, input.State{Tune: 1})
	if table.puppet.Sensitivity != 1 {
		t.Errorf("many steps up give %v", table.puppet.Sensitivity)
	}
}

func TestCuedGameKeepsItsCycle(t *testing.T) {
	settings := protocol.DefaultPong()
	settings.Mode, settings.Trials, settings.PauseDuringCues, settings.Rest = protocol.PongCued, 3, true, 2
	table := newTable(settings, 1)
	result := table.finish()
	// The lead-in takes the place of the first rest.
	if want := 3.0 + 3*(3+3+1) + 2*2; math.Abs(result.Seconds-want) > 0.1 {
		t.Errorf("lasted %v s, not %v", result.Seconds, want)
	}
	if want := settings.BallSpeed * (3 + 3*1 + 2*2); math.Abs(table.Ball.Flown+2*Length*float64(result.Returns)-want) > 0.05 {
		t.Errorf("the ball flew %v, not %v", table.Ball.Flown, want)
	}
}

func TestPaceFollowsThePlayer(t *testing.T) {
	pace := func(adapt, deaf bool) float64 {
		settings := protocol.DefaultPong()
		settings.AdaptPace = adapt
		table := newTable(settings, 1)
		table.puppet.Deaf = deaf
		table.finish()
		return table.Pace
	}
	if good, poor, fixed := pace(true, false), pace(true, true), pace(false, false); good <= 1 || poor >= 1 || fixed != 1 {
		t.Errorf("pace %v for a good player, %v for a poor one, %v when fixed", good, poor, fixed)
	}
}

func TestTheGameRushesOnlyWhileNoTurnIsDue(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1).start()
	var fastest, atTurns float64
	for !table.Over() {
		table.step(tick, input.State{})
		fastest = max(fastest, table.Rush)
		if table.coach.calling > 1 {
			atTurns = max(atTurns, table.Rush)
		}
	}
	if fastest < 3 || atTurns < 1 || atTurns > 1.05 {
		t.Errorf("rush up to %v, and %v while a turn is called for", fastest, atTurns)
	}
}

func TestEachGameIsReportedOnce(t *testing.T) {
	table := newTable(protocol.DefaultPong(), 1)
	table.finish()
	table.pass(2, input.State{})
	table.step(tick, input.State{Press: true})
	for table.Result.Balls() == 0 {
		table.step(tick, input.State{})
	}
	table.Leave()
	table.Leave()
	if r := table.results; len(r) != 2 || !r[0].Finished || r[0].Balls() < 5 || r[1].Finished || r[1].Balls() != 1 {
		t.Errorf("reported %+v", r)
	}
}

func TestLeavingRecordsNoEmptyGame(t *testing.T) {
	for _, phase := range []Phase{Title, Practice, Countdown, Playing} {
		table := newTable(protocol.DefaultPongMatch(), 1)
		for table.Phase != phase {
			table.step(tick, input.State{Headless: true})
		}
		table.Leave()
		if len(table.results) != 0 {
			t.Errorf("leaving in phase %v reported %+v", phase, table.results)
		}
	}
}

func TestEnterOnTheScoreGoesOn(t *testing.T) {
	table := newTable(protocol.DefaultPongMatch(), 1)
	table.finish()
	table.pass(2, input.State{})
	table.step(tick, input.State{Press: true, Enter: true})
	table.Leave()
	if !table.Done || len(table.results) != 1 {
		t.Errorf("done: %t, with %+v", table.Done, table.results)
	}
}

func TestLeavingBeforeLuckShowsStillReportsIt(t *testing.T) {
	table := newTable(protocol.DefaultPongMatch(), 1).start()
	for !table.Over() {
		table.step(tick, input.State{})
	}
	table.Leave()
	if len(table.results) != 1 || !table.results[0].Finished || !table.results[0].ReadsBrain {
		t.Errorf("reported %+v", table.results)
	}
}

func TestTheBallKeepsTimeAtAnyFrameRate(t *testing.T) {
	for _, frame := range []float64{1.0 / 144, 1.0 / 20, 0.5} {
		settings := protocol.DefaultPong()
		settings.AdaptPace = false
		table := newTable(settings, 1).start()
		for table.Result.Balls() == 0 {
			table.step(frame, input.State{})
		}
		if want := 2 * Length / table.Settings.BallSpeed; math.Abs(table.Result.Seconds-want) > frame+1e-6 {
			t.Errorf("frames of %v s: the ball landed after %v s, not %v", frame, table.Result.Seconds, want)
		}
	}
}

func TestAnyValidGameEndsWithinItsLimits(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == seed.DefValue {
		_ = seed.Value.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		s := protocol.DefaultPong()
		s.Opponent = rapid.SampledFrom([]protocol.PongOpponent{protocol.PongWall, protocol.PongRobot}).Draw(t, "opponent")
		s.Practice = rapid.Bool().Draw(t, "practice")
		s.Mode = rapid.SampledFrom([]protocol.PongMode{protocol.PongContinuous, protocol.PongCued}).Draw(t, "mode")
		s.TimeLimit, s.Lives = rapid.Float64Range(1, 30).Draw(t, "limit"), rapid.IntRange(1, 3).Draw(t, "lives")
		s.BallSpeed, s.PaddleSpeed = rapid.Float64Range(0.01, 5).Draw(t, "ball"), rapid.Float64Range(0.01, 5).Draw(t, "paddle")
		s.PaddleSize, s.Prepare = rapid.Float64Range(0.05, 0.8).Draw(t, "size"), rapid.Float64Range(0, 2).Draw(t, "prepare")
		s.PauseDuringCues = rapid.Bool().Draw(t, "pause")
		if err := s.Validate(); err != nil {
			t.Fatal(err)
		}
		table := newTable(s, rapid.Uint64().Draw(t, "seed"))
		r := table.finish()
		overtime := 0.05
		if s.Opponent == protocol.PongRobot { // a match plays out its last ball
			overtime = extraTime*s.TimeLimit + Length/(s.BallSpeed*cuedPace)*4 + tapSeconds*4
		}
		inCourt := table.Paddle.At >= s.PaddleSize/2 && table.Paddle.At <= 1-s.PaddleSize/2
		if !r.Finished || r.Seconds > s.TimeLimit+overtime || r.Misses > s.Lives || !inCourt {
			t.Fatalf("%+v, paddle %+v", r, table.Paddle)
		}
	})
}
