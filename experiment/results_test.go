package experiment

import (
	"context"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/experiment/store"
)

// tested is a stored visit with 16 training trials, a model and a finished test of 8.
func tested(t *testing.T) *Visit {
	v := fitted(t, openStation(t, "sim:strong", 1), openStore(t), shortWelch, true)
	calibrated(t, v)
	check(t, v.await(t.Context(), v.Test(Cued)))
	return v
}

// resumed suspends a visit, and goes on with what the disk has of it.
func resumed(t *testing.T, v *Visit) *Visit {
	check(t, v.Suspend())
	next := must(v.station.Resume(v.store, must(v.store.Load(v.state.ID))(t)))(t)
	t.Cleanup(func() { _ = next.Suspend() })
	check(t, next.AcceptCap(must(v.station.FitUnattended(t.Context()))(t)))
	return next
}

func giveTrials(t *testing.T, v *Visit, count int) {
	for v.Snapshot().Cue.Done < count {
		check(t, v.station.advance(t.Context()))
	}
}

func TestDiscardedTrialsNeverReturn(t *testing.T) {
	for name, before := range map[string]func(*testing.T, *Visit) *Visit{
		"in the same run":   func(_ *testing.T, v *Visit) *Visit { return v },
		"in an earlier run": resumed,
	} {
		t.Run(name, func(t *testing.T) {
			v := before(t, tested(t))
			v.ForgetTrials()
			v = resumed(t, v)
			snap, id := v.Snapshot(), v.state.ID
			r := snap.Record
			if snap.Trials != 0 || snap.HasModel || snap.Spectra != nil || r.Calibration != nil || r.Test != nil || r.Curve != nil {
				t.Errorf("the resumed visit is %+v, want nothing of the discarded trials", snap)
			}
			if _, err := os.Stat(v.store.ModelPath(id)); err == nil {
				t.Error("the discarded model is still on disk")
			}
			calibrated(t, v)
			must(v.Finish())(t)
			if got := must(Recalibrate(t.Context(), v.store, id, snap.Protocol))(t).Quality().Trials; got != 16 {
				t.Errorf("re-calibrated on %d trials, want the 16 since the fresh start", got)
			}
			first, warnings, err := offline.Open(v.store.Recordings(id)[0], recording.Options{})
			check(t, err)
			if slices.ContainsFunc(first.Events(), isTraining) || !slices.Contains(warnings, "24 trials that the operator discarded are left out") {
				t.Errorf("pool and calibrate would see %v, with the warnings %q", first.Events(), warnings)
			}
		})
	}
}

func TestTrialsAfterADiscardCountInTheSameRun(t *testing.T) {
	v := tested(t)
	v.ForgetTrials()
	check(t, v.Train())
	giveTrials(t, v, 5)
	if got := resumed(t, v).Snapshot().Trials; got != 5 {
		t.Errorf("%d trials after the resume, want 5", got)
	}
}

func TestACalibrationOfDiscardedTrialsIsDropped(t *testing.T) {
	v := tested(t)
	if err := v.Calibrate(t.Context(), func(int, int) { v.ForgetTrials() }); err == nil || v.Snapshot().HasModel {
		t.Errorf("the calibration gave %v, and left a model: %t", err, v.Snapshot().HasModel)
	}
}

func TestAFinishedTestOutlivesSlips(t *testing.T) {
	for name, slip := range map[string]func(*testing.T, *Visit) *Visit{
		"an abandoned retest": func(t *testing.T, v *Visit) *Visit {
			check(t, v.Test(Cued))
			giveTrials(t, v, 3)
			return v
		},
		"an abandoned retest after a resume": func(t *testing.T, v *Visit) *Visit {
			v = resumed(t, v)
			check(t, v.Test(Cued))
			giveTrials(t, v, 3)
			v.Stop()
			return v
		},
		"calibrating twice": func(t *testing.T, v *Visit) *Visit {
			check(t, v.Calibrate(t.Context(), nil))
			return v
		},
		"a cancelled calibration": func(t *testing.T, v *Visit) *Visit {
			ctx, cancel := context.WithCancel(t.Context())
			cancel()
			_ = v.Calibrate(ctx, nil)
			return v
		},
	} {
		t.Run(name, func(t *testing.T) {
			v := tested(t)
			want := v.Snapshot().Record
			must(slip(t, v).Finish())(t)
			got := must(v.store.Load(want.ID))(t)
			if diff := cmp.Diff(want.Test, got.Test) + cmp.Diff(want.Kappa, got.Kappa); diff != "" || want.Test.Trials != 8 {
				t.Errorf("the stored test of %d trials changed:\n%s", want.Test.Trials, diff)
			}
		})
	}
}

func TestAFinishedRetestCounts(t *testing.T) {
	v := tested(t)
	first := v.Snapshot().Record.Test
	check(t, v.await(t.Context(), v.Test(Cued)))
	if second := v.Snapshot().Record.Test; second == first || second.Trials != 8 {
		t.Errorf("the score is %+v, want the second test's", second)
	}
}

func TestAScoreStaysWithItsModel(t *testing.T) {
	v := tested(t)
	check(t, v.Test(Cued))
	check(t, v.UseModel("builtin:move"))
	check(t, v.await(t.Context(), nil))
	snap := resumed(t, v).Snapshot()
	if snap.Record.Test != nil || snap.Record.Calibration != nil || snap.Spectra != nil {
		t.Errorf("the pooled model inherited %+v", snap)
	}
}

func TestAResumedVisitLearnsWhatItWouldHave(t *testing.T) {
	v := tested(t)
	check(t, v.Train())
	giveTrials(t, v, 4)
	v = resumed(t, v)
	if !v.Snapshot().Outdated {
		t.Error("the resumed visit forgot that its model has trials to learn")
	}
	check(t, v.Calibrate(t.Context(), nil))
	if got := v.Snapshot().Record.Calibration.Trials; got != 20 {
		t.Errorf("calibrated on %d trials, want the 20 of training and none of the test", got)
	}
}

func TestTooFewTrialsLeaveTrainingRunning(t *testing.T) {
	v := fitted(t, openStation(t, "sim:strong", 1), openStore(t), quick, false)
	check(t, v.Train())
	giveTrials(t, v, 2)
	err := v.Calibrate(t.Context(), nil)
	snap := v.Snapshot()
	want := []store.Step{store.FitCap, store.Train, store.Play, store.Results}
	if err == nil || snap.Record.Step != store.Train || snap.Cue.Phase == Idle || !slices.Equal(snap.Steps, want) {
		t.Errorf("calibrating gave %v, in step %s and phase %q with the steps %v", err, snap.Record.Step, snap.Cue.Phase, snap.Steps)
	}
	for !slices.Contains(v.Snapshot().Steps, store.Calibrate) {
		check(t, v.station.advance(t.Context()))
	}
	check(t, v.Calibrate(t.Context(), nil))
}

func TestAVisitLeftOpenRecordsNothingOfTheNextPerson(t *testing.T) {
	st, s := openStore(t), openStation(t, "sim", 1)
	first := fitted(t, s, st, quick, true)
	want := first.Snapshot().Record.Samples
	fitted(t, s, st, quick, false)
	reader := must(recording.Open(st.Recordings(must(first.Finish())(t).ID)[0], recording.Options{}))(t)
	defer reader.Close()
	if reader.Samples() != want {
		t.Errorf("the first visit has %d samples, want the %d from before the second began", reader.Samples(), want)
	}
}
