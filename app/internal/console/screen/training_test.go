package screen_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"headstart/app/internal/console/screen/training"
	"headstart/app/internal/console/ui"
	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// scriptedVisit is in whatever state a test gives it, and notes what it is told.
type scriptedVisit struct {
	training.Visit
	snap    experiment.Snapshot
	told    []string
	failure error
}

func newScriptedVisit(name string) *scriptedVisit {
	return &scriptedVisit{snap: experiment.Snapshot{Protocol: must(protocol.Load(name)), Fitted: true}}
}

func (v *scriptedVisit) move(order string, phase experiment.Phase) {
	v.told = append(v.told, order)
	v.snap.Cue.Phase = phase
}

func (v *scriptedVisit) Snapshot() experiment.Snapshot { return v.snap }
func (v *scriptedVisit) Pause()                        { v.move("pause", experiment.Paused) }
func (v *scriptedVisit) Continue()                     { v.move("continue", experiment.LeadIn) }
func (v *scriptedVisit) Stop()                         { v.move("stop", experiment.Done) }
func (v *scriptedVisit) ForgetTrials()                 { v.move("forget", experiment.Idle) }

func (v *scriptedVisit) Train() error {
	v.move("train", experiment.LeadIn)
	return nil
}

func (v *scriptedVisit) Test(mode experiment.TestMode) error {
	v.move(string(mode), experiment.LeadIn)
	return nil
}

func (v *scriptedVisit) Calibrate(context.Context, func(done, total int)) error { return v.failure }

func (v *scriptedVisit) needs(b *bench) training.Needs {
	return training.Needs{Visit: v, Station: b.simulator(), Beep: func(float64) {}, PlayPong: func() { v.move("pong", experiment.Idle) }}
}

func (v *scriptedVisit) calibrated(confusion [][]int) {
	v.snap.HasModel, v.snap.Record.Step = true, store.Calibrate
	v.snap.Record.Classes = []string{"rest", "move"}
	v.snap.Record.Calibration = new(model.Judge(confusion))
}

func (v *scriptedVisit) wantTold(t *testing.T, orders ...string) {
	t.Helper()
	if !slices.Equal(v.told, orders) {
		t.Errorf("the visit was told %v, want %v", v.told, orders)
	}
}

func TestTrainStartsPausesAndGoesOnWhenDone(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("quick")
	b.show(training.NewTrain(b.Window, visit.needs(b)))
	b.press("Start")
	b.press("Pause")
	b.press("Resume")
	visit.wantTold(t, "train", "pause", "continue")
	b.wantWent()

	visit.snap.Trials, visit.snap.Cue.Phase = 24, experiment.Done
	b.frame()
	b.wantWent(ui.CalibrateScreen)
}

func TestSettlingSaysWhetherItIsUnderWay(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("now")
	b.show(training.NewTrain(b.Window, visit.needs(b)))
	b.wantText("Ready to start")
	b.press("Start")
	b.wantText("Under way")
	b.press("Pause")
	if b.says("Under way") || b.says("Ready to start") {
		t.Errorf("paused, the screen says:\n%s", b.text())
	}
}

func TestGrazSoundsOneToneATrial(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("graz")
	needs, tones := visit.needs(b), 0
	needs.Beep = func(seconds float64) {
		if seconds > 0 {
			tones++
		}
	}
	b.show(training.NewTrain(b.Window, needs))
	for _, remaining := range []float64{3, 2, 1, 0.5, 0.1, 3, 0.9} {
		visit.snap.Cue = experiment.Cue{Phase: experiment.Prepare, Hand: drivers.Left, Remaining: remaining}
		b.frame()
	}
	if tones != 2 {
		t.Errorf("two trials had %d tones", tones)
	}
}

func TestCalibrateOffersWhatSuitsTheVerdict(t *testing.T) {
	for _, c := range []struct {
		protocol  string
		confusion [][]int
		want      string
	}{
		{"quick", [][]int{{19, 1}, {1, 19}}, "Play Pong"},
		{"classic", [][]int{{19, 1}, {1, 19}}, "Test it"},
		{"quick", [][]int{{10, 10}, {10, 10}}, "Add more trials"},
	} {
		b, visit := newBench(t), newScriptedVisit(c.protocol)
		visit.calibrated(c.confusion)
		b.show(training.NewCalibrate(b.Window, visit.needs(b)))
		if got := b.Page.Primary.Text; got != c.want {
			t.Errorf("%s with %v: the bright button is %q, want %q", c.protocol, c.confusion, got, c.want)
		}
	}
}

func TestAFailedCalibrationLeadsBackToTraining(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("quick")
	visit.snap.Trials, visit.failure = 24, errors.New("the signal is flat")
	b.show(training.NewCalibrate(b.Window, visit.needs(b)))
	b.until("the cause shows", func() bool { return b.Notice == "The signal is flat." })
	b.press("Back to training")
	b.wantWent(ui.TrainScreen)
}

func TestTestLeadsToPongOnceThereIsAScore(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("classic")
	visit.calibrated([][]int{{19, 1}, {1, 19}})
	b.show(training.NewTest(b.Window, visit.needs(b)))
	b.press("Start the test")
	visit.snap.Cue.Phase, visit.snap.Record.Test = experiment.Done, new(model.Judge([][]int{{7, 1}, {1, 7}}))
	b.frame()
	b.wantText("guessed 14 of your 16 right")
	b.press("Details")
	b.wantText("95 % interval")
	b.press("Play Pong")
	visit.wantTold(t, "cued", "pong")
}

func TestTheVerdictIsInPlainWordsAndStartingOverAsksFirst(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("quick")
	visit.calibrated([][]int{{7, 1}, {1, 7}})
	b.show(training.NewCalibrate(b.Window, visit.needs(b)))
	b.wantText("Guessing gets about 8.")
	if b.says("interval") || b.says("ecoder") {
		t.Errorf("there is jargon in: %s", b.text())
	}
	b.press("Start over…")
	b.enter()
	visit.wantTold(t)
}

func TestPlayNowGoesFromSittingStillStraightToPong(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("now")
	b.show(training.NewCalibrate(b.Window, visit.needs(b)))
	b.until("Pong starts", func() bool { return len(visit.told) > 0 })
	visit.wantTold(t, "pong")
}
