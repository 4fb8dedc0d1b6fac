package model_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"headstart/model"
	"headstart/model/onset"
)

// selfPaced is a person whose Cz sinks before each movement, whose 20 Hz rhythm at C3 fades
// before it, and whose 10 Hz rhythm at C4 fades during it.
type selfPaced struct {
	layout  model.Layout
	events  []model.Event
	samples []float64
}

const selfPacedRate, selfPacedWidth = 128, 5

func newSelfPaced(seed uint64, movements int, effect float64) *selfPaced {
	p := &selfPaced{layout: model.Layout{Rate: selfPacedRate, Channels: []model.Channel{
		{Name: "C3", Role: model.EEG}, {Name: "Cz", Role: model.EEG}, {Name: "C4", Role: model.EEG},
		{Name: "Pz", Role: model.EEG}, {Name: "EMG", Role: model.EMG},
	}}}
	random := rand.New(rand.NewPCG(seed, 0))
	for range movements {
		wait := int((4 + 4*random.Float64()) * selfPacedRate)
		p.events = append(p.events, model.Event{Sample: int64(len(p.samples)/selfPacedWidth + wait), Label: "go"})
		for i := -wait; i < 3*selfPacedRate; i++ {
			time := float64(i) / selfPacedRate
			var preparing, moving float64
			if time >= -1.5 && time < 0 {
				preparing = effect
			} else if time >= 0 && time < 1 {
				moving = 1
			}
			p.samples = append(p.samples,
				500+random.NormFloat64()+3*(1-preparing)*math.Sin(2*math.Pi*20*time),
				-900+random.NormFloat64()-preparing*(1.5+time)*(1.5+time)*(1.5+time),
				random.NormFloat64()+3*(1-effect*moving)*math.Sin(2*math.Pi*10*time),
				random.NormFloat64(),
				(1+50*moving)*random.NormFloat64())
		}
	}
	return p
}

func (p *selfPaced) Name() string                            { return "self-paced" }
func (p *selfPaced) Layout() model.Layout                    { return p.layout }
func (p *selfPaced) Events() []model.Event                   { return p.events }
func (p *selfPaced) Stream(each func([]float64) error) error { return each(p.samples) }

func calibrateOnsets(tb testing.TB, rec model.Recording, opts model.OnsetOptions) (*model.Model, model.OnsetResult) {
	tb.Helper()
	m, err := model.CalibrateOnsets(tb.Context(), []model.Recording{rec}, opts)
	if err != nil {
		tb.Fatal(err)
	}
	result, _ := m.OnsetResult()
	return m, result
}

func (p *selfPaced) decode(t *testing.T, m *model.Model, block int) []model.Decision {
	t.Helper()
	stream, err := m.NewStream(p.layout)
	if err != nil {
		t.Fatal(err)
	}
	var decisions []model.Decision
	for samples := range slices.Chunk(p.samples, block*selfPacedWidth) {
		decisions = stream.Push(decisions, samples)
	}
	return decisions
}

func (p *selfPaced) hits(decisions []model.Decision) int {
	hits := 0
	for _, event := range p.events {
		if slices.ContainsFunc(decisions, func(d model.Decision) bool {
			return d.Trigger && math.Abs(float64(d.Sample-event.Sample)) <= 2*selfPacedRate
		}) {
			hits++
		}
	}
	return hits
}

func (p *selfPaced) allocations(t *testing.T, m *model.Model) float64 {
	t.Helper()
	stream, err := m.NewStream(p.layout)
	if err != nil {
		t.Fatal(err)
	}
	room := stream.Push(nil, p.samples)
	return testing.AllocsPerRun(3, func() { stream.Push(room[:0], p.samples) })
}

func TestEveryOnsetDetectorFindsNewMovementsAfterBeingSaved(t *testing.T) {
	for _, method := range onset.Methods() {
		t.Run(string(method), func(t *testing.T) {
			var last [2]int
			fitted, _ := calibrateOnsets(t, newSelfPaced(1, 8, 1), model.OnsetOptions{
				Onsets: "go", Detector: string(method), Folds: 2, Progress: func(done, total int) { last = [2]int{done, total} },
			})
			if last[0] == 0 || last[0] > last[1] {
				t.Errorf("progress ended at %v", last)
			}
			file, err := fitted.MarshalJSON()
			if err != nil {
				t.Fatal(err)
			}
			m, err := model.Parse(file)
			if err != nil {
				t.Fatal(err)
			}
			later := newSelfPaced(2, 10, 1)
			decisions := later.decode(t, m, 1000)
			hits := later.hits(decisions)
			triggers := len(slices.DeleteFunc(slices.Clone(decisions), func(d model.Decision) bool { return !d.Trigger }))
			if hits < 9 || triggers > hits+8 {
				t.Errorf("%d triggers hit %d of 10 movements", triggers, hits)
			}

			if allocations := later.allocations(t, m); allocations > 0 {
				t.Errorf("a running stream allocates %v times", allocations)
			}

			for i := selfPacedWidth - 1; i < len(later.samples); i += selfPacedWidth {
				later.samples[i] = math.NaN()
			}
			if !slices.Equal(decisions, later.decode(t, fitted, 7)) {
				t.Error("the decisions depend on the EMG, on the blocks' size, or on having been saved")
			}
			if _, err := model.Parse(bytes.Replace(file, []byte(`"channels":["C3","Cz","C4","Pz"]`), []byte(`"channels":["Pz"]`), 1)); err == nil {
				t.Error("a model that lost channels was accepted")
			}
		})
	}
}

func TestAnOnsetDetectorWithNothingToReadIsUnusable(t *testing.T) {
	person := newSelfPaced(3, 20, 0)
	person.layout.Channels[4].Role = model.EEG // a file that takes its EMG for EEG
	m, result := calibrateOnsets(t, person, model.OnsetOptions{Onsets: "emg:emg"})
	if result.Verdict != model.Unusable || result.Onsets != 20 || slices.Contains(m.Channels(), "EMG") {
		t.Errorf("%s on %d onsets from %v", result.Verdict, result.Onsets, m.Channels())
	}
}

func TestGapsAndPopsHoldTheOnsetSwitch(t *testing.T) {
	m, _ := calibrateOnsets(t, newSelfPaced(1, 8, 1), model.OnsetOptions{Onsets: "go"})
	for want, fault := range map[model.Hold]float64{model.Gap: math.NaN(), model.Pop: -500} {
		person := newSelfPaced(2, 1, 1)
		for i := 3 * selfPacedRate; i < 3.25*selfPacedRate; i++ {
			person.samples[i*selfPacedWidth+1] += fault
		}
		for _, d := range person.decode(t, m, 50)[24:32] {
			if d.Trigger || math.IsNaN(d.P[1]) || (d.Hold != want && d.Sample < 3.5*selfPacedRate) {
				t.Errorf("after a %s: %+v", want, d)
			}
		}
	}
}

func TestOnsetCalibrationNamesWhatIsWrong(t *testing.T) {
	usual, flat, slow, hurried := newSelfPaced(1, 8, 1), newSelfPaced(1, 8, 1), newSelfPaced(1, 8, 1), newSelfPaced(1, 8, 1)
	clear(flat.samples)
	slow.layout.Rate = 64
	for sample := 0; sample < len(hurried.samples)/selfPacedWidth; sample += 2 * selfPacedRate {
		hurried.events = append(hurried.events, model.Event{Sample: int64(sample), Label: "tap"})
	}
	for _, c := range []struct {
		rec  *selfPaced
		opts model.OnsetOptions
		want string
	}{
		{usual, model.OnsetOptions{Onsets: "press"}, "labels (go)"},
		{usual, model.OnsetOptions{Onsets: "emg:arm"}, "EMG channels: EMG"},
		{usual, model.OnsetOptions{Onsets: "emg:Pz"}, "holds 0 bursts"},
		{usual, model.OnsetOptions{Onsets: "go", Detector: "welch-lda"}, "narrow-band"},
		{usual, model.OnsetOptions{Onsets: "go", Channels: []string{"Cz", "EMG"}}, "no usable EEG channel is named EMG"},
		{usual, model.OnsetOptions{Onsets: "go", Detector: "gmm", ContralateralTo: "up"}, "left or right"},
		{usual, model.OnsetOptions{Onsets: "go", Detector: "gmm", ContralateralTo: onset.Right, Channels: []string{"C4"}}, "opposite the right"},
		{newSelfPaced(1, 3, 1), model.OnsetOptions{Onsets: "go"}, "needs 6"},
		{flat, model.OnsetOptions{Onsets: "go"}, "flat"},
		{flat, model.OnsetOptions{Onsets: "go", Detector: "gmm"}, "flat"},
		{slow, model.OnsetOptions{Onsets: "go", Detector: "narrow-band"}, "not 64 Hz"},
		{hurried, model.OnsetOptions{Onsets: "tap"}, "5 s or more"},
	} {
		if _, err := model.CalibrateOnsets(t.Context(), []model.Recording{c.rec}, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want an error with %q", c.opts, err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := model.CalibrateOnsets(ctx, []model.Recording{usual}, model.OnsetOptions{
		Onsets: "go", Detector: "gmm", Progress: func(int, int) { cancel() },
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted search gave %v", err)
	}
}

// BenchmarkOnsetStream decodes a second of signal.
func BenchmarkOnsetStream(b *testing.B) {
	person := newSelfPaced(1, 8, 1)
	for _, method := range onset.Methods() {
		m, _ := calibrateOnsets(b, person, model.OnsetOptions{Onsets: "go", Detector: string(method), Folds: 2})
		stream, err := m.NewStream(person.layout)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(string(method), func(b *testing.B) {
			b.ReportAllocs()
			var decisions []model.Decision
			for b.Loop() {
				decisions = stream.Push(decisions[:0], person.samples[:selfPacedRate*selfPacedWidth])
			}
		})
	}
}

func TestPublishedDetectorsSurviveSavingAndOwnUpToAGuessedDuration(t *testing.T) {
	for name, duration := range map[string]float64{"narrow-band:published": 0, "gmm:published": 1} {
		warned := false
		fitted, result := calibrateOnsets(t, newSelfPaced(1, 8, 1), model.OnsetOptions{
			Onsets: "go", Detector: name, Folds: 2, Duration: duration, Warn: func(string) { warned = true },
		})
		if warned != (duration == 0) || !strings.Contains(result.Chosen, "for execution C") {
			t.Errorf("%s warned: %t, and chose %s", name, warned, result.Chosen)
		}
		file, _ := fitted.MarshalJSON()
		loaded, err := model.Parse(file)
		if err != nil || loaded.Decoder() != name || !bytes.Contains(file, []byte(`"repeats":true`)) {
			t.Fatalf("%s: %v", name, err)
		}
		later := newSelfPaced(2, 10, 1)
		if hits := later.hits(later.decode(t, loaded, 1000)); hits < 8 {
			t.Errorf("%s hit %d of 10 movements", name, hits)
		}
	}
}
