package experiment

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/experiment/capcheck"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// replayOf records a simulated visitor for a minute, with a marker every 6 s from 6 s on, and opens that as a replay.
// Unless the cap is mended, three of its electrodes are red.
func replayOf(t *testing.T, mended bool, markers ...string) *Station {
	t.Helper()
	sim, path := openStation(t, "sim", 1), filepath.Join(t.TempDir(), "made.vhdr")
	if mended {
		must(sim.FitUnattended(t.Context()))(t)
	}
	writer := must(recording.Create(path, sim.info))(t)
	for range 2 {
		check(t, sim.wait(t.Context(), 30))
		check(t, writer.Write(sim.Recent(30)))
	}
	for i, label := range markers {
		check(t, writer.Mark(drivers.Event{Sample: samplesIn(6*float64(i+1), sim.info.Rate), Label: label}))
	}
	check(t, writer.Close())
	return openStation(t, "replay:"+path, 0)
}

type instantGame struct{}

func (instantGame) Step(float64) bool { return true }

func runUnattended(t *testing.T, s *Station, protocolName string) (store.Record, error) {
	t.Helper()
	v := must(s.Begin(openStore(t), Guest{Consent: store.Consent{Stored: true}, Protocol: must(protocol.Load(protocolName))(t)}))(t)
	err := v.RunUnattended(t.Context(), func(Brain, Launch, Scorekeeper) Stepper { return instantGame{} })
	return must(v.Finish())(t), err
}

func TestPlayNowTakesAReplayWithAnyCuesOrNone(t *testing.T) {
	for _, c := range []struct {
		markers []string
		tested  int
	}{
		{nil, 0},
		{[]string{"move", "move"}, 0},
		{[]string{"rest", "left", "Right", "REST", "move", "other", "other", "move"}, 6},
		{[]string{"rest", "move", "rest", "move", "rest", "move", "other", "rest", "move"}, 2}, // the last third has both
	} {
		t.Run(fmt.Sprint(c.markers), func(t *testing.T) {
			record, err := runUnattended(t, replayOf(t, true, c.markers...), "now")
			tested := 0
			if record.Test != nil {
				tested = record.Test.Trials
			}
			if err != nil || record.Step != store.Play || tested != c.tested {
				t.Errorf("got to %s after %d test trials, want play after %d: %v", record.Step, tested, c.tested, err)
			}
		})
	}
}

func TestATrainedDecoderIsNeverTestedOnItsTrainingPart(t *testing.T) {
	_, err := runUnattended(t, replayOf(t, true, "rest", "move", "rest", "move", "rest", "move", "other", "move"), "quick")
	if err == nil || !strings.Contains(err.Error(), `too few cues for "rest" to both train and test`) {
		t.Errorf("got %v", err)
	}
}

func TestAKeptElectrodeIsDecodedAndRecorded(t *testing.T) {
	s := replayOf(t, false)
	red := capcheck.LeftOut(must(s.FitUnattended(t.Context()))(t))
	check(t, s.KeepElectrodes([]string{strings.ToLower(red[0])}))
	record, err := runUnattended(t, s, "now")
	if kept := capcheck.Kept(record.Cap); err != nil || !slices.Equal(kept, red[:1]) || !slices.Equal(record.LeftOut, red[1:]) {
		t.Errorf("of %v, kept %v and left out %v: %v", red, kept, record.LeftOut, err)
	}
	if err := s.KeepElectrodes([]string{"C33"}); err == nil || !strings.Contains(err.Error(), `no EEG electrode "C33"`) {
		t.Errorf("got %v", err)
	}
}

func TestAShortReplayIsNamedAsTheCauseOfTooFewTrials(t *testing.T) {
	_, err := runUnattended(t, replayOf(t, true, "rest", "move", "move"), "quick")
	if err == nil || !strings.Contains(err.Error(), "the replay has no more trials") {
		t.Errorf("got %v", err)
	}
}
