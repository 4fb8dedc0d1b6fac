package robot

import (
	"math"
	"math/rand/v2"
	"testing"

	"headstart/drivers"
	"headstart/model"
)

// playOneElectrode plays a booth game on noise plus whatever signal adds, given the seconds
// since the round began and until the planned press.
func playOneElectrode(t *testing.T, seed uint64, signal func(since, until float64) float64) *Robot {
	t.Helper()
	const rate, step = 64, 8
	r, err := New(Options{Layout: model.Layout{Rate: rate, Channels: []model.Channel{{Name: "Cz", Role: model.EEG, Position: [3]float64{0, 0, 1}}}}, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	random, now, noise := rand.New(rand.NewPCG(seed, 1)), int64(0), 0.0
	feed := func(start, press int64) {
		block := drivers.Block{First: now, Samples: make([]float64, step)}
		for i := range block.Samples {
			noise = 0.95*noise + 0.3*random.NormFloat64()
			block.Samples[i] = noise + signal(float64(now-start)/rate, float64(press-now)/rate)
			now++
		}
		r.Feed([]drivers.Block{block})
	}
	for round := range 42 {
		mode := Timer
		if round == 28 {
			r.Learn()
			r.Wait()
		}
		if round >= 28 {
			mode = EEG
		}
		start := now + 3*rate
		press := start + int64(max(2, 5.5-float64(round)/20+random.NormFloat64())*rate) // the player speeds up
		for now < start {
			feed(start, press)
		}
		for r.StartRound(start, mode); now < press && !r.Flips(now); {
			feed(start, press)
		}
		if now >= press {
			r.Pressed(press)
		} else {
			r.Flipped(now)
			r.Answered(press-now < rate)
		}
	}
	r.Conclude()
	r.Wait()
	return r
}

func TestOnlyEEGThatFollowsThePressCountsAsReading(t *testing.T) {
	const games = 40
	for name, c := range map[string]struct {
		signal      func(since, until float64) float64
		least, most int
	}{
		"noise": {func(_, _ float64) float64 { return 0 }, 0, 5},
		// It tells rest from the time before a press very well, and says nothing that a clock doesn't.
		"a wave that follows the slime": {func(since, _ float64) float64 { return -0.5 * math.Pow(max(0, since), 2) }, 0, 5},
		"a readiness potential":         {func(_, until float64) float64 { return -4 * max(0, 1.5-until) }, 36, games},
	} {
		reads := 0
		for seed := range uint64(games) {
			if playOneElectrode(t, seed, c.signal).Result().ReadsBrain {
				reads++
			}
		}
		if reads < c.least || reads > c.most {
			t.Errorf("%s: read in %d of %d games, want %d to %d", name, reads, games, c.least, c.most)
		}
	}
}

func TestRoundsThatTheEEGCouldEndHaveNoSay(t *testing.T) {
	r := playOneElectrode(t, 1, func(_, _ float64) float64 { return 0 })
	h, before := r.history(), r.Result()
	changed := 0
	for i := range h.rounds {
		if round := &h.rounds[i]; !round.fair {
			round.pressed, round.end, round.moved = !round.pressed, round.start+6, round.start+6
			changed++
		}
	}
	r.study.conclude(h, nil)
	r.Wait()
	if after := r.Result(); changed < 5 || after.P != before.P || after.Presses != before.Presses {
		t.Errorf("changing how %d such rounds ended moved p from %v to %v", changed, before.P, after.P)
	}
}

func TestChanceOfLineUps(t *testing.T) {
	top, bottom := lineUp{press: 2, others: []float64{0, 1, -1}}, lineUp{press: -2, others: []float64{0}}
	for _, c := range []struct {
		lineUps []lineUp
		want    float64
	}{{nil, 1}, {[]lineUp{top}, 1.0 / 4}, {[]lineUp{top, top}, 1.0 / 16}, {[]lineUp{bottom}, 1}, {[]lineUp{top, bottom}, 4.0 / 8}} {
		if got := chanceOf(c.lineUps); math.Abs(got-c.want) > 0.01 {
			t.Errorf("%v: p = %v, want %v", c.lineUps, got, c.want)
		}
	}
}
