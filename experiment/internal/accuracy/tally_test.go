package accuracy

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"headstart/experiment/offline"
	"headstart/internal/stats"
	"headstart/model"
)

const (
	settlingSeconds = 20  // not scored, in a stream that starts with rest
	readSeconds     = 2.5 // after a cue, its class is read
	catchSeconds    = 4.6 // after a movement's cue, the first trigger is a hit
)

// tally scores streams against their cues.
type tally struct {
	task        string
	sensitivity float64
	skip        float64 // seconds

	right                   [2][]float64
	delays, rates           []float64
	movements, wrong        float64
	minutes                 float64
	decisions, moving, held float64
}

func newTally(task string, skip float64) *tally {
	return &tally{task: task, sensitivity: 0.5, skip: skip}
}

func decode(t *testing.T, m *model.Model, rec model.Recording, sensitivity float64) (decisions []model.Decision) {
	stream := must(m.NewStream(rec.Layout()))(t)
	stream.SetSensitivity(sensitivity)
	err := rec.Stream(func(samples []float64) error {
		decisions = stream.Push(decisions, samples)
		return nil
	})
	return must(decisions, err)(t)
}

func (s *tally) add(t *testing.T, m *model.Model, rec model.Recording) {
	decisions, rate := decode(t, m, rec, s.sensitivity), rec.Layout().Rate
	var onsets []int64
	for _, cue := range rec.Events() {
		class := slices.IndexFunc(offline.TaskClasses(s.task), func(c model.Class) bool { return slices.Contains(c.Labels, cue.Label) })
		if class == 1 {
			onsets = append(onsets, cue.Sample)
		}
		if class >= 0 && cue.Sample > 0 {
			answer := decisions[(cue.Sample+int64(readSeconds*rate))/decisions[0].Sample-1]
			s.right[class] = append(s.right[class], math.Round(answer.P[class]))
		}
	}
	minutes := (float64(decisions[len(decisions)-1].Sample)/rate - s.skip) / 60
	s.movements += float64(len(onsets))
	s.minutes += minutes
	wrongBefore := s.wrong
	for _, d := range slices.DeleteFunc(decisions, func(d model.Decision) bool { return float64(d.Sample) <= s.skip*rate }) {
		s.decisions++
		s.moving += math.Round(d.P[1])
		if d.Hold != "" {
			s.held++
		}
		i := slices.IndexFunc(onsets, func(onset int64) bool { return d.Sample >= onset && d.Sample <= onset+int64(catchSeconds*rate) })
		switch {
		case d.Trigger && i < 0:
			s.wrong++
		case d.Trigger:
			s.delays = append(s.delays, float64(d.Sample-onsets[i])/rate)
			onsets = slices.Delete(onsets, i, i+1)
		}
	}
	s.rates = append(s.rates, (s.wrong-wrongBefore)/minutes)
}

func (s *tally) recall(class int) float64 { return 100 * stat.Mean(s.right[class], nil) }
func (s *tally) accuracy() float64        { return (s.recall(0) + s.recall(1)) / 2 }
func (s *tally) hits() float64            { return 100 * float64(len(s.delays)) / s.movements }
func (s *tally) tf() float64              { return s.hits() - 100*s.wrong/(s.movements+s.wrong) }
func (s *tally) delay() float64           { return stats.Median(s.delays) }
func (s *tally) falseRate() float64       { return s.wrong / s.minutes }

func (s *tally) String() string {
	return fmt.Sprintf("%d of %.0f movements hit, %.0f false triggers in %.0f minutes", len(s.delays), s.movements, s.wrong, s.minutes)
}

func atLeast(t *testing.T, name string, got, floor float64) {
	t.Helper()
	t.Logf("%s: %.2f", name, got)
	if !(got >= floor) {
		t.Errorf("%s has fallen below %g", name, floor)
	}
}

func atMost(t *testing.T, name string, got, ceiling float64) {
	t.Helper()
	t.Logf("%s: %.2f", name, got)
	if !(got <= ceiling) {
		t.Errorf("%s has risen above %g", name, ceiling)
	}
}
