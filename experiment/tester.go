package experiment

import (
	"fmt"
	"math"
	"slices"

	"headstart/drivers"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// TestMode is a way to try the decoder.
type TestMode string

// The ways to test, besides playing.
const (
	Cued TestMode = "cued" // with a score
	Free TestMode = "free" // the visitor chooses, and sees what was read
)

const (
	testPrefix = "test/"
	kappaStep  = 0.25 // seconds
	// leanSeconds of full confidence take the smiley all the way to one side.
	leanSeconds = 1.5
)

// TestView is the live side of a test.
type TestView struct {
	Mode   TestMode
	Latest model.Decision
	// Lean is the evidence so far in this trial, from -1 for the first class to 1 for the second.
	Lean    float64
	Read    string // the class read in the last trial
	Right   bool   // whether that was the cued one
	Correct int
}

// tester scores the live decoder on trials that it has never seen.
type tester struct {
	*trialReader
	over   bool
	series *series
	task   protocol.Task
	view   TestView

	confusion [][]int
	overTime  [][][]int // a confusion matrix for each step of kappaStep, from the start of preparation
}

// Test starts test trials. A cued test replaces the visit's earlier score, unless it is stopped
// with fewer trials than that had.
func (v *Visit) Test(mode TestMode) error { return v.try(func() error { return v.startTest(mode) }) }

func (v *Visit) startTest(mode TestMode) error {
	if err := v.enter(store.Test); err != nil {
		return err
	}
	v.stopCues()
	p, m := v.state.Plan, v.state.Model
	if err := checkClasses(m, p); err != nil {
		return err
	}
	v.station.dedicate(drivers.Testing)
	s := v.newSeries(p.Test.Trials, v.tested)
	s.feedback = p.Test.Feedback
	if err := v.planTest(s, mode); err != nil {
		return err
	}
	reader, err := v.newTrialReader(m)
	if err != nil {
		return err
	}
	reader.brain.SetSensitivity(v.sensitivity)
	v.startCues(s, &tester{trialReader: reader, series: s, task: p.Task, view: TestView{Mode: mode}, confusion: newConfusion()})
	return nil
}

func checkClasses(m *model.Model, p protocol.Protocol) error {
	classes := []string{p.Classes()[0].Name, p.Classes()[1].Name}
	if !slices.Equal(classes, m.Classes()) {
		return fmt.Errorf("the model tells %v apart, but protocol %s asks for %v; train again, or choose another protocol",
			m.Classes(), p.Name, classes)
	}
	return nil
}

func (v *Visit) planTest(s *series, mode TestMode) error {
	p := v.state.Plan
	replay, replayed := v.station.scripted()
	switch {
	case mode == Free:
		s.queue, s.endless = []trial{{}}, true
		s.feedback = max(s.feedback, 1)
		v.station.replayTestPart()
	case replayed:
		script := replay.Script()
		trials, from, err := scriptedTest(script, p, s.rate, p.Trains() || len(v.state.Trials) > 0)
		s.queue, s.replay = trials, &replayClock{source: replay, from: from, to: script.End}
		return err
	default:
		s.queue = shuffledTrials(p.Test.Cues, p.Test.Sets, v.random)
	}
	return nil
}

func newConfusion() [][]int { return [][]int{{0, 0}, {0, 0}} }

func (t *tester) follow(m moment) {
	s := t.series
	if s.phase != Move && s.phase != Feedback {
		t.view.Lean = 0
	}
	for _, d := range t.listen(s, m) {
		if s.phase == Move && d.Hold == "" && d.Sample > s.since+s.samples(t.model.Window().From) {
			seconds := min(float64(d.Sample-t.view.Latest.Sample)/s.rate, kappaStep)
			t.view.Lean = min(max(t.view.Lean+(d.P[1]-d.P[0])*seconds/leanSeconds, -1), 1)
		}
		t.view.Latest = d
	}
}

func (v *Visit) tested(_ Phase, hand drivers.Hand, start, length int64) {
	t := v.tester
	read := t.read(start)
	t.view.Read = t.model.Classes()[read]
	v.station.mark(drivers.Event{Sample: start + length, Label: "prediction/" + t.view.Read})
	if t.view.Mode == Cued {
		cued := t.task.Class(hand)
		v.station.mark(drivers.Event{Sample: start, Duration: length, Label: testPrefix + string(hand)})
		t.view.Right = cued == read
		if t.view.Right {
			t.view.Correct++
		}
		v.guesses = append(v.guesses, t.guess(t.task, hand, start))
		t.confusion[cued][read]++
		t.tallyOverTime(cued, start, length)
	}
	t.decisions = t.decisions[:0]
}

func (t *tester) leadSteps() int { return int(math.Floor(t.series.timing.Prepare / kappaStep)) }

func (t *tester) tallyOverTime(cued int, start, length int64) {
	for step := 0; ; step++ {
		at := start + t.series.samples(float64(step-t.leadSteps())*kappaStep)
		if at > start+length {
			return
		}
		if step == len(t.overTime) {
			t.overTime = append(t.overTime, newConfusion())
		}
		for _, d := range slices.Backward(t.decisions) {
			if d.Sample <= at {
				t.overTime[step][cued][classOf(d.P[1]-d.P[0])]++
				break
			}
		}
	}
}

func hasBothClasses(confusion [][]int) bool {
	return confusion[0][0]+confusion[0][1] > 0 && confusion[1][0]+confusion[1][1] > 0
}

func (v *Visit) endTest() {
	t := v.tester
	v.background.Go(t.stop)
	t.over = true
	if !hasBothClasses(t.confusion) {
		return
	}
	var kappa []store.KappaAt
	for step, confusion := range t.overTime {
		if hasBothClasses(confusion) {
			kappa = append(kappa, store.KappaAt{Seconds: float64(step-t.leadSteps()) * kappaStep, Kappa: model.Judge(confusion).Kappa()})
		}
	}
	v.state.Score(t.model, model.Judge(t.confusion), kappa, len(t.series.queue) == 0)
}
