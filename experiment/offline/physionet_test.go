package offline

import (
	"slices"
	"strings"
	"testing"

	"headstart/drivers/recording"
	"headstart/internal/realdata"
	"headstart/model"
)

var motor15 = strings.Fields("FC3 FC1 FCz FC2 FC4 C3 C1 Cz C2 C4 CP3 CP1 CPz CP2 CP4")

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

func decode(tb testing.TB, m *model.Model, rec model.Recording) (decisions []model.Decision) {
	stream := must(m.NewStream(rec.Layout()))(tb)
	err := rec.Stream(func(samples []float64) error {
		decisions = stream.Push(decisions, samples)
		return nil
	})
	return must(decisions, err)(tb)
}

// The built-in models hold this person, so calibration starts from nothing.
func TestDecodersReadARealPerson(t *testing.T) {
	runs := openRuns(t, "S004R03.edf", "S004R07.edf", "S004R11.edf")[0].Recordings
	for _, decoder := range []string{"welch-lda", model.DefaultDecoder} {
		opts := model.Options{Decoder: decoder, Classes: UsualClasses(runs), Channels: motor15, FromScratch: true}
		decisions := decode(t, must(model.Calibrate(t.Context(), runs[:2], opts))(t), runs[2])
		cues, right := runs[2].Events()[1:], 0
		for _, cue := range cues {
			class := slices.IndexFunc(opts.Classes, func(c model.Class) bool { return slices.Contains(c.Labels, cue.Label) })
			if decisions[(cue.Sample+int64(2.5*160))/decisions[0].Sample-1].P[class] > 0.5 {
				right++
			}
		}
		if right < 25 {
			t.Errorf("%s reads %d of the third run's %d cues", decoder, right, len(cues))
		}
	}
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
			decode(b, m, runs[2])
		}
	})
}
