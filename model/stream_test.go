package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"headstart/model/internal/cued"
	"headstart/model/internal/fixture"
)

func streamModels(t *testing.T, layout Layout) map[string]*Model {
	rec := person(layout, 1, 24, 0.6)
	return map[string]*Model{
		"default":   calibrated(t, rec, Options{}),
		"filtered":  calibrated(t, rec, Options{Filter: [2]float64{2, 60}, Notch: 50}),
		"welch-lda": calibrated(t, rec, Options{Decoder: "welch-lda"}),
		"builtin":   builtin(t, "move"),
	}
}

func missing(float64, float64) float64 { return math.NaN() }

func TestDecisionsDependOnNeitherBlockSizesNorLaterSamples(t *testing.T) {
	layout := testLayout(500, "Fp1 C3 Cz C4 Pz")
	rec := person(layout, 2, 4, 0.6).change("", 9, 9.3, missing).change("Pz", 14, 99, missing)
	altered := rec.change("", 18, 99, func(v, _ float64) float64 { return -3 * v })
	for name, m := range streamModels(t, layout) {
		want := decisionsOf(t, m, rec)
		random, stream := rand.New(rand.NewPCG(3, 3)), streamOf(t, m, layout)
		var got []Decision
		for rest := rec.samples; len(rest) > 0; {
			n := min(len(rest), 5*random.IntN(1<<random.IntN(9)+1))
			got, rest = stream.Push(got, rest[:n]), rest[n:]
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: decisions depend on the block sizes", name)
		}
		before := slices.IndexFunc(want, func(d Decision) bool { return d.Sample > 18*500 })
		if got := decisionsOf(t, m, altered); !slices.Equal(got[:before], want[:before]) || slices.Equal(got, want) {
			t.Errorf("%s: a change at 18 s must alter later decisions, and only those", name)
		}
		if len(want) < 8*26 {
			t.Errorf("%s: %d decisions in 26 s, want 8 a second", name, len(want))
		}
	}
}

func TestCalibrationSeesWhatTheStreamSees(t *testing.T) {
	rec := person(tenChannels, 1, 24, 0.3)
	// The default decoder's boundary follows the rest, but not between left and right.
	for decoder, classes := range map[string][]Class{DefaultDecoder: sideClasses, "welch-lda": moveClasses} {
		opts := Options{Decoder: decoder, Classes: classes}
		m := calibrated(t, rec, opts)
		cut, err := CutTrials(t.Context(), []Recording{rec}, opts, nil)
		if err != nil {
			t.Fatal(err)
		}
		predict, _ := m.fitted.Engine.(*cued.Decoder).Predictor(&m.fitted.Header)
		decisions, p := decisionsOf(t, m, rec), make([]float64, 2)
		for _, trial := range cut.training.Trials {
			predict(p, trial.Epoch)
			live := answerAt(decisions, float64(trial.Sample)/128+2.5, 128)
			fixture.Near(t, decoder, live.P[:2], p, 0)
		}
	}
}

func TestAMismatchIsRefusedByName(t *testing.T) {
	m := calibrated(t, person(testLayout(128, "C3 Cz C4 Pz"), 1, 12, 0.6), Options{})
	_, err := m.NewStream(testLayout(128, "C3 Cz P3 Pz"))
	wantError(t, err, "named C4", "calibrate again")
	_, err = m.NewStream(testLayout(250, "C3 Cz C4 Pz"))
	wantError(t, err, "250 Hz", "128 Hz")
	_, err = builtin(t, "move").NewStream(testLayout(250, "EEG1 EEG2 EEG3"))
	wantError(t, err, "C3", "EEG1", "--cap")
	_, err = builtin(t, "side").NewStream(testLayout(250, "C3 Cz Pz"))
	wantError(t, err, "C4")

	red := testLayout(128, "Pz C4 Cz C3")
	red.Channels[0].Role = Ignored
	streamOf(t, m, red)
	red.Channels[1].Role = Ignored
	_, err = m.NewStream(red)
	wantError(t, err, "C4, Pz")
}

func TestArtefactsHoldTheOutputAndSayWhy(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	idle := person(tenChannels, 5, 4, 0)
	spoiled := map[Hold]*madeUp{
		Blink:  idle.change("Fp1 Fp2", 15, 15.35, func(v, s float64) float64 { return v + 75*(1-math.Cos(2*math.Pi*s/0.35)) }),
		Muscle: idle.change("", 15, 16, func(v, _ float64) float64 { return v + 30*random.NormFloat64() }),
		Pop:    idle.change("C3", 15.03, 99, func(v, s float64) float64 { return v + 2000*math.Exp(-s) }),
		Gap:    idle.change("", 15, 16, missing),
	}
	for name, m := range streamModels(t, tenChannels) {
		clean := decisionsOf(t, m, idle)
		for why, rec := range spoiled {
			decisions := decisionsOf(t, m, rec)
			before, during, after := answerAt(decisions, 15.125, 128), answerAt(decisions, 15.375, 128), answerAt(decisions, 20, 128)
			if during.Hold != why || during.P != before.P || after.Hold != "" {
				t.Errorf("%s, %s: got %+v, then %+v, then %+v", name, why, before, during, after)
			}
			if got, most := triggersOf(decisions[:8*20]), triggersOf(clean[:8*20]); got > most {
				t.Errorf("%s, %s: %d triggers, against %d without it", name, why, got, most)
			}
		}
	}
}

func TestAFrozenSignalIsAGap(t *testing.T) {
	rec := person(tenChannels, 5, 4, 0).change("", 15, 99, func(float64, float64) float64 { return 7 })
	for _, d := range decisionsOf(t, builtin(t, "move"), rec)[8*15+1:] {
		if d.Hold != Gap {
			t.Fatalf("got %+v", d)
		}
	}
}

func TestADyingElectrodeCostsLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	m, rec := calibrated(t, person(tenChannels, 1, 24, 0.6), Options{}), person(tenChannels, 2, 24, 0.6)
	for name, death := range map[string]func(v, seconds float64) float64{
		"missing": missing,
		"railed":  func(float64, float64) float64 { return 187500 },
		"noisy":   func(v, _ float64) float64 { return v + 500*random.NormFloat64() },
	} {
		for _, span := range [][2]float64{{0, 999}, {20, 999}, {20, 40}} {
			damaged := rec.change("C3", span[0], span[1], death)
			held := len(slices.DeleteFunc(decisionsOf(t, m, damaged), func(d Decision) bool { return d.Hold == "" }))
			if accuracy := accuracyOf(t, m, damaged, moveClasses); accuracy < 0.83 || held > 8*12 {
				t.Errorf("C3 %s over %v: accuracy %.2f, with %d decisions held", name, span, accuracy, held)
			}
		}
	}
}

func TestAdaptationFollowsADryingSponge(t *testing.T) {
	m := calibrated(t, person(tenChannels, 1, 24, 0.6), Options{})
	drying := person(tenChannels, 2, 80, 0.6).change("C3 C4", 0, 999, func(v, s float64) float64 { return v * math.Exp(-s/1200) })
	drying.events = drying.events[60:]
	if accuracy := accuracyOf(t, m, drying, moveClasses); accuracy < 0.85 {
		t.Errorf("accuracy %.2f once C3 and C4 have lost half their power", accuracy)
	}
}

func TestTheSwitchFiresOnceAMovement(t *testing.T) {
	m := calibrated(t, person(tenChannels, 1, 32, 0.6), Options{})
	rec := person(tenChannels, 2, 40, 0.6)
	decisions, hits := decisionsOf(t, m, rec), 0
	for _, cue := range rec.events {
		if first := cue.Sample / 16; cue.Label != "neither" && triggersOf(decisions[first:first+8*cueSeconds]) == 1 {
			hits++
		}
	}
	if i := slices.IndexFunc(decisions, func(d Decision) bool { return d.Trigger }); i < 0 || decisions[i].Spent || !decisions[i+1].Spent {
		t.Error("the switch is not spent from its first trigger on")
	}
	if hits < 17 {
		t.Errorf("%d of 20 movements fired once", hits)
	}
}

func TestSensitivitySetsTheRateOfFalseTriggers(t *testing.T) {
	const minutes = 10
	idle := person(tenChannels, 3, 60*minutes/trialSeconds, 0)
	for name, m := range streamModels(t, tenChannels) {
		before := -1
		for _, sensitivity := range []float64{0, 0.5, 1} {
			stream := streamOf(t, m, tenChannels)
			stream.SetSensitivity(sensitivity)
			count := triggersOf(stream.Push(nil, idle.samples))
			if count < before || float64(count) > 2*minutes*FalseTriggers(sensitivity) || sensitivity == 1 && count == 0 {
				t.Errorf("%s: %d triggers in %d idle minutes at sensitivity %g, after %d", name, count, minutes, sensitivity, before)
			}
			before = count
		}
	}
}

func TestSomeoneWhoSitsStillReadsAsResting(t *testing.T) {
	idle := person(tenChannels, 3, 40, 0)
	for name, m := range map[string]*Model{"builtin": builtin(t, "move"), "calibrated": calibrated(t, person(tenChannels, 1, 32, 0.6), Options{})} {
		decisions := decisionsOf(t, m, idle)[8*60:]
		all := len(decisions)
		if moving := len(slices.DeleteFunc(decisions, func(d Decision) bool { return d.P[1] < 0.5 })); moving > all/5 {
			t.Errorf("%s: %d of %d decisions read as movement", name, moving, all)
		}
	}
}

func TestTheSwitchIsSpentForFourSecondsAtMost(t *testing.T) {
	rec := person(tenChannels, 2, 24, 0).change("C3 C4", 60, 90, func(v, _ float64) float64 { return 0.4 * v })
	longest, spent := 0, 0
	for _, d := range decisionsOf(t, builtin(t, "move"), rec) {
		spent++
		if !d.Spent || d.Hold != "" {
			spent = 0
		}
		longest = max(longest, spent)
	}
	if longest < 8*2 || longest > 8*4 {
		t.Errorf("spent for up to %d decisions", longest)
	}
}

func TestAnInputThatIsNotReadHoldsNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	rec := person(testLayout(128, "Fp1 F3 F4 C3 Cz C4 Pz spare"), 2, 8, 0.6)
	bursts := rec.change("spare", 0, 999, func(v, seconds float64) float64 { return v + 900*float64(int(seconds)%3/2)*random.NormFloat64() })
	if m := builtin(t, "move"); !slices.Equal(decisionsOf(t, m, bursts), decisionsOf(t, m, rec)) {
		t.Error("noise on a spare input changed the decisions")
	}
}

func TestOpeningTheEyesHoldsLongerThanABlink(t *testing.T) {
	drifting := person(tenChannels, 5, 8, 0).change("Fp1 Fp2", 0, 999, func(v, seconds float64) float64 { return v + 300*seconds })
	blink := drifting.change("Fp1 Fp2", 30, 30.35, func(v, s float64) float64 { return v + 75*(1-math.Cos(2*math.Pi*s/0.35)) })
	opening := drifting.change("Fp1 Fp2", 30, 999, func(v, s float64) float64 { return v - 200*min(1, s/0.2) })
	for rec, later := range map[*madeUp]Hold{blink: "", opening: Blink} {
		decisions := decisionsOf(t, builtin(t, "move"), rec)
		if at, after := answerAt(decisions, 30.25, 128).Hold, answerAt(decisions, 33, 128).Hold; at != Blink || after != later {
			t.Errorf("held for %q and then %q, want a blink and then %q", at, after, later)
		}
	}
}

func TestPushDoesNotAllocate(t *testing.T) {
	rec := person(tenChannels, 2, 12, 0.6)
	for name, m := range streamModels(t, tenChannels) {
		stream := streamOf(t, m, tenChannels)
		decisions := stream.Push(nil, rec.samples)
		if allocations := testing.AllocsPerRun(1, func() { stream.Push(decisions[:0], rec.samples) }); allocations > 0 {
			t.Errorf("%s: %g allocations", name, allocations)
		}
	}
}
