package accuracy

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/internal/realdata"
	"headstart/model"
)

var (
	motor15 = strings.Fields("FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4 CP3 CP1 CPz CP2 CP4")
	booth11 = strings.Fields("Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4")
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func open(t *testing.T, people []offline.Person) (visitors []model.Visitor) {
	for _, person := range people {
		visitor := model.Visitor{Name: person.Name}
		for _, path := range person.Paths {
			rec, _, err := offline.Open(path, recording.Options{})
			visitor.Recordings = append(visitor.Recordings, must(rec, err)(t))
		}
		visitors = append(visitors, visitor)
	}
	return visitors
}

func physionet(t *testing.T, patterns ...string) []model.Visitor {
	if patterns == nil {
		patterns = []string{"*R03.edf", "*R07.edf", "*R11.edf"}
	}
	return open(t, must(offline.FindPeople(realdata.Path(t, "physionet"), patterns))(t))
}

func cyton(t *testing.T) []model.Visitor {
	return open(t, must(offline.FindPeople(realdata.Path(t, "cyton"), []string{"*.vhdr"}))(t))
}

func idlers(t *testing.T) []model.Visitor {
	return open(t, must(offline.FindIdlers(realdata.Path(t, "idle")))(t))
}

// strangers holds, for each person, the pooled model of everyone else.
type strangers map[string]*model.Model

func poolWithout(people, idle []model.Visitor, task string) (strangers, error) {
	starts := strangers{}
	keep := func(name string, m *model.Model) error {
		starts[name] = m
		return nil
	}
	_, err := model.Pool(context.Background(), people, model.PoolOptions{Classes: offline.TaskClasses(task), Idle: idle, HeldOut: keep})
	return starts, err
}

var movePool struct {
	once   sync.Once
	starts strangers
	err    error
}

// moveStarts pools as assets/models does.
func moveStarts(t *testing.T) strangers {
	people, idle := slices.Concat(physionet(t), cyton(t)), idlers(t)
	movePool.once.Do(func() { movePool.starts, movePool.err = poolWithout(people, idle, "move") })
	return must(movePool.starts, movePool.err)(t)
}

// excerpt is some channels of a recording, in memory.
type excerpt struct {
	layout  model.Layout
	events  []model.Event
	samples [][]float64
}

func (e *excerpt) Name() string          { return "excerpt" }
func (e *excerpt) Layout() model.Layout  { return e.layout }
func (e *excerpt) Events() []model.Event { return e.events }

func (e *excerpt) Stream(each func([]float64) error) error { return each(slices.Concat(e.samples...)) }

// pick takes the named channels. "C3-P3" is a bipolar derivation, named after its first electrode.
func pick(t *testing.T, rec model.Recording, names []string) *excerpt {
	all := rec.Layout().Channels
	e := &excerpt{layout: model.Layout{Rate: rec.Layout().Rate}, events: rec.Events()}
	var pairs [][2]int
	for _, name := range names {
		plus, minus, _ := strings.Cut(name, "-")
		pair := [2]int{
			slices.IndexFunc(all, func(c model.Channel) bool { return c.Name == plus }),
			slices.IndexFunc(all, func(c model.Channel) bool { return minus != "" && c.Name == minus }),
		}
		pairs, e.layout.Channels = append(pairs, pair), append(e.layout.Channels, all[pair[0]])
	}
	err := rec.Stream(func(samples []float64) error {
		for sample := range slices.Chunk(samples, len(all)) {
			row := make([]float64, len(pairs))
			for c, pair := range pairs {
				row[c] = sample[pair[0]]
				if pair[1] >= 0 {
					row[c] -= sample[pair[1]]
				}
			}
			e.samples = append(e.samples, row)
		}
		return nil
	})
	return must(e, err)(t)
}

// join appends samples without a step.
func (e *excerpt) join(samples [][]float64) {
	last := e.samples[len(e.samples)-1]
	for _, sample := range samples[1:] {
		row := slices.Clone(sample)
		for c := range row {
			row[c] += last[c] - samples[0][c]
		}
		e.samples = append(e.samples, row)
	}
}

// sparse sets each movement of a PhysioNet run, with its rebound, after 4 to 14 s of that run's late rest.
// Without movements it is the rest alone. Another run's idling would not do: a change of run can read as movement.
func sparse(run *excerpt, seed uint64, movements bool) *excerpt {
	second := int(run.layout.Rate)
	end := len(run.samples)
	for slices.Max(run.samples[end-1]) == 0 && slices.Min(run.samples[end-1]) == 0 {
		end-- // the runs end in zeros
	}
	var onsets []int
	for _, event := range run.events {
		if event.Label != "T0" {
			onsets = append(onsets, int(event.Sample))
		}
	}
	random := rand.New(rand.NewPCG(seed, 1))
	stream := &excerpt{layout: run.layout, samples: slices.Clone(run.samples[:1])}
	for i, onset := range onsets {
		rests := 1 + random.IntN(6)
		if i == 0 {
			rests = settlingSeconds / 2
		}
		for _, other := range random.Perm(len(onsets))[:rests] {
			stream.join(run.samples[onsets[other]-2*second : onsets[other]])
		}
		if movements {
			stream.events = append(stream.events, model.Event{Sample: int64(len(stream.samples) + 2*second), Label: "move"})
			stream.join(run.samples[onset-2*second : min(onset+7*second, end)])
		}
	}
	return stream
}
