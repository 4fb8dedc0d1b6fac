package validation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"headstart/model"
)

const testRate, testWidth = 128, 4

// signal is a recording in memory of C3, Cz, C4 and an EOG channel.
type signal struct {
	samples []float64
	events  []model.Event
}

func (*signal) Name() string            { return "signal" }
func (s *signal) Events() []model.Event { return s.events }

func (*signal) Layout() model.Layout {
	return model.Layout{Rate: testRate, Channels: []model.Channel{
		{Name: "C3", Role: model.EEG}, {Name: "Cz", Role: model.EEG}, {Name: "C4", Role: model.EEG}, {Name: "EOG", Role: model.EOG},
	}}
}

func (s *signal) Stream(each func([]float64) error) error {
	for block := range slices.Chunk(s.samples, 100*testWidth) {
		if err := each(block); err != nil {
			return err
		}
	}
	return nil
}

func noise(random *rand.Rand, seconds int) *signal {
	s := &signal{samples: make([]float64, seconds*testRate*testWidth)}
	for i := range s.samples {
		s.samples[i] = 5 * random.NormFloat64()
	}
	return s
}

// add puts a second of a 12 Hz rhythm and a slow wave on a channel.
func (s *signal) add(channel int, from int64, size, phase float64) {
	for i := range testRate {
		t := float64(i) / testRate
		s.samples[(int(from)+i)*testWidth+channel] += size * (math.Sin(2*math.Pi*12*t+phase) + t)
	}
}

// cuedRun has a trial every two seconds, in random order: L shows on C3, and R on C4.
func cuedRun(seed uint64, trials int) *signal {
	random := rand.New(rand.NewPCG(seed, 0))
	s := noise(random, 2*trials+4)
	for i, draw := range random.Perm(trials) {
		cue := int64(2*i+2) * testRate
		s.events = append(s.events, model.Event{Sample: cue, Label: []string{"L", "R"}[draw%2]})
		s.add(2*(draw%2), cue, 10, 7*random.Float64())
	}
	return s
}

// people have two sessions of two runs each.
func people(subjects, trialsPerRun int) (runs []Run) {
	for i := range 4 * subjects {
		runs = append(runs, Run{Recording: cuedRun(uint64(i), trialsPerRun), Subject: fmt.Sprint("S", i/4), Session: fmt.Sprint(i % 4 / 2)})
	}
	return runs
}

func cuedPlan(decoders ...string) Plan {
	return Plan{Decoders: decoders, Options: model.Options{
		Classes: []model.Class{{Name: "left", Labels: []string{"L"}}, {Name: "right", Labels: []string{"R"}}},
		Window:  model.Window{To: 1}, Seed: 1,
	}}
}

func mustCompare(t *testing.T, runs []Run, plan Plan) *Results {
	t.Helper()
	results, err := Compare(t.Context(), runs, plan)
	if err != nil {
		t.Fatal(err)
	}
	return results
}
