package offline_test

import (
	"math"
	"slices"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
)

func calibrateOnsets(tb testing.TB, rec model.Recording, opts model.OnsetOptions) (*model.Model, model.OnsetResult) {
	tb.Helper()
	m, err := model.CalibrateOnsets(tb.Context(), []model.Recording{rec}, opts)
	if err != nil {
		tb.Fatal(err)
	}
	result, _ := m.OnsetResult()
	return m, result
}

func openFoot30(tb testing.TB) model.Recording {
	tb.Helper()
	rec, _, err := offline.Open(realdata.Path(tb, "selfpaced/foot30.vhdr"), recording.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return rec
}

func TestDefaultOnsetDetectorOnRealMovements(t *testing.T) {
	_, r := calibrateOnsets(t, openFoot30(t), model.OnsetOptions{Onsets: "onset"})
	if r.Within2s.TF < 60 || r.Near.Hits < 0.6 || r.Near.FalsePerMinute > 3 || r.Ahead.Hits < 0.3 {
		t.Errorf("TF %.1f; %.2f near at %.1f false a minute; %.2f ahead", r.Within2s.TF, r.Near.Hits, r.Near.FalsePerMinute, r.Ahead.Hits)
	}
}

// One marker has no burst, and a few lie well inside theirs; docs/onsets.md has the count.
func TestEMGOnsetsOnRealMovements(t *testing.T) {
	rec := openFoot30(t)
	_, r := calibrateOnsets(t, rec, model.OnsetOptions{Onsets: "emg:EMG"})
	within := func(seconds float64) (markers int) {
		for _, event := range rec.Events() {
			if slices.ContainsFunc(r.OnsetTimes, func(time float64) bool { return math.Abs(time-float64(event.Sample)/250) <= seconds }) {
				markers++
			}
		}
		return markers
	}
	if r.Onsets > 32 || within(0.1) < 24 || within(0.5) < 29 {
		t.Errorf("%d bursts: %d markers within 100 ms of one, and %d within 500 ms", r.Onsets, within(0.1), within(0.5))
	}
}

func BenchmarkNestedMixtureSearch(b *testing.B) {
	rec := openFoot30(b)
	for b.Loop() {
		calibrateOnsets(b, rec, model.OnsetOptions{Onsets: "onset", Detector: "gmm"})
	}
}
