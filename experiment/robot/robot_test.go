package robot

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"headstart/assets"
	"headstart/drivers"
	"headstart/model"
	"headstart/model/onset"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestTimerAdaptsAfterSixPresses(t *testing.T) {
	six := []float64{5, 5.5, 6, 6, 6.5, 7}
	for name, c := range map[string]struct {
		habit           habit
		mean, deviation float64
	}{
		"five presses":   {habit{presses: six[:5], unwanted: []float64{1, 1}}, 8, 2},
		"six presses":    {habit{presses: six}, 5, 1.5},
		"a hasty player": {habit{presses: slices.Repeat([]float64{1}, 6)}, 3, 1.5},
		"a slow player":  {habit{presses: slices.Repeat([]float64{30}, 6)}, 15, 1.5},
		"saying no":      {habit{presses: slices.Repeat([]float64{4}, 6), unwanted: slices.Repeat([]float64{6}, 7)}, 7, 2.075},
	} {
		if got := c.habit.timer().normal; got.Mu != c.mean || math.Abs(got.Sigma-c.deviation) > 0.001 {
			t.Errorf("%s: Normal(%g, %g), want Normal(%g, %g)", name, got.Mu, got.Sigma, c.mean, c.deviation)
		}
	}
}

// The table of timings is worked out, not played; it must be what playing gives.
func TestTheWorkedOutTimingIsWhatTheRobotPlays(t *testing.T) {
	const press, rate, rounds = 6, 128, 4000
	r, err := New(Options{Layout: model.Layout{Rate: rate, Channels: []model.Channel{{Name: "Cz", Role: model.EEG}}}})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	random := rand.New(rand.NewPCG(1, 1))
	samples := make([]float64, 40*rate)
	for i := range samples {
		samples[i] = random.NormFloat64()
	}
	r.Feed([]drivers.Block{{Samples: samples}})
	for round := range int64(3) {
		r.StartRound(10*rate*round+3*rate, Timer)
		r.Pressed(10*rate*round + 9*rate)
	}
	r.habit.presses = slices.Repeat([]float64{press}, 6)
	r.Learn()
	r.Wait()
	h, played := r.history(), r.study.snapshot().policy
	for mode, evidence := range map[Mode]trace{Timer: nil, EEG: h.traces([]*reader{played.reader})[0]} {
		var got [3]float64 // flipped 2 s before, 1 s before, and by the press
		for range rounds {
			r.StartRound(3*rate, mode)
			for now := int64(0); now <= press*rate; now += rate / 16 {
				if early := press - now/rate; r.Flips(3*rate+now) && now%rate == 0 && early <= 2 {
					got[2-early] += 1.0 / rounds
				}
			}
		}
		want := played.timing(h.timer, []replay{{press: press, trace: evidence}})
		if math.Abs(got[0]-want.TooEarly) > 0.03 || math.Abs(got[2]-got[1]-want.OnTime) > 0.03 || math.Abs(1-got[2]-want.TooLate) > 0.03 {
			t.Errorf("%s: played %.3f, worked out %+v", mode, got, want)
		}
	}
}

func TestTheRobotReadsAStrongVisitor(t *testing.T) {
	r := newTable(t, "sim:strong", "", 2).playBlocks()
	if !r.ReadsBrain || r.Robot.OnTime <= r.Shifted.OnTime || r.Robot.OnTime <= r.Timer.OnTime {
		t.Errorf("%+v", r)
	}
	w := r.Waves
	press := slices.Index(w.Seconds, 0)
	strongest := slices.MinFunc(w.Map, func(a, b PowerChange) int { return int(a.Percent - b.Percent) })
	if w.ReadinessChannel != "Cz" || w.Readiness[press-2] > -10 || w.DesyncChannel != "C3" || w.Desync[press] > -15 ||
		!slices.Contains([]string{"C3", "CP1", "FC1", "FC5"}, strongest.Channel) || w.EMG[press+3] < 10*w.EMG[press-10] {
		t.Errorf("%+v", w)
	}
}

func TestTheRobotIsNoDullerThanTheTimerWithNothingToRead(t *testing.T) {
	r := newTable(t, "sim:none", "", 1).playBlocks()
	if r.ReadsBrain || r.Presses < leastTestedPresses || r.Shifted.TooLate > r.Timer.TooLate+0.05 || r.Shifted.OnTime < r.Timer.OnTime-0.03 {
		t.Errorf("%+v", r)
	}
}

func TestEveryDetectorPlaysLive(t *testing.T) {
	for _, method := range onset.Methods()[1:] {
		table := newTable(t, "sim:strong", string(method), 1)
		table.playRounds(4, Timer)
		table.robot.Learn()
		table.robot.Wait()
		table.robot.StartRound(table.now, EEG)
		table.robot.Flips(table.now)
		if suspicion := table.robot.Suspicion(); !(suspicion > 0 && suspicion <= 1) || table.robot.Busy() || table.robot.Progress() != 1 {
			t.Errorf("%s: suspicion %v at progress %v", method, suspicion, table.robot.Progress())
		}
	}
	if _, err := New(Options{Detector: "oracle"}); err == nil {
		t.Error("an unknown detector was accepted")
	}
}

func TestWithoutUsableEEGTheRobotIsTheTimerAndSaysSo(t *testing.T) {
	for name, value := range map[string]float64{"missing": math.NaN(), "flat": 0} {
		play := func(mode Mode) *table {
			table := newTable(t, "sim", "", 1)
			table.tamper = func(block drivers.Block) { copy(block.Samples, slices.Repeat([]float64{value}, len(block.Samples))) }
			table.pass(60)
			table.playRounds(7, Timer)
			table.robot.Learn()
			table.robot.Wait()
			table.playRounds(3, mode)
			table.robot.Conclude()
			table.robot.Wait()
			return table
		}
		eeg, timer := play(EEG), play(Timer)
		r := eeg.robot.Result()
		if _, err := json.Marshal(r); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if eeg.now != timer.now || r.ReadsBrain || r.Problem == "" || !strings.Contains(r.Sentence(assets.English.Printer()), "too few") {
			t.Errorf("%s: ended at %d, the timer at %d: %+v", name, eeg.now, timer.now, r)
		}
	}
}

func TestCloseEndsTheBackgroundWork(t *testing.T) {
	table := newTable(t, "sim", "gmm", 1)
	table.playRounds(8, Timer)
	table.robot.Learn()
	table.robot.Conclude()
	table.robot.Close()
	if table.robot.Busy() || table.robot.study.snapshot().policy.reader != nil {
		t.Error("the fit ran on")
	}
}

func TestTheRobotListensBeforeItHasSeenAPress(t *testing.T) {
	table := newTable(t, "sim", "", 1)
	for range timerRounds {
		table.robot.StartRound(table.now, Timer)
		table.pass(4)
		table.robot.Flipped(table.now)
	}
	table.robot.Learn()
	table.robot.Wait()
	table.robot.StartRound(table.now, EEG)
	if suspicion := table.robot.Suspicion(); suspicion <= 0 {
		t.Errorf("suspicion %v", suspicion)
	}
}
