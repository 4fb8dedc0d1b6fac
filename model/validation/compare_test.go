package validation

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"go.uber.org/goleak"

	"headstart/model"
	"headstart/model/internal/fixture"
)

func TestEveryDecoderLearnsAndOnlyFromTheLabels(t *testing.T) {
	runs := []Run{{Recording: cuedRun(1, 60)}, {Recording: cuedRun(2, 400), Test: true}}
	plan := cuedPlan(model.Decoders()...)
	for _, score := range mustCompare(t, runs, plan).Scores {
		if got := score.BalancedAccuracy.Value; got < 0.75 {
			t.Errorf("%s scores %.2f on a plain difference", score.Decoder, got)
		}
	}
	plan.Shuffle = true
	for _, score := range mustCompare(t, runs, plan).Scores {
		// Guessing 400 trials has an SD of 0.025.
		if got := score.BalancedAccuracy.Value; math.Abs(got-0.5) > 0.09 {
			t.Errorf("%s scores %.2f on shuffled labels", score.Decoder, got)
		}
	}
}

// Selecting features or settings before splitting would score far above chance here.
func TestSelectionAndSearchStayInsideTheFold(t *testing.T) {
	plan := cuedPlan("fbcsp", "welch-kda", "ar-svm", "fbcsp-svm")
	plan.Shuffle = true
	const shuffles = 8
	runs, means := people(8, 6), make([]float64, len(plan.Decoders))
	for plan.Options.Seed = range uint64(shuffles) {
		for i, score := range mustCompare(t, runs, plan).Scores {
			means[i] += score.BalancedAccuracy.Value / shuffles
		}
	}
	fixture.Near(t, "mean accuracy on shuffled labels", means, []float64{0.5, 0.5, 0.5, 0.5}, 0.04)
}

// Each case swaps the labels of some runs, which a decoder trained elsewhere must then get wrong.
func TestSchemesHoldOutWhatTheyName(t *testing.T) {
	for _, c := range []struct {
		scheme  Scheme
		swapped func(run int) bool
		trials  int
		want    float64
	}{
		{KFold, func(run int) bool { return run >= 4 }, 96, 1},
		{LeaveRun, func(run int) bool { return run >= 4 }, 96, 1},
		{LeaveRun, func(run int) bool { return run%4 == 0 }, 96, 0.75},
		{LeaveSubject, func(run int) bool { return run >= 4 }, 96, 0},
		{WithinSession, func(run int) bool { return run%4 >= 2 }, 96, 1},
		{LeaveSession, func(run int) bool { return run%4 >= 2 }, 96, 0},
		{Split, func(run int) bool { return run%4 == 3 }, 24, 0},
	} {
		runs, plan := people(2, 12), cuedPlan("csp-lda")
		plan.Schemes = []Scheme{c.scheme}
		for i, run := range runs {
			for j, event := range run.Events() {
				if c.swapped(i) {
					run.Events()[j].Label = map[string]string{"L": "R", "R": "L"}[event.Label]
				}
			}
		}
		score := mustCompare(t, runs, plan).Scores[0]
		if score.Trials != c.trials || math.Abs(score.BalancedAccuracy.Value-c.want) > 0.05 {
			t.Errorf("%s: %.2f on %d trials, want %.2f on %d", c.scheme, score.BalancedAccuracy.Value, score.Trials, c.want, c.trials)
		}
	}
}

// Cues are two seconds apart, and the default decoder also learns from shifted windows.
func TestTrainingNeverOverlapsATestWindow(t *testing.T) {
	checkNeighboursAreDropped(t, "csp-lda", 3)
	checkNeighboursAreDropped(t, model.DefaultDecoder, 1.5)
}

func checkNeighboursAreDropped(t *testing.T, decoder string, seconds float64) {
	t.Helper()
	runs := []Run{{Recording: cuedRun(1, 40)}}
	plan := cuedPlan(decoder)
	plan.Options.Window = model.Window{To: seconds}
	s, err := newStudy(t.Context(), runs, plan)
	if err != nil {
		t.Fatal(err)
	}
	trials, list, _ := s.cutFor(t.Context(), s.everyone(), decoder)
	splits, err := s.splits(KFold, runs, trials, target{classes: classesOf(list)})
	if err != nil || len(splits) != 5 {
		t.Fatalf("%d folds, %v", len(splits), err)
	}
	for _, split := range splits {
		for _, i := range split.test {
			if slices.ContainsFunc(split.train, func(j int) bool { return j >= i-1 && j <= i+1 }) {
				t.Errorf("trial %d is tested, but it or a neighbour is among %v", i, split.train)
			}
		}
	}
}

func TestSameSeedSameResultsOnAnyNumberOfCores(t *testing.T) {
	run := func(cores int, seed uint64) *Results {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		plan := cuedPlan("welch-lda", "ar-svm", "ar-mlp")
		plan.Shuffle, plan.OverTime, plan.Options.Seed, plan.Folds = true, true, seed, 2
		return mustCompare(t, people(2, 6), plan)
	}
	times, first := cmpopts.IgnoreFields(Score{}, "Seconds", "FitSeconds"), run(1, 7)
	if diff := cmp.Diff(first, run(4, 7), times); diff != "" {
		t.Error(diff)
	}
	if cmp.Equal(first.Scores, run(4, 8).Scores, times) {
		t.Error("another seed shuffled the same way")
	}
}

func TestProgressRisesToTheEndAndCancellingStops(t *testing.T) {
	defer goleak.VerifyNone(t)
	var shares []float64
	plan := cuedPlan("welch-lda", "csp-lda")
	plan.Options.Progress = func(done, total int) { shares = append(shares, float64(done)/float64(total)) }
	mustCompare(t, people(3, 6), plan)
	if !slices.IsSorted(shares) || len(shares) < 30 || shares[len(shares)-1] != 1 {
		t.Errorf("progress went %v", shares)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan.Options.Progress = func(int, int) { cancel() }
	if _, err := Compare(ctx, people(3, 6), plan); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestKappaAppearsWithTheSignal(t *testing.T) {
	plan := cuedPlan("csp-lda")
	plan.OverTime = true
	curve := mustCompare(t, people(1, 40), plan).Scores[0].KappaOverTime
	if before, during := curve.Y[slices.Index(curve.X, 0)], curve.Y[slices.Index(curve.X, 1)]; math.Abs(before) > 0.25 || during < 0.95 {
		t.Errorf("kappa is %.2f at the cue and %.2f a second later", before, during)
	}
}

func TestOverlappingEventsEachGetADetector(t *testing.T) {
	var runs []Run
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := noise(random, 100)
		for at := int64(200); at < 95*testRate; at += 600 + random.Int64N(200) {
			s.add(0, at, 12, 0)
			s.add(2, at+64, 12, 0)
			s.events = append(s.events, model.Event{Sample: at + 30, Duration: 98, Label: "reach"},
				model.Event{Sample: at + 94, Duration: 98, Label: "grasp"}, model.Event{Sample: random.Int64N(95 * testRate), Label: "unrelated"})
		}
		runs = append(runs, Run{Recording: s})
	}
	results := mustCompare(t, runs, Plan{Decoders: []string{"lowpass-lda", "arpsd-svm"}, Events: []string{"reach", "grasp", "unrelated"}})
	for _, score := range results.Scores {
		switch area := score.ROCArea.Value; {
		case score.Event == "unrelated" && math.Abs(area-0.5) > 0.13:
			t.Errorf("%s finds an event that leaves no trace: %.2f", score.Decoder, area)
		case (score.Event == "reach" || score.Event == "grasp") &&
			(area < 0.95 || score.Recall.Value < 0.85 || score.Precision.Value < 3*score.Precision.Chance):
			t.Errorf("%s on %s: %+v", score.Decoder, score.Event, score.Metrics)
		}
	}
	if len(results.Scores) != 8 || results.Pairs[0].Count != 15 {
		t.Errorf("%d scores and the pairs %+v; want a mean and 3 events for each, paired over 5 folds of each", len(results.Scores), results.Pairs)
	}
}

func TestEOGRegressionTakesAwayWhatTheEyesGiveAway(t *testing.T) {
	s := noise(rand.New(rand.NewPCG(1, 0)), 404)
	for i := range int64(200) {
		cue := (2*i + 2) * testRate
		s.events = append(s.events, model.Event{Sample: cue, Label: []string{"L", "R"}[i%2]})
		s.add(3, cue, float64(i%2)*60, float64(i))
	}
	for sample := range slices.Chunk(s.samples, testWidth) {
		sample[0] += 0.3 * sample[3]
	}
	plan := cuedPlan("csp-lda")
	leaked := mustCompare(t, []Run{{Recording: s}}, plan).Scores[0].BalancedAccuracy.Value
	plan.Options.RegressEOG = true
	if cleaned := mustCompare(t, []Run{{Recording: s}}, plan).Scores[0].BalancedAccuracy.Value; leaked < 0.95 || cleaned > 0.6 {
		t.Errorf("%.2f with the eyes in the EEG, and %.2f without", leaked, cleaned)
	}
}

func TestAShortVisitIsLeftOutWithANote(t *testing.T) {
	runs := append(people(2, 6), Run{Recording: cuedRun(9, 3), Subject: "hurried"}, Run{Recording: &signal{}, Subject: "S0"})
	results := mustCompare(t, runs, cuedPlan("welch-lda"))
	if len(results.Scores[0].Subjects) != 2 || len(results.Notes) != 2 || !strings.HasPrefix(results.Notes[1], "hurried was left out") {
		t.Errorf("scored %d subjects, with the notes %q", len(results.Scores[0].Subjects), results.Notes)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	zero := 0.0
	for want, change := range map[string]func(*Plan){
		"unknown decoder":      func(p *Plan) { p.Decoders = []string{"oracle"} },
		"unknown validation":   func(p *Plan) { p.Schemes = []Scheme{"vibes"} },
		"two or more subjects": func(p *Plan) { p.Schemes = []Scheme{LeaveSubject} },
		"at least 2 folds":     func(p *Plan) { p.Folds = 1 },
		"no event is labelled": func(p *Plan) { p.Events = []string{"sneeze"} },
		"named Oz":             func(p *Plan) { p.Options.Channels = []string{"Oz"} },
		"raise gamma":          func(p *Plan) { p.Options.Gamma = &zero },
	} {
		plan := cuedPlan("welch-qda")
		change(&plan)
		if _, err := Compare(t.Context(), people(1, 6), plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestASegmentIsLabelledByItsLastSampleOrByAny(t *testing.T) {
	// A tick is 38 samples, and ends on the sample before it.
	rec := &signal{events: []model.Event{{Sample: 30, Duration: 47, Label: "go"}, {Sample: 190, Label: "go"}}}
	for anySample, want := range map[bool][]int64{false: {38, 76, 228}, true: {38, 76, 114, 228}} {
		if got := slices.Sorted(maps.Keys(Plan{AnySample: anySample}.busyTicks(rec, "go"))); !slices.Equal(got, want) {
			t.Errorf("any sample %t: got the ticks %v, want %v", anySample, got, want)
		}
	}
}
