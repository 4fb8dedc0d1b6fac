package app

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/recording"
	"headstart/internal/standin"
)

// headsetReading is how a device's own documentation says that its stream should be read.
type headsetReading struct {
	device, eeg       string
	coverage          amp.Coverage
	offset, fullScale float64 // µV
	warning           string
	flags             []string
}

const unicornSites, cytonSites = "Fz C3 Cz C4 Pz PO7 Oz PO8", "Fp1 Fp2 C3 C4 P7 P8 O1 O2"

var headsetReadings = map[string]headsetReading{
	"unicorn":          {"g.tec Unicorn", unicornSites, amp.OverHands, 21_000, 750_000, "", nil},
	"unicorn2lsl":      {"g.tec Unicorn", unicornSites, amp.OverHands, 21_000, 750_000, "", nil},
	"openbci-ganglion": {"OpenBCI Ganglion", "C3 C4 Cz Pz", amp.OverHands, 0, 15_686, "", []string{"--cap", "c3,C4, Cz,Pz"}},
	"openbci-cyton":    {"OpenBCI Cyton", cytonSites, amp.OverHands, -90_000, 187_500, "confirm that with --cap cyton", nil},
	"openbci-daisy": {
		"OpenBCI Cyton with Daisy", cytonSites + " F7 F8 F3 F4 T7 T8 P3 P4", amp.OverHands, -90_000, 187_500, "", []string{"--cap", "cyton-daisy"},
	},
	"muse":           {"Muse", "TP9 AF7 AF8 TP10", amp.OffHands, 0, 1000, "cannot play", nil},
	"emotiv-epoc":    {"Emotiv EPOC", "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4", amp.NearHands, 4200, 0, "weak play", nil},
	"emotiv-insight": {"Emotiv Insight", "AF3 T7 Pz T8 AF4", amp.OffHands, 4200, 0, "cannot play", nil},
	"crown":          {"Neurosity Crown", "CP3 C3 F5 PO3 PO4 F6 C4 CP4", amp.OverHands, 0, 0, "", nil},
	"brainamp":       {"BrainAmp", "FC3 FC4 C3 Cz C4 CP3 CP4", amp.OverHands, 0, 3276.7, "", nil},
	"porti": {
		"TMSi Porti", "Fp1 Fp2 F3 Fz F4 C3 Cz C4 P3 Pz P4 POz TP9 TP10", amp.OverHands, 0, 0, "", []string{"--cap", "porti16", "--unit", "0.0715uV"},
	},
}

func TestCheckAndVisitWithEachHeadset(t *testing.T) {
	t.Parallel()
	var all sync.WaitGroup
	defer all.Wait()
	for _, kind := range standin.Headsets() {
		all.Go(func() {
			t.Run(kind.Name, func(t *testing.T) {
				a, err := kind.Start(kind.Shape, "")
				if err != nil {
					t.Fatal(err)
				}
				defer a.Close()
				checkHeadset(t, a, headsetReadings[kind.Name])
				visitWithHeadset(t, a, headsetReadings[kind.Name])
			})
		})
	}
}

func checkHeadset(t *testing.T, a *standin.Amplifier, want headsetReading) {
	stdout, stderr, err := execute(t, append([]string{"check", "--amp", a.Spec, "--seconds", "3", "--json"}, want.flags...)...)
	var report checkReport
	if err := errors.Join(err, json.Unmarshal([]byte(stdout), &report)); err != nil {
		t.Fatal(err, stderr)
	}
	var rated []string
	for _, channel := range report.Channels {
		rated = append(rated, channel.Name)
	}
	if report.Device != want.device || report.HandAreas != want.coverage || strings.Join(rated, " ") != want.eeg {
		t.Errorf("got %s, want %+v", stdout, want)
	}
	advisesCap := strings.Contains(stderr, "--cap") || strings.Contains(stderr, "--unit")
	if !strings.Contains(stderr, want.warning) || advisesCap && !strings.Contains(want.warning, "--cap") {
		t.Errorf("the warnings are %q, want %q", stderr, want.warning)
	}
}

func visitWithHeadset(t *testing.T, a *standin.Amplifier, want headsetReading) {
	dir := t.TempDir()
	protocol, data := filepath.Join(dir, "brief.toml"), filepath.Join(dir, "data")
	if err := os.WriteFile(protocol, []byte(briefVisit), 0o644); err != nil {
		t.Fatal(err)
	}
	_, stderr, err := execute(t, append([]string{"run", "--amp", a.Spec, "--protocol", protocol, "--data", data}, want.flags...)...)
	if err != nil {
		t.Fatal(err, stderr)
	}
	r, err := recording.Open(runFile(data, ".vhdr"), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	channels := r.Info().Channels
	values := make([]float64, int(r.Samples())*len(channels))
	if _, err := r.Read(values); err != nil {
		t.Fatal(err)
	}
	var eeg []string
	for c, channel := range channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		eeg = append(eeg, channel.Name)
		var trace []float64
		for sample := range slices.Chunk(values, len(channels)) {
			trace = append(trace, sample[c]-want.offset)
		}
		// The stand-ins' EEG reaches 24 µV either way.
		if math.Abs(slices.Max(trace)-24) > 1.1 || math.Abs(slices.Min(trace)+24) > 1.1 || math.Abs(channel.FullScale-want.fullScale) > 0.01 {
			t.Errorf("%+v runs from %g to %g µV around %g", channel, slices.Min(trace), slices.Max(trace), want.offset)
		}
	}
	if strings.Join(eeg, " ") != want.eeg {
		t.Errorf("the recording's EEG is %v, want %s", eeg, want.eeg)
	}
}
