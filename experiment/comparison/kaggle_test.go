package comparison

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"headstart/model/validation"
)

const (
	graspRate     = 500
	graspChannels = "Fp1,Fp2,F7,F3,Fz,F4,F8,FC5,FC1,FC2,FC6,T7,C3,Cz,C4,T8,TP9,CP5,CP1,CP2,CP6,TP10,P7,P3,Pz,P4,P8,PO9,O1,Oz,O2,PO10"
	graspEvents   = "HandStart,FirstDigitTouch,BothStartLoadPhase,LiftOff,Replace,BothReleased"
)

// graspDelays are in samples from the start of a lift. Each event lasts 150, so some overlap.
var graspDelays = []int{500, 900, 950, 1100, 2300, 2500}

// writeGraspSeries simulates a series in the layout of the Grasp-and-Lift competition: drifting
// noise, in which each event raises a slow wave and a burst of rhythm on a channel of its own.
func writeGraspSeries(tb testing.TB, folder string, series, rows int) {
	tb.Helper()
	random := rand.New(rand.NewPCG(uint64(series), 0))
	data, events := []byte("id,"+graspChannels+"\n"), []byte("id,"+graspEvents+"\n")
	var drift [32]float64
	lift := 0
	for row := range rows {
		if row > lift+3000 {
			lift = row + random.IntN(2500)
		}
		id := fmt.Sprintf("subj1_series%d_%d", series, row)
		data, events = append(data, id...), append(events, id...)
		var evoked [32]float64
		for event, delay := range graspDelays {
			since, flag := row-lift-delay, ",0"
			if since >= -75 && since < 75 {
				flag = ",1"
			}
			events = append(events, flag...)
			evoked[8+2*event] = math.Exp(-math.Pow(float64(since+40)/90, 2)) * (200 + 100*math.Sin(0.25*float64(row)))
		}
		for c := range drift {
			drift[c] = 0.98*drift[c] + 20*random.NormFloat64()
			data = strconv.AppendInt(append(data, ','), int64(300+drift[c]+evoked[c]), 10)
		}
		data, events = append(data, '\n'), append(events, '\n')
	}
	for kind, content := range map[string][]byte{"data": data, "events": events} {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("subj1_series%d_%s.csv", series, kind)), content, 0o600); err != nil {
			tb.Fatal(err)
		}
	}
}

func detectGrasps(tb testing.TB, folder string, decoders []string, forReport bool) *Outcome {
	tb.Helper()
	data, err := Gather(tb.Context(), Sources{Paths: []string{folder}})
	if err != nil {
		tb.Fatal(err)
	}
	plan := validation.Plan{Decoders: decoders, Events: validation.EventLabels(data.Runs), Schemes: []validation.Scheme{validation.Split}}
	outcome, err := Run(tb.Context(), data, plan, forReport)
	if err != nil {
		tb.Fatal(err)
	}
	return outcome
}

func TestSixEventsInTheKaggleLayout(t *testing.T) {
	folder := t.TempDir()
	for series := range 4 {
		writeGraspSeries(t, folder, series+1, 60*graspRate)
	}
	outcome := detectGrasps(t, folder, []string{"lowpass-lda"}, true)
	var names []string
	for _, score := range outcome.Scores[1:] {
		names = append(names, score.Event)
		if score.ROCArea.Value < 0.75 || score.Trials != 200 {
			t.Errorf("%s: ROC area %.2f on %d moments", score.Event, score.ROCArea.Value, score.Trials)
		}
	}
	if got := strings.Join(names, ","); got != graspEvents {
		t.Errorf("the detectors are %s", got)
	}
	page, err := outcome.Report("en", "")
	if err != nil || !strings.Contains(string(page), "Spectrogram at C3: HandStart") || len(outcome.portrait.Notes) > 0 {
		t.Errorf("the report lacks figures: %v %q", err, outcome.portrait.Notes)
	}
}

// BenchmarkSixEvents is the size of one subject of the competition: 1.5 million rows in 8 series.
func BenchmarkSixEvents(b *testing.B) {
	folder := b.TempDir()
	for series := range 8 {
		writeGraspSeries(b, folder, series+1, 187_500)
	}
	for b.Loop() {
		for _, score := range detectGrasps(b, folder, []string{"lowpass-lda", "ar-svm", "ar-mlp"}, false).overall(validation.Split) {
			b.ReportMetric(score.ROCArea.Value, score.Decoder+"-area")
		}
	}
}
