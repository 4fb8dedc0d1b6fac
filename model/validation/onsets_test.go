package validation

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"headstart/model"
	"headstart/model/internal/fixture"
	"headstart/model/onset"
)

// movingRun has a movement every six seconds, which shows on C3.
func movingRun(seed uint64, movements int) *signal {
	s := noise(rand.New(rand.NewPCG(seed, 0)), 6*movements+6)
	for i := range movements {
		at := int64(6*i+5) * testRate
		s.events = append(s.events, model.Event{Sample: at, Label: "go"})
		s.add(0, at, 20, 0)
	}
	return s
}

func TestOnsetsAreComparedOnThePeopleWhoCanBeScored(t *testing.T) {
	runs := []Run{
		{Recording: movingRun(1, 4), Subject: "ann"}, {Recording: movingRun(2, 3), Subject: "bob"},
		{Recording: movingRun(3, 4), Subject: "ann"}, {Recording: movingRun(4, 7), Subject: "cas"},
	}
	done := 0
	opts := model.OnsetOptions{Onsets: "go", Folds: 2, Progress: func(now, _ int) {
		if now < done {
			t.Errorf("the progress fell from %d to %d", done, now)
		}
		done = now
	}}
	r, err := CompareOnsets(t.Context(), runs, []string{"default", "readiness", "narrow-band:published"}, opts)
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Subjects) != 2 || r.Subjects[0].Detectors[0].Onsets != 8 || len(r.Notes) != 1 || !strings.HasPrefix(r.Notes[0], "bob was left out: 3") {
		t.Errorf("got the subjects %+v and the notes %q", r.Subjects, r.Notes)
	}
	if len(r.Pairs) != 1 || r.Pairs[0].Second != "narrow-band:published" || r.Pairs[0].Count != 2 {
		t.Errorf("got the pairs %+v", r.Pairs)
	}
	triggers := len(r.Subjects[0].Detectors[1].TriggerTimes) + len(r.Subjects[1].Detectors[1].TriggerTimes)
	if m := r.Means[1]; triggers == 0 || m.True+m.False != triggers {
		t.Errorf("%d triggers gave %+v", triggers, m)
	}
	opts.Progress = nil
	if _, err := CompareOnsets(t.Context(), runs[1:2], []string{"linear"}, opts); err == nil || !strings.Contains(err.Error(), "3 events") {
		t.Errorf("with nobody left, got %v", err)
	}
}

// The TF of the first twelve subjects in tables 1 and 2 of the GMM thesis. Expected: NumPy, and scipy.stats.wilcoxon.
func TestOnsetSummaryMatchesSciPy(t *testing.T) {
	gmm := []float64{40.9, 46.5, 50.7, 39.0, 48.0, 66.2, 36.5, 29.7, 27.0, 26.5, 35.7, 48.9}
	linear := []float64{-2.9, 8.0, 9.0, 8.0, 16.0, 10.9, 8.1, 22.2, 13.0, 21.8, 0, 14.5}
	result := func(tf float64) model.OnsetResult {
		return model.OnsetResult{Evaluation: onset.Evaluation{Within2s: onset.Judged{Figures: onset.Figures{TF: tf}}}}
	}
	var r OnsetResults
	for i := range gmm {
		r.Subjects = append(r.Subjects, OnsetSubject{fmt.Sprint(i), []model.OnsetResult{result(gmm[i]), result(linear[i])}})
	}
	r.summarise()
	got := []float64{r.Means[0].TF, r.Means[0].SD, r.Pairs[0].Difference, r.Pairs[0].P}
	fixture.Near(t, "mean, SD, difference and p", got, []float64{41.3, 11.5049397, 30.5833333, 0.000488281}, 1e-6)
}
