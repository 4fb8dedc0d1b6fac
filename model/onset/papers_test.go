package onset

import (
	"math"
	"slices"
	"strings"
	"testing"

	"headstart/model/internal/fixture"
)

// Expected: scikit-learn 1.2, davies_bouldin_score(x[:, [j]], y); with RMS scatter, the GMM thesis's formula in NumPy.
func TestDaviesBouldinMatchesScikitLearn(t *testing.T) {
	x, y := fixture.Trials(0, 120, 3, 4)
	rows := make([]row, len(x))
	for i := range rows {
		rows[i] = row{Frame: Frame{Values: x[i]}, phase: phase(y[i])}
	}
	for rms, want := range map[bool][]float64{
		false: {3.26586599946, 7.56903985584, 3.60270259826}, true: {3.78221381002, 8.72870525960, 4.21696944430},
	} {
		var got []float64
		for feature := range 3 {
			ratios := daviesBouldin(rows, feature, rms)
			got = append(got, mean(ratios[:]))
		}
		fixture.Near(t, "index", got, want, 1e-9)
	}
}

func TestSixteenBandsPlaceATone(t *testing.T) {
	setup := Setup{Method: NarrowBand, Rate: 256, Channels: []string{"C3", "C4"}}
	for hz, want := range map[float64]string{8.5: "C3 8–9 Hz", 26.5: "C3 26–27 Hz", 29: "C3 28–30 Hz", 44: "C3 43–45 Hz"} {
		e, err := NewExtractor(setup)
		if err != nil {
			t.Fatal(err)
		}
		for i := range 256 {
			common := 50 * math.Sin(2*math.Pi*20*float64(i)/256) // the common average must remove it
			e.Push([]float64{common + math.Sin(2*math.Pi*hz*float64(i)/256), common})
		}
		frame := e.AppendFrame(nil)
		if got := setup.nameFeatures([]int{slices.Index(frame, slices.Max(frame[:16]))}); len(frame) != 32 || got != want {
			t.Errorf("%g Hz peaks in %s of %d features, want %s of 32", hz, got, len(frame), want)
		}
	}
}

func TestTheFourLabels(t *testing.T) {
	movements := []Movement{{Onset: 5, Offset: 6}, {Onset: 12, Offset: 14}}
	for time, want := range map[float64]phase{
		3.4: baseline, 3.6: preparation, 5.1: execution, 6.1: afterwards, 7.4: afterwards, 7.6: baseline, 13.9: execution, 16: baseline,
	} {
		if got := place(time, movements).phase; got != want {
			t.Errorf("at %g s: phase %d, want %d", time, got, want)
		}
	}
}

// fire plays phases through a rule, eight a second, and marks its triggers. A ? is an unsure movement.
func fire(c classifier, script string, s Switch) string {
	marks := []byte(strings.Repeat(" ", len(script)))
	for i, letter := range script {
		r := reading{phase: phase(strings.IndexRune("bpea", letter))}
		if letter == '?' {
			r = reading{phase: execution, unsure: true}
		}
		if s.step(c, float64(i)/8, r, 1).Trigger {
			marks[i] = '^'
		}
	}
	return strings.TrimRight(string(marks), " ")
}

func TestDecisionWindows(t *testing.T) {
	two, three, mixture := &narrowBand{Preparations: 2}, &narrowBand{Preparations: 3}, &gmm{}
	for _, c := range []struct {
		rule         classifier
		script, want string
	}{
		{two, "bbppeeeeeeee", "      ^"},
		{three, "bbppeeeeeeee", ""},
		{two, "eeeppbbbbbbb", ""},
		{two, "ppbbbbbbeee", "          ^"},
		{two, "ppbbbbbbbeee", ""}, // twelve windows
		{mixture, "bbbbeeeeeeee", "       ^"},
		{mixture, "bbbeeeeeeeee", ""},
		{mixture, "bbbbeeebeeeb", ""},
		{mixture, "bbbb????bbbb", ""},
		{mixture, "bbbbe???", "       ^"},
		{mixture, "bbbbeeeebbbbeeeebbbbeeee", "       ^               ^"}, // the debounce
	} {
		if got := fire(c.rule, c.script, Switch{}); got != c.want {
			t.Errorf("%T\n     %s\ngot  %s\nwant %s", c.rule, c.script, got, c.want)
		}
	}
	if got := fire(mixture, "bbbbeeeebbbbeeeebbbbeeee", Switch{repeats: true}); got != "       ^       ^       ^" {
		t.Errorf("without the debounce: %q", got)
	}
}

func TestContralateralKeepsOneHemisphereAndTheMidline(t *testing.T) {
	channels := []string{"C3", "Cz", "C4", "TP10", "T7", "FCC3h", "EEG1"}
	for side, want := range map[Side][]int{Right: {0, 1, 4, 5}, Left: {1, 2, 3}, "": {0, 1, 2, 3, 4, 5, 6}} {
		s := Setup{Channels: channels, ContralateralTo: side}
		if got := s.where(s.allows); !slices.Equal(got, want) {
			t.Errorf("moving the %q side allows %v, want %v", side, got, want)
		}
	}
}

func TestEpochCleaningDropsALoudTrialAndALoudChannel(t *testing.T) {
	setup := Setup{Method: GMM, Rate: 256, Channels: strings.Fields("F3 Fz F4 C3 Cz C4 P3 Pz P4")}
	take := Take{Seconds: 100}
	for i := range 10 {
		take.Movements = append(take.Movements, Movement{Onset: float64(10*i + 5), Offset: float64(10*i + 6)})
	}
	for i := range 800 {
		frame := Frame{Time: float64(i) / 8, Values: make([]float64, setup.frameSize())}
		frame.Values[2*10] = 8
		if i/80 == 3 {
			frame.Values[0] = 5
		}
		take.Frames = append(take.Frames, frame)
	}
	epochs, goodChannel := cleanEpochs(NewData(setup, []Take{take}))
	if goodChannel(2) || !goodChannel(0) {
		t.Error("F4, and only F4, should be dropped")
	}
	// 41 windows of 1 s fit into each epoch of 6 s.
	if len(epochs.rows) != 9*41 || slices.ContainsFunc(epochs.rows, func(r row) bool { return r.trial == 3 }) {
		t.Errorf("%d windows remain, want those of the 9 quiet trials", len(epochs.rows))
	}
}
