package offline

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"headstart/drivers/recording"
	"headstart/internal/realdata"
	"headstart/model"
)

var (
	motor15 = strings.Fields("FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4 CP3 CP1 CPz CP2 CP4")
	booth12 = strings.Fields("Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 POz")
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

func openRuns(tb testing.TB, patterns ...string) (visitors []model.Visitor) {
	for _, person := range must(FindPeople(realdata.Path(tb, "physionet"), patterns))(tb) {
		visitor := model.Visitor{Name: person.Name}
		for _, path := range person.Paths {
			rec, _, err := Open(path, recording.Options{})
			visitor.Recordings = append(visitor.Recordings, must(rec, err)(tb))
		}
		visitors = append(visitors, visitor)
	}
	return visitors
}

// tally scores streams as the table in docs/decoding.md describes.
type tally struct {
	classes          []model.Class
	channels         []string
	right            [2][]float64
	delays           []float64
	movements, wrong float64
	minutes          float64
}

func (s *tally) add(tb testing.TB, m *model.Model, rec model.Recording) {
	stream := must(m.NewStream(must(rec.Layout().Only(s.channels))(tb)))(tb)
	var decisions []model.Decision
	err := rec.Stream(func(samples []float64) error {
		decisions = stream.Push(decisions, samples)
		return nil
	})
	decisions, rate := must(decisions, err)(tb), rec.Layout().Rate
	var onsets []int64
	for _, cue := range rec.Events() {
		class := slices.IndexFunc(s.classes, func(c model.Class) bool { return slices.Contains(c.Labels, cue.Label) })
		if class == 1 {
			onsets = append(onsets, cue.Sample)
		}
		if class >= 0 && cue.Sample > 0 {
			answer := decisions[(cue.Sample+int64(2.5*rate))/decisions[0].Sample-1]
			s.right[class] = append(s.right[class], math.Round(answer.P[class]))
		}
	}
	s.movements += float64(len(onsets))
	s.minutes += float64(decisions[len(decisions)-1].Sample) / rate / 60
	for _, d := range slices.DeleteFunc(decisions, func(d model.Decision) bool { return !d.Trigger }) {
		i := slices.IndexFunc(onsets, func(onset int64) bool { return d.Sample >= onset && d.Sample <= onset+int64(4.6*rate) })
		if i < 0 {
			s.wrong++
			continue
		}
		s.delays, onsets = append(s.delays, float64(d.Sample-onsets[i])/rate), slices.Delete(onsets, i, i+1)
	}
}

func (s *tally) accuracy() float64 {
	return 50 * (stat.Mean(s.right[0], nil) + stat.Mean(s.right[1], nil))
}

// The built-in models hold this person, so calibration starts from nothing.
func TestDecodersReadARealPerson(t *testing.T) {
	runs := openRuns(t, "S004R03.edf", "S004R07.edf", "S004R11.edf")[0].Recordings
	for _, decoder := range []string{"welch-lda", model.DefaultDecoder} {
		s := tally{classes: UsualClasses(runs), channels: motor15}
		opts := model.Options{Decoder: decoder, Classes: s.classes, Channels: motor15, FromScratch: true}
		s.add(t, must(model.Calibrate(t.Context(), runs[:2], opts))(t), runs[2])
		if s.accuracy() < 85 {
			t.Errorf("%s scores %.1f %% on the third run", decoder, s.accuracy())
		}
	}
}

// BenchmarkAccuracy measures the table in docs/decoding.md. Everyone is scored with a pooled model
// that was built without them. Run it with -benchtime 1x.
func BenchmarkAccuracy(b *testing.B) {
	people, idlers := openRuns(b, "*R03.edf", "*R07.edf", "*R11.edf"), openRuns(b, "*R01.edf")
	for _, task := range []string{"move", "side"} {
		starts := map[string]*model.Model{}
		must(model.Pool(b.Context(), people, model.PoolOptions{Classes: TaskClasses(task), HeldOut: func(name string, m *model.Model) error {
			starts[name] = m
			return nil
		}}))(b)
		for _, channels := range [][]string{motor15, booth12} {
			for _, runs := range []int{2, 1, 0} {
				b.Run(fmt.Sprintf("%s/%d channels/%d runs", task, len(channels), runs), func(b *testing.B) {
					cued := tally{classes: TaskClasses(task), channels: channels}
					idle := cued
					for _, person := range people {
						m := scorePerson(b, &cued, person.Recordings, starts[person.Name], runs)
						if i := slices.IndexFunc(idlers, func(v model.Visitor) bool { return v.Name == person.Name }); i >= 0 {
							idle.add(b, m, idlers[i].Recordings[0])
						}
					}
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(cued.accuracy(), "%")
					if task == "move" {
						slices.Sort(cued.delays)
						hits := float64(len(cued.delays)) / cued.movements
						b.ReportMetric(100*(hits-cued.wrong/(cued.movements+cued.wrong)), "TF")
						b.ReportMetric(cued.delays[len(cued.delays)/2], "delay-s")
						b.ReportMetric(idle.wrong/idle.minutes, "idle/min")
					}
				})
			}
		}
	}
}

// scorePerson calibrates on each two runs, on the first or on none, and tests on the others.
// It returns the last model.
func scorePerson(b *testing.B, s *tally, recs []model.Recording, start *model.Model, runs int) *model.Model {
	m := start
	opts := model.Options{Classes: s.classes, Channels: s.channels, Start: start}
	for test, rec := range recs {
		switch {
		case runs == 2:
			m = must(model.Calibrate(b.Context(), slices.Delete(slices.Clone(recs), test, test+1), opts))(b)
		case runs == 1 && test == 0:
			m = must(model.Calibrate(b.Context(), recs[:1], opts))(b)
			continue
		}
		s.add(b, m, rec)
	}
	return m
}

// BenchmarkCommands times the work of calibrate on two runs, and of decode on a third.
func BenchmarkCommands(b *testing.B) {
	runs := openRuns(b, "S004R03.edf", "S004R07.edf", "S004R11.edf")[0].Recordings
	opts := model.Options{Classes: UsualClasses(runs), Channels: motor15}
	m := must(model.Calibrate(b.Context(), runs[:2], opts))(b)
	b.Run("calibrate", func(b *testing.B) {
		for b.Loop() {
			must(model.Calibrate(b.Context(), runs[:2], opts))(b)
		}
	})
	b.Run("decode", func(b *testing.B) {
		for b.Loop() {
			(&tally{}).add(b, m, runs[2])
		}
	})
}
