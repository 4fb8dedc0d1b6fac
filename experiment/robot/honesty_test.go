package robot

import (
	"math"
	"math/rand/v2"
	"testing"

	"headstart/drivers"
	"headstart/model"
)

// oneElectrode is a booth's match on noise, plus whatever signal adds.
type oneElectrode struct {
	// signal takes the round, and the seconds since it began and until the planned press.
	signal func(round int, since, until float64) float64
	// plan takes the round and a standard normal number, and gives the seconds to the press.
	plan func(round int, luck float64) float64
}

const boothRounds, timerRounds = 40, 4

func silence(int, float64, float64) float64 { return 0 }

func speedingUp(round int, luck float64) float64 { return max(2, 5.5-float64(round)/20+luck) }

func (e oneElectrode) play(t *testing.T, seed uint64, learnEvery int) *Robot {
	t.Helper()
	const rate, step = 64, 4
	layout := model.Layout{Rate: rate, Channels: []model.Channel{{Name: "Cz", Role: model.EEG, Position: [3]float64{0, 0, 1}}}}
	r, err := New(Options{Layout: layout, Seed: seed, Booth: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	random, now, noise := rand.New(rand.NewPCG(seed, 1)), int64(0), 0.0
	for round := range boothRounds {
		start := now + 3*rate
		press := start + int64(e.plan(round, random.NormFloat64())*rate)
		feed := func() {
			block := drivers.Block{First: now, Samples: make([]float64, step)}
			for i := range block.Samples {
				noise = 0.95*noise + 0.3*random.NormFloat64()
				block.Samples[i] = noise + e.signal(round, float64(now-start)/rate, float64(press-now)/rate)
				now++
			}
			r.Feed([]drivers.Block{block})
		}
		mode := Timer
		if round >= timerRounds {
			mode = EEG
		}
		if round%learnEvery == timerRounds {
			r.Learn()
			r.Wait()
		}
		for now < start {
			feed()
		}
		r.StartRound(start, mode)
		for !r.Flips(now) && now < press {
			feed()
		}
		if r.Flips(now) {
			r.Flipped(now)
		} else {
			r.Pressed(now)
		}
	}
	return r
}

func TestOnlyEEGThatFollowsThePressCountsAsReading(t *testing.T) {
	for name, c := range honestyCases {
		reads := 0
		for seed := range uint64(c.games) {
			r := oneElectrode{c.signal, speedingUp}.play(t, seed, boothRounds/2)
			r.Conclude()
			r.Wait()
			if r.Result().ReadsBrain {
				reads++
			}
		}
		if reads < c.least || reads > c.most {
			t.Errorf("%s: read in %d of %d games, want %d to %d", name, reads, c.games, c.least, c.most)
		}
	}
}

var honestyCases = map[string]struct {
	signal             func(round int, since, until float64) float64
	games, least, most int
}{
	"noise": {silence, 40, 0, 4},
	// It tells rest from the time before a press very well, and says nothing that a clock doesn't.
	"a wave that follows the slime": {func(_ int, since, _ float64) float64 { return -0.5 * math.Pow(max(0, since), 2) }, 20, 0, 3},
	"such a wave that grows as the player speeds up": {func(round int, since, _ float64) float64 {
		return -float64(round) / boothRounds * max(0, since)
	}, 40, 0, 4},
	"a readiness potential": {func(_ int, _, until float64) float64 { return -4 * max(0, 1.5-until) }, 8, 8, 8},
	"an inverted one":       {func(_ int, _, until float64) float64 { return 4 * max(0, 1.5-until) }, 8, 7, 8},
}

func TestALineUpHoldsTheRoundsInWhichThePressWouldHaveCounted(t *testing.T) {
	for _, c := range []struct {
		round round
		want  bool
	}{
		{round{end: 4.01}, true},
		{round{end: 4, pressed: true, moved: 3.5}, true},
		{round{end: 4}, false},    // a tie is the robot's
		{round{end: 3.95}, false}, // the hand was moving, and the robot still came first
		{round{end: 3.95, pressed: true}, false},
	} {
		if got := c.round.openAt(4); got != c.want {
			t.Errorf("%+v: got %v", c.round, got)
		}
	}
}

func TestAMatchIsCloseWhateverThePlayersPace(t *testing.T) {
	for name, plan := range map[string]func(int, float64) float64{
		"brisk":       func(_ int, luck float64) float64 { return max(1, 3+0.5*luck) },
		"patient":     func(_ int, luck float64) float64 { return 9 + luck },
		"erratic":     func(_ int, luck float64) float64 { return 5 * math.Exp(0.5*luck) },
		"a metronome": func(int, float64) float64 { return 5 },
		"speeding up": speedingUp,
	} {
		for seed := range uint64(3) {
			won := len(oneElectrode{silence, plan}.play(t, seed, boothRounds/2).habit.presses)
			if won < 15 || won > 26 {
				t.Errorf("%s, seed %d: the player won %d of %d rounds", name, seed, won, boothRounds)
			}
		}
	}
}

func TestChanceOfLineUps(t *testing.T) {
	level := []float64{2, 1, 3, 2} // rounds over which these have no trend
	top, bottom := lineUp{[]float64{2, 0, 0, 1}, level}, lineUp{[]float64{-2, 0, 0, 1}, level}
	trend := lineUp{[]float64{2, 0, 1.5}, []float64{3, 1, 2}} // highest, but below its trend
	for _, c := range []struct {
		lineUps []lineUp
		want    float64
	}{
		{nil, 1}, {[]lineUp{top}, 1.0 / 4}, {[]lineUp{top, top}, 1.0 / 16}, {[]lineUp{bottom}, 1},
		{[]lineUp{top, bottom}, 13.0 / 16}, {[]lineUp{trend}, 1},
	} {
		if got := chanceOf(c.lineUps); math.Abs(got-c.want) > 0.01 {
			t.Errorf("%v: p = %v, want %v", c.lineUps, got, c.want)
		}
	}
}
