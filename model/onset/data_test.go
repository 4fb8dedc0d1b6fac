package onset

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/model/internal/fixture"
)

// noiseTake has a movement every 8 s, and features that rise just before each.
func noiseTake(s Setup, movements int) Take {
	take := Take{Seconds: float64(8 * movements)}
	for i := range movements {
		take.Movements = append(take.Movements, Movement{Onset: float64(8*i + 5), Offset: float64(8*i + 6)})
	}
	for i := range 64 * movements {
		frame := Frame{Time: float64(i) / 8, Values: make([]float64, s.frameSize())}
		for j := range frame.Values {
			frame.Values[j] = fixture.Noise(i, j)
		}
		if place(frame.Time, take.Movements).imminent() {
			frame.Values[0] += 2
		}
		take.Frames = append(take.Frames, frame)
	}
	return take
}

func TestFoldsRunInTimeOrderAndShareNoSample(t *testing.T) {
	setup := Setup{Method: Readiness, Rate: 256, Channels: []string{"Cz"}}
	data := NewData(setup, []Take{noiseTake(setup, 7), {Seconds: 1}, noiseTake(setup, 4)})
	var tested []float64
	for fold := range 5 {
		train, test := data.split(fold, 5)
		for _, r := range test {
			tested = append(tested, r.Time)
			if slices.ContainsFunc(train.rows, func(o row) bool { return math.Abs(o.Time-r.Time) < setup.Seconds() }) {
				t.Fatalf("fold %d learns from a window that overlaps the one at %g s", fold, r.Time)
			}
		}
		for _, r := range train.rows {
			if r.lead == 0 && train.onsets[r.trial] != r.Time {
				t.Fatalf("fold %d takes the onset at %g s for the one at %g s", fold, r.Time, train.onsets[r.trial])
			}
		}
	}
	if len(tested) != len(data.rows) || !slices.IsSorted(tested) {
		t.Errorf("%d of %d frames were tested, sorted: %v", len(tested), len(data.rows), slices.IsSorted(tested))
	}
}

func TestNothingInOrJustAfterAMovementTrainsAPredictor(t *testing.T) {
	for _, method := range []Method{Readiness, Linear} {
		setup := Setup{Method: method, Rate: 256, Channels: []string{"Cz", "C3"}}
		fitChanged := func(from, to float64) *Detector {
			take := noiseTake(setup, 10)
			for _, frame := range take.Frames {
				if since := math.Mod(frame.Time, 8) - 5; since > from && since <= to {
					frame.Values[1] += 3
				}
			}
			detector, err := NewData(setup, []Take{take}).Fit(t.Context(), func() {})
			if err != nil {
				t.Fatal(err)
			}
			return detector
		}
		same := cmp.AllowUnexported(readiness{}, linear{})
		if diff := cmp.Diff(fitChanged(0, 0), fitChanged(0, 2.5), same); diff != "" {
			t.Errorf("%s learned from after the onset:\n%s", method, diff)
		}
		if cmp.Equal(fitChanged(0, 0), fitChanged(-0.25, 0), same) {
			t.Errorf("%s ignores what comes just before the onset", method)
		}
	}
}

func TestEyeRegressionRemovesBlinks(t *testing.T) {
	var table [][]float64
	for i := range 400 {
		blink, glance := 100*fixture.Noise(i, 1), 50*fixture.Noise(i, 2)
		table = append(table, []float64{blink + glance, blink - glance, 0.2*blink + 0.1*glance + fixture.Noise(i, 3)})
	}
	eyes := fitEyeRegression(table, []int{0, 1})
	fixture.Near(t, "a blink and a glance", eyes.clean([]float64{150, 50, 25}), []float64{0, 0, 0}, 0.2)
	fixture.Near(t, "the brain", eyes.clean([]float64{0, 0, 7}), []float64{0, 0, 7}, 1e-9)
	fixture.Near(t, "folded weights", eyes.fold([]float64{5, 5, 1}), []float64{-0.15, -0.05, 1}, 0.01)
}

func TestAStepAcrossAGapDoesNotReachTheSlowPotential(t *testing.T) {
	e, err := NewExtractor(Setup{Method: Readiness, Rate: 256, Channels: []string{"Cz", "C3"}})
	if err != nil {
		t.Fatal(err)
	}
	e.Push([]float64{1, 2, 1.5, 2, 1.5, 2, 5000, -3000, 5001, -3000})
	if slow := e.AppendFrame(nil)[:2]; math.Abs(slow[0]) > 1 || math.Abs(slow[1]) > 1 {
		t.Errorf("the slow potential is %v", slow)
	}
}

func TestARefittedElectrodeIsForgottenInSeconds(t *testing.T) {
	setup := Setup{Method: Readiness, Rate: 256, Channels: []string{"Cz", "C3"}}
	e, err := NewExtractor(setup)
	if err != nil {
		t.Fatal(err)
	}
	var frame []float64
	for i := 1; i <= 27*256; i++ {
		sample := []float64{5 * fixture.Noise(i, 0), 5 * fixture.Noise(i, 1)}
		if i < 20*256 {
			sample[0] = 50000 + 40*sample[0]
		}
		e.Push(sample)
		if i%setup.Step() == 0 {
			frame = e.AppendFrame(frame[:0])
		}
	}
	if slow, power := swing(frame, 0, 2), frame[len(frame)-2]; math.Abs(slow) > 3 || math.Abs(power) > 1 {
		t.Errorf("7 s on, the potential swings by %.1f µV and the log power is off by %.1f", slow, power)
	}
}
