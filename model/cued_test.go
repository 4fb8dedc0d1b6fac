package model

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"headstart/model/internal/fixture"
)

func TestCalibrationLearnsEachTaskOnAnyCap(t *testing.T) {
	three := []Class{{"left", []string{"left"}}, {"rest", []string{"neither"}}, {"right", []string{"right"}}}
	for name, test := range map[string]struct {
		layout  Layout
		opts    Options
		started bool
	}{
		"move":          {tenChannels, Options{Classes: moveClasses}, true},
		"rest second":   {tenChannels, Options{Classes: []Class{moveClasses[1], moveClasses[0]}}, true},
		"side":          {testLayout(250, "C3 Cz C4"), Options{Classes: sideClasses}, true},
		"three classes": {tenChannels, Options{Classes: three}, false},
		"from scratch":  {tenChannels, Options{Classes: moveClasses, FromScratch: true}, false},
		"own band":      {tenChannels, Options{Classes: moveClasses, Band: [2]float64{8, 30}}, false},
		"unnamed":       {testLayout(128, "A B C D"), Options{Classes: sideClasses}, false},
		"one channel":   {testLayout(128, "C3"), Options{Classes: moveClasses}, true},
		"low rate":      {testLayout(64, "C3 Cz C4"), Options{Classes: moveClasses}, false},
		"welch-lda":     {tenChannels, Options{Classes: moveClasses, Decoder: "welch-lda"}, false},
		"free pair":     {tenChannels, Options{Classes: moveClasses, Decoder: "welch-ridge"}, false},
	} {
		m := calibrated(t, person(test.layout, 1, 32, 0.7), test.opts)
		accuracy := accuracyOf(t, m, person(test.layout, 2, 24, 0.7), test.opts.Classes)
		if m.Quality().Verdict != Good || accuracy < 0.8 || m.PooledStart() != test.started {
			t.Errorf("%s: %+v, then %.2f on new trials; pooled start %t", name, m.Quality(), accuracy, m.PooledStart())
		}
	}
}

func TestNoSignalIsSeldomPassed(t *testing.T) {
	passed, layout := 0, testLayout(128, "C3 Cz C4 Pz")
	for seed := range uint64(60) {
		if calibrated(t, person(layout, seed, 24, 0), Options{}).Quality().Verdict != Unusable {
			passed++
		}
	}
	if passed > 3 {
		t.Errorf("%d of 60 calibrations on noise passed", passed)
	}
}

func TestSpoiledTrialsAreDropped(t *testing.T) {
	rec := person(tenChannels, 1, 24, 0.6).change("", 7, 7.1, missing).
		change("C3", 17, 18, func(v, s float64) float64 { return v + 900*s })
	rec.events = append(rec.events, Event{Sample: 12 * 128, Duration: 5, Label: "BAD_cough"}, Event{Sample: 125 * 128, Label: "left"})
	// The gap, the BAD event and the cue at the end are not scored; the outlier is.
	if q := calibrated(t, rec, Options{Decoder: "welch-lda"}).Quality(); q.Trials != 22 || q.Dropped != 4 {
		t.Errorf("got %+v, want 22 trials and 4 dropped", q)
	}
}

func TestCalibrationExplainsBadRequests(t *testing.T) {
	rec := person(tenChannels, 1, 8, 0.6)
	for want, opts := range map[string]Options{
		"left, neither, right":   {Classes: []Class{{"rest", []string{"T0"}}, moveClasses[1]}},
		"in both move and other": {Classes: []Class{moveClasses[1], {"other", []string{"left"}}}},
		"2 usable trials":        {Classes: sideClasses},
		"named Oz":               {Classes: moveClasses, Channels: []string{"C3", "Oz"}},
		"welch-lda":              {Classes: moveClasses, Decoder: "magic"},
		"half the rate":          {Classes: moveClasses, Band: [2]float64{8, 70}},
		"must last":              {Classes: moveClasses, Window: Window{2, 1}},
		"left from right":        {Classes: moveClasses, Start: builtin(t, "side")},
	} {
		_, err := Calibrate(t.Context(), []Recording{rec}, opts)
		wantError(t, err, want)
	}
	_, err := Calibrate(t.Context(), []Recording{rec, person(testLayout(250, "C3 C4"), 1, 8, 0)}, Options{Classes: moveClasses})
	wantError(t, err, "250 Hz")
	flat := rec.change("", 0, 999, func(float64, float64) float64 { return 0 })
	if q := calibrated(t, flat, Options{}).Quality(); q.Verdict != Unusable {
		t.Errorf("a flat signal got %+v", q)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Calibrate(ctx, []Recording{rec}, Options{Classes: moveClasses}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestModelFilesRoundTripAndDamageIsRefused(t *testing.T) {
	rec := person(tenChannels, 1, 12, 0.6)
	for name, m := range streamModels(t, tenChannels) {
		path := t.TempDir() + "/model.json"
		if err := m.Save(path); err != nil {
			t.Fatal(err)
		}
		loaded, err := Load(path)
		if err != nil || !slices.Equal(decisionsOf(t, loaded, rec), decisionsOf(t, m, rec)) {
			t.Fatalf("%s decides otherwise once loaded: %v", name, err)
		}
		data, _ := m.MarshalJSON()
		for _, damage := range [][3]string{
			{`"version":2`, `"version":3`, "update Headstart"},
			{`"headstart-model"`, `"other"`, "not a whole Headstart model"},
			{`"classes":[`, `"classes":["third",`, "damaged"},
			{`"to":2.5`, `"to":1e9`, "damaged"},
			{`"rest_spread":`, `"rest_spread":-`, "damaged"},
			{`"kind":"`, `"kind":"x`, "damaged"},
		} {
			_, err := Parse([]byte(strings.Replace(string(data), damage[0], damage[1], 1)))
			wantError(t, err, damage[2])
		}
	}
}

func TestJudge(t *testing.T) {
	// The interval is scipy.stats.binomtest(19, 24).proportion_ci(method="wilson").
	q := Judge([][]int{{10, 2}, {3, 9}})
	fixture.Near(t, "19 of 24", []float64{q.Accuracy, q.Low, q.High, q.Chance}, []float64{19.0 / 24, 0.5952955, 0.9075517, 0.5}, 1e-6)
	for _, test := range []struct {
		confusion [][]int
		want      Verdict
	}{
		{[][]int{{10, 2}, {3, 9}}, Good},
		{[][]int{{33, 17}, {17, 33}}, Weak},
		{[][]int{{8, 4}, {4, 8}}, Unusable},
		{[][]int{{90, 0}, {10, 0}}, Unusable}, // always giving the commoner answer
		{[][]int{{20, 0}, {0, 0}}, Unusable},
		{[][]int{{4, 0}, {1, 3}}, Unusable},
		{[][]int{{4, 0}, {0, 4}}, Weak},
		{nil, Unusable},
	} {
		if got := Judge(test.confusion).Verdict; got != test.want {
			t.Errorf("%v is %s, want %s", test.confusion, got, test.want)
		}
	}
}

func TestEnough(t *testing.T) {
	for _, test := range []struct {
		name  string
		right []int // in each class, of 6, 8, 10 ... trials
		want  bool
	}{
		{"too soon to tell", []int{6, 8}, false},
		{"near the ceiling", []int{5, 7, 9}, true},
		{"still rising", []int{3, 5, 7, 10}, false},
		{"level, and clearly good", []int{5, 7, 8, 10, 12, 13}, true},
		{"level, but unsure", []int{4, 6, 7, 9}, false},
		{"at chance, early", []int{3, 4, 5, 6, 7}, false},
		{"at chance, for long", []int{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, true},
	} {
		var curve []Quality
		for i, right := range test.right {
			wrong := 6 + 2*i - right
			curve = append(curve, Judge([][]int{{right, wrong}, {wrong, right}}))
		}
		if Enough(curve) != test.want {
			t.Errorf("%s: want %t", test.name, test.want)
		}
	}
}

func TestClassSpectraShowTheDesynchronisation(t *testing.T) {
	spectra, err := ClassSpectra([]Recording{person(tenChannels, 1, 24, 0.6)}, Options{Classes: moveClasses})
	if err != nil {
		t.Fatal(err)
	}
	c3 := slices.Index(spectra.Channels, "C3")
	ratio := func(hz float64) float64 {
		bin := slices.Index(spectra.Hz, hz)
		return spectra.Power[1][c3][bin] / spectra.Power[0][c3][bin]
	}
	if ratio(15) > 0.6 || ratio(45) < 0.6 {
		t.Errorf("moving leaves %.2f of the power at 15 Hz and %.2f at 45 Hz", ratio(15), ratio(45))
	}
}
