package accuracy

import (
	"slices"
	"strings"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
)

// eachRun visits every PhysioNet run, with the person's pooled start and a model calibrated on their other two runs.
func eachRun(t *testing.T, task string, starts strangers, channels []string, visit func(run *excerpt, seed uint64, start, own *model.Model)) {
	for _, person := range physionet(t) {
		var runs []model.Recording
		for _, rec := range person.Recordings {
			runs = append(runs, pick(t, rec, channels))
		}
		for i, run := range runs {
			opts := model.Options{Classes: offline.TaskClasses(task), Start: starts[person.Name]}
			own := must(model.Calibrate(t.Context(), slices.Delete(slices.Clone(runs), i, i+1), opts))(t)
			visit(run.(*excerpt), uint64(i), starts[person.Name], own)
		}
	}
}

func TestIdling(t *testing.T) {
	starts := moveStarts(t)
	sensitivities := []float64{0, 0.25, 0.5, 0.75, 1}
	tallies := make([]*tally, len(sensitivities))
	for i, sensitivity := range sensitivities {
		tallies[i] = newTally("move", settlingSeconds)
		tallies[i].sensitivity = sensitivity
	}
	for _, person := range idlers(t) {
		rec := pick(t, person.Recordings[0], booth11)
		for _, s := range tallies {
			s.add(t, starts[person.Name], rec)
		}
	}
	usual := tallies[2]
	t.Log(usual)
	atMost(t, "false triggers a minute", usual.falseRate(), 1)
	atMost(t, "the worst person's", slices.Max(usual.rates), 3.3)
	atMost(t, "% read as movement", 100*usual.moving/usual.decisions, 20)
	atMost(t, "% held", 100*usual.held/usual.decisions, 7)
	for _, s := range tallies {
		promised := model.FalseTriggers(s.sensitivity)
		t.Logf("sensitivity %g promises %.2f a minute: %v", s.sensitivity, promised, s)
		if s.falseRate() < promised/1.5 || s.falseRate() > promised*1.5 {
			t.Errorf("sensitivity %g gives %.2f false triggers a minute", s.sensitivity, s.falseRate())
		}
	}
}

func TestSparseMovements(t *testing.T) {
	calibrated, pooled := newTally("move", settlingSeconds), newTally("move", settlingSeconds)
	calibratedRest, pooledRest := newTally("move", settlingSeconds), newTally("move", settlingSeconds)
	eachRun(t, "move", moveStarts(t), booth11, func(run *excerpt, seed uint64, start, own *model.Model) {
		stream, rest := sparse(run, seed, true), sparse(run, seed, false)
		calibrated.add(t, own, stream)
		pooled.add(t, start, stream)
		calibratedRest.add(t, own, rest)
		pooledRest.add(t, start, rest)
	})
	t.Logf("calibrated: %v; not calibrated: %v", calibrated, pooled)
	atLeast(t, "TF, calibrated", calibrated.tf(), 55)
	atMost(t, "its median delay", calibrated.delay(), 1.8)
	atLeast(t, "TF, not calibrated", pooled.tf(), 45)
	atMost(t, "its median delay", pooled.delay(), 2.25)
	t.Logf("the rest alone, calibrated: %v; not calibrated: %v", calibratedRest, pooledRest)
	atMost(t, "false triggers a minute, calibrated", calibratedRest.falseRate(), 2.4)
	atMost(t, "false triggers a minute, not calibrated", pooledRest.falseRate(), 1.5)
}

func TestGraspsOnACyton(t *testing.T) {
	starts, s := moveStarts(t), newTally("move", 0)
	for _, person := range cyton(t) {
		s.add(t, starts[person.Name], person.Recordings[0])
	}
	t.Log(s)
	atLeast(t, "% hit", s.hits(), 24)
	atLeast(t, "TF", s.tf(), 16)
	atLeast(t, "accuracy", s.accuracy(), 68)
	atLeast(t, "recall of rest", s.recall(0), 80)
}

func TestCuedMovements(t *testing.T) {
	for _, c := range []struct {
		channels     []string
		accuracy, tf float64
	}{
		{motor15, 85.3, 56},
		{strings.Fields("C3 Cz C4"), 79, 43},
		{strings.Fields("C3 Cz C4 Pz"), 81, 48},
		{strings.Fields("C3-P3 Cz-Pz C4-P4"), 75.5, 38},
	} {
		calibrated, pooled := newTally("move", 0), newTally("move", 0)
		eachRun(t, "move", moveStarts(t), c.channels, func(run *excerpt, _ uint64, start, own *model.Model) {
			calibrated.add(t, own, run)
			pooled.add(t, start, run)
		})
		t.Logf("%v: %v; not calibrated, accuracy %.1f: %v", c.channels, calibrated, pooled.accuracy(), pooled)
		atLeast(t, "accuracy", calibrated.accuracy(), c.accuracy)
		atLeast(t, "TF", calibrated.tf(), c.tf)
	}
}

func TestLeftAgainstRight(t *testing.T) {
	starts := must(poolWithout(physionet(t), nil, "side"))(t)
	calibrated, pooled := newTally("side", 0), newTally("side", 0)
	eachRun(t, "side", starts, motor15, func(run *excerpt, _ uint64, start, own *model.Model) {
		calibrated.add(t, own, run)
		pooled.add(t, start, run)
	})
	atLeast(t, "accuracy, calibrated", calibrated.accuracy(), 70)
	atLeast(t, "accuracy, not calibrated", pooled.accuracy(), 66)
}

// OpenBCI's demonstration has its eyes shut from 18 to 75 s. Before and after, it blinks, looks about and clenches.
func TestEyesDoNotSteer(t *testing.T) {
	path := realdata.Path(t, "formats/openbci-gui/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt")
	rec, _, err := offline.Open(path, recording.Options{Cap: "cyton"})
	for _, d := range decode(t, must(model.Load("builtin:move"))(t), must(rec, err)(t), 0.5) {
		if seconds := float64(d.Sample) / rec.Layout().Rate; d.Trigger && (seconds < 18 || seconds > 75) {
			t.Errorf("a trigger at %.1f s", seconds)
		}
	}
}

func TestBuiltinsKnowTheirOwnRecordings(t *testing.T) {
	for _, name := range []string{"builtin:move", "builtin:side"} {
		m := must(model.Load(name))(t)
		for _, person := range physionet(t, "*R03.edf", "*R04.edf") {
			for _, rec := range person.Recordings {
				if want := strings.HasSuffix(rec.Name(), "R03.edf"); m.HasSeen(rec) != want {
					t.Errorf("%s: has %s seen it? Want %v", rec.Name(), name, want)
				}
			}
		}
	}
}
