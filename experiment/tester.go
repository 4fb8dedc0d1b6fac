package experiment

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"headstart/drivers"
	"headstart/experiment/offline"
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
	kappaStep = 0.25 // seconds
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
	feed    *feed
	tap     *tap
	series  *series
	task    protocol.Task
	classes []string
	window  model.Window
	view    TestView

	decisions []model.Decision // of the present trial
	confusion [][]int
	overTime  [][][]int // a confusion matrix for each step of kappaStep, from the start of preparation
}

var errNoModel = errors.New("there is no model yet; calibrate first")

// Test starts test trials. A cued test that scores any replaces the visit's earlier score.
func (v *Visit) Test(mode TestMode) (err error) {
	v.locked(func() {
		v.enter(store.Test)
		v.stopCues()
		err = v.startTest(mode)
	})
	return err
}

func (v *Visit) startTest(mode TestMode) error {
	if v.model == nil {
		return errNoModel
	}
	p, station := v.protocol, v.station
	t := &tester{task: p.Task, window: v.model.Window(), view: TestView{Mode: mode}, confusion: newConfusion()}
	for _, class := range p.Classes() {
		t.classes = append(t.classes, class.Name)
	}
	if !slices.Equal(t.classes, v.model.Classes()) {
		return fmt.Errorf("the model tells %v apart, but protocol %s asks for %v; train again, or choose another protocol", v.model.Classes(), p.Name, t.classes)
	}
	s := v.newSeries(p.Test.Trials)
	s.feedback, s.completed = p.Test.Feedback, v.tested
	err := v.planTest(s, mode)
	if err == nil {
		t.feed, err = newFeed(station.info, offline.LayoutOf(station.info, v.record.LeftOut), v.model, station, station.stepped)
	}
	if err != nil {
		return err
	}
	t.feed.SetSensitivity(v.sensitivity)
	t.tap, t.series = station.addTap(v.cleanFrom, t.feed.push), s
	v.series, v.tester, v.problem = s, t, nil
	s.start(station.signal)
	return nil
}

func (v *Visit) planTest(s *series, mode TestMode) error {
	p := v.protocol
	replay, replayed := v.station.scripted()
	switch {
	case mode == Free:
		s.queue, s.endless, s.feedback = []trial{{}}, true, max(s.feedback, 1)
		v.station.replayTestPart()
	case replayed:
		script := replay.Script()
		s.queue = scriptedTrials(script, script.TestStart, script.End, p, p.Test.Move, s.rate)
		s.replay = &replayClock{source: replay, from: script.TestStart, to: script.End}
		return checkScript(s.queue, script, p)
	default:
		s.queue = shuffledTrials(p.Test.Cues, p.Test.Sets, v.random)
	}
	return nil
}

// replayTestPart keeps a replay to the part that no decoder was trained on.
func (s *Station) replayTestPart() {
	if replay, ok := s.scripted(); ok {
		replay.Loop(replay.Script().TestStart, replay.Script().End)
	}
}

func newConfusion() [][]int { return [][]int{{0, 0}, {0, 0}} }

func (t *tester) listen(m moment) {
	if t.tap == nil {
		return
	}
	s := t.series
	if s.phase != Prepare && s.phase != Move {
		t.decisions = t.decisions[:0]
	}
	if s.phase != Move && s.phase != Feedback {
		t.view.Lean = 0
	}
	for _, d := range t.feed.take(m.now, m.stalled).Decisions {
		if s.phase == Move && d.Hold == "" && d.Sample > s.since+s.samples(t.window.From) {
			seconds := min(float64(d.Sample-t.view.Latest.Sample)/s.rate, kappaStep)
			t.view.Lean = min(max(t.view.Lean+(d.P[1]-d.P[0])*seconds/leanSeconds, -1), 1)
		}
		t.view.Latest, t.decisions = d, append(t.decisions, d)
	}
}

// read gives one answer for a trial: the mean of the decisions from the end of the model's window
// onwards. Where all of those were held, as by a blink, earlier ones stand in.
func (t *tester) read(start int64) int {
	for _, from := range []float64{t.window.To - kappaStep, t.window.From} {
		sum, count := 0.0, 0
		for _, d := range t.decisions {
			if d.Hold == "" && d.Sample >= start+t.series.samples(from) {
				sum, count = sum+d.P[1]-d.P[0], count+1
			}
		}
		if count > 0 {
			return classOf(sum)
		}
	}
	return 0
}

func classOf(lean float64) int {
	if lean > 0 {
		return 1
	}
	return 0
}

func (v *Visit) tested(_ Phase, hand drivers.Hand, start, length int64) {
	t := v.tester
	read := t.read(start)
	t.view.Read = t.classes[read]
	v.station.note(drivers.Event{Sample: start + length, Label: "prediction/" + t.view.Read})
	if t.view.Mode == Cued {
		cued := t.task.Class(hand)
		v.station.note(drivers.Event{Sample: start, Duration: length, Label: "test/" + string(hand)})
		if t.view.Right = cued == read; t.view.Right {
			t.view.Correct++
		}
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
	if t.tap == nil {
		return
	}
	v.station.removeTap(t.tap)
	t.tap = nil
	v.helpers.Go(t.feed.close)
	if !hasBothClasses(t.confusion) {
		return
	}
	quality := model.Judge(t.confusion)
	v.record.Test, v.record.Kappa = &quality, nil
	for step, confusion := range t.overTime {
		if hasBothClasses(confusion) {
			v.record.Kappa = append(v.record.Kappa, store.KappaAt{Seconds: float64(step-t.leadSteps()) * kappaStep, Kappa: model.Judge(confusion).Kappa()})
		}
	}
	v.saveRecord()
}
