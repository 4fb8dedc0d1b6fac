package offline_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
)

// sensor is what a column other than EEG holds at a sample, given a draw of noise.
type sensor func(sample int, moving bool, noise float64) float64

func swinging(quiet, busy float64) sensor {
	return func(_ int, moving bool, noise float64) float64 {
		if moving {
			return busy * noise
		}
		return quiet * noise
	}
}

const noiseRate, noiseTrial, noiseTrials = 100, 300, 30

// noiseWith writes white noise on four electrodes, beside a column that follows the cues.
func noiseWith(t *testing.T, electrodes, name string, column sensor) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	fmt.Fprintf(&text, "%s,%s,class\n", electrodes, name)
	for sample := range noiseTrial * noiseTrials {
		for range 4 {
			fmt.Fprintf(&text, "%.2f,", 10*random.NormFloat64())
		}
		class := sample / noiseTrial % 2
		fmt.Fprintf(&text, "%.3f,%s\n", column(sample, class == 1, random.NormFloat64()), []string{"rest", "move"}[class])
	}
	path := filepath.Join(t.TempDir(), "noise.csv")
	if err := os.WriteFile(path, []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func calibrateNoise(t *testing.T, path string, opts recording.Options) (*model.Model, offline.ChannelUse) {
	opts.Rate, opts.Unit = noiseRate, "uV"
	rec, _, err := offline.Open(path, opts)
	if err != nil {
		t.Fatal(err)
	}
	classes, _ := offline.ParseClasses("rest=rest,move=move")
	recs := []model.Recording{rec}
	m, err := model.Calibrate(t.Context(), recs, model.Options{Decoder: "welch-lda", Classes: classes, Window: model.Window{From: 0.5, To: 2.5}})
	if err != nil {
		t.Fatal(err)
	}
	return m, offline.UseOf(recs, m.Channels())
}

func TestNoiseBesideACueLockedSensorIsUnusable(t *testing.T) {
	const sites, numbers = "C3,Cz,C4,Pz", "Ch1,Ch2,Ch3,Ch4"
	counter := func(sample int, moving bool, _ float64) float64 {
		if moving {
			return float64(sample % 10)
		}
		return float64(sample % noiseTrial)
	}
	marker := func(sample int, moving bool, _ float64) float64 {
		if moving && sample%10 == 0 {
			return 50
		}
		return 0
	}
	for _, c := range []struct {
		column sensor
		names  string
	}{
		{swinging(0.05, 40), "GYR X,gyro_z,Gyroscope Y (deg/s),AccX,wx,Ch5"},
		{counter, "CNT,Counter,EEG.Counter,n_packets,Ch5"},
		{marker, "Marker,STI 014,TRG,button,Ch5"},
		{swinging(5, 80), "EMGright,emg_l,EEG EMG1,Flexor,arm,EOGv"},
	} {
		for name := range strings.SplitSeq(c.names, ",") {
			for _, electrodes := range []string{sites, numbers} {
				t.Run(name+" beside "+electrodes, func(t *testing.T) {
					m, use := calibrateNoise(t, noiseWith(t, electrodes, name, c.column), recording.Options{})
					if m.Quality().Verdict != model.Unusable || strings.Join(use.Used, ",") != electrodes {
						t.Errorf("it is judged %s from %v", m.Quality().Verdict, use.Used)
					}
				})
			}
		}
	}
}

// This also shows that the test above would fail if the sensor were let in.
func TestTheUserCanLetASensorIn(t *testing.T) {
	m, use := calibrateNoise(t, noiseWith(t, "C3,Cz,C4,Pz", "X1", swinging(5, 80)), recording.Options{EEG: "X1"})
	if m.Quality().Verdict != model.Good || !slices.Contains(use.Used, "X1") {
		t.Errorf("it is judged %s from %v", m.Quality().Verdict, use.Used)
	}
}
