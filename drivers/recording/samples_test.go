package recording

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/internal/realdata"
)

// expected.json holds what MNE 1.3 reads from the sample files.
func TestSamplesAgreeWithMNE(t *testing.T) {
	data, err := os.ReadFile(realdata.Path(t, "formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var files map[string]struct {
		Rate         float64
		Samples      int64
		Channels     int
		FirstChannel string               `json:"first_channel"`
		FirstValues  []float64            `json:"first_values_uV"`
		Annotations  int                  `json:"annotations"`
		First        [][2]json.RawMessage `json:"first_annotations"`
	}
	if err := json.Unmarshal(data, &files); err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		t.Run(name, func(t *testing.T) {
			r := mustOpen(t, realdata.Path(t, "formats/"+name), Options{})
			info := r.Info()
			if info.Rate != want.Rate || r.Samples() != want.Samples || len(info.Channels) != want.Channels || info.Channels[0].Name != want.FirstChannel {
				t.Fatalf("got %g Hz, %d samples and channels %v; want %+v", info.Rate, r.Samples(), info.Channels, want)
			}
			values := checkContract(t, r)
			for i, value := range want.FirstValues {
				if got := values[i*want.Channels]; math.Abs(got-value) > 1e-6*math.Abs(value) {
					t.Errorf("sample %d is %v, want %v", i, got, value)
				}
			}
			// MNE does not count a status channel's triggers as annotations.
			if info.Channels[want.Channels-1].Kind != drivers.Trigger && len(r.Events()) != want.Annotations {
				t.Fatalf("got %d events, want %d", len(r.Events()), want.Annotations)
			}
			checkFirstEvents(t, r, want.First)
		})
	}
}

func checkFirstEvents(t *testing.T, r *Reader, first [][2]json.RawMessage) {
	t.Helper()
	for i, pair := range first {
		var onset float64
		var label string
		if json.Unmarshal(pair[0], &onset) != nil || json.Unmarshal(pair[1], &label) != nil {
			t.Fatalf("cannot understand %s", pair)
		}
		got := r.Events()[i]
		if math.Abs(float64(got.Sample)-onset*r.Info().Rate) > 0.51 || got.Label != strings.TrimPrefix(label, "Stimulus/") {
			t.Errorf("event %d is %+v, want %q at %g s", i, got, label, onset)
		}
	}
}

// The figures come from each file's own documentation or text, and for GDF and EDF from BioSig.
func TestSamplesThatMNEDoesNotRead(t *testing.T) {
	for name, want := range map[string]struct {
		rate        float64
		samples     int64
		eeg, events int // without the marks of gaps
		first       float64
	}{
		"biosig/ch1undch2stoerung.gdf":                                {256, 16040, 1, 0, 386.119}, // the second is at its rail
		"brainflow/BrainFlow-RAW_test.csv":                            {125, 7500, 16, 0, 0},
		"buffer_bci":                                                  {100, 9000, 3, 165, 0},
		"edfReader/edfPlusD.edf":                                      {200, 4000, 7, 1, 99.992}, // without a ramp and a square wave
		"muse-lsl/data_2017-09-13-15.55.05.csv":                       {256, 30732, 4, 196, 35.645},
		"openbci-gui/OpenBCI-sampleData-1-blinks-jawClench-alpha.txt": {250, 22490, 8, 0, 61379.36},
		"openbci-gui/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt":       {250, 22490, 8, 0, 61379.36},
		"xdf/clock_resets.xdf":                                        {100, 27815, 8, 175, 0.142},
		"xdf/minimal.xdf":                                             {10, 9, 3, 9, 192},
	} {
		t.Run(name, func(t *testing.T) {
			r := mustOpen(t, realdata.Path(t, "formats/"+name), Options{})
			eeg := slices.DeleteFunc(r.Info().Channels, func(c drivers.Channel) bool { return c.Kind != drivers.EEG })
			events := slices.DeleteFunc(slices.Clone(r.Events()), func(e drivers.Event) bool { return e.Label == drivers.GapLabel })
			if first := checkContract(t, r)[0]; r.Info().Rate != want.rate || r.Samples() != want.samples || len(eeg) != want.eeg ||
				len(events) != want.events || math.Abs(first-want.first) > 1e-3 {
				t.Errorf("got %v Hz, %d samples, %d EEG channels, %d events and first %v; want %+v",
					r.Info().Rate, r.Samples(), len(eeg), len(events), first, want)
			}
		})
	}
}
