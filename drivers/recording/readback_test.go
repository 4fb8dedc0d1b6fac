package recording

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
)

// readBack is what another program makes of a file, in µV and seconds.
type readBack struct {
	Rate   float64 `json:"Samplingrate"`
	Values []float64
	Events []struct {
		Onset       float64 `json:"POS"`
		Duration    float64 `json:"DUR"`
		Description string
	} `json:"EVENT"`
}

func (b readBack) events() []drivers.Event {
	var events []drivers.Event
	for _, e := range b.Events {
		// BrainVision gives the start a marker, puts a type before each label, and makes a moment last one sample.
		label, duration := e.Description, int64(math.Round(e.Duration*b.Rate))
		for _, kind := range []string{"Comment/", "Stimulus/", "BAD/"} {
			label = strings.TrimPrefix(label, kind)
		}
		if duration == 1 {
			duration = 0
		}
		if !strings.HasPrefix(label, "New Segment") && !strings.HasPrefix(label, "start of a new segment") {
			events = append(events, drivers.Event{Sample: int64(math.Round(e.Onset * b.Rate)), Duration: duration, Label: label})
		}
	}
	slices.SortStableFunc(events, func(a, b drivers.Event) int { return int(1e4*(a.Sample-b.Sample) + b.Duration - a.Duration) })
	return events
}

const mneScript = `
import json, sys, mne
for path in sys.argv[1:]:
    raw = mne.io.read_raw(path, verbose="error")
    values = raw.get_data()
    values[:4] *= 1e6
    events = [dict(POS=a["onset"], DUR=a["duration"], Description=a["description"]) for a in raw.annotations]
    print(json.dumps(dict(Samplingrate=raw.info["sfreq"], Values=values.T.ravel().tolist(), EVENT=events)))
`

func TestMNEReadsWhatWeWrite(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import mne").Run() != nil {
		t.Skip("install python3-mne to run this test")
	}
	source, names := awkward(t, 256), []string{"out.vhdr", "out.edf", "out.BDF"}
	args := []string{"-c", mneScript}
	for _, name := range names {
		path, _ := convert(t, source, strings.ToLower(name))
		args = append(args, path)
	}
	output, err := exec.Command(python, args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	want, results := readAll(t, source, 100), json.NewDecoder(strings.NewReader(string(output)))
	for _, name := range names {
		var got readBack
		if err := results.Decode(&got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(source.Events(), got.events()); diff != "" || got.Rate != 256 {
			t.Errorf("%s: %v Hz\n%s", name, got.Rate, diff)
		}
		checkResolution(t, want, got.Values, len(source.gains), outputBits[name])
	}
}

func TestBioSigReadsWhatWeWrite(t *testing.T) {
	if _, err := exec.LookPath("save2gdf"); err != nil {
		t.Skip("install biosig-tools to run this test")
	}
	// BioSig prints six digits, and does not escape quotes in labels.
	info := electrodes(256, "C3", "C4")
	info.Channels = append(info.Channels, drivers.Channel{Name: "Status", Kind: drivers.Trigger})
	var want []float64
	for i := range 1009 {
		want = append(want, value(i, 0)+0.25, value(i, 1), float64(markAt(i)))
	}
	source := record(t, info, want, drivers.Event{Sample: 100, Label: "1"}, drivers.Event{Sample: 200, Duration: 64, Label: "train/left"})
	for _, name := range []string{"out.vhdr", "out.edf", "out.bdf"} {
		path, _ := convert(t, source, name)
		got := readWithBioSig(t, path)
		if diff := cmp.Diff(source.Events(), got.events()); diff != "" || got.Rate != 256 {
			t.Errorf("%s: %v Hz\n%s", name, got.Rate, diff)
		}
		checkResolution(t, want, got.Values, 3, 16)
	}
}

func readWithBioSig(t *testing.T, path string) (got readBack) {
	t.Helper()
	description, err := exec.Command("save2gdf", "-JSON", path).Output()
	if err == nil {
		// It prints an unknown impedance as nan, which is not JSON.
		err = json.Unmarshal([]byte(strings.ReplaceAll(string(description), ": nan", ": null")), &got)
	}
	if err == nil {
		err = exec.Command("save2gdf", "-CSV", path, path+".csv").Run()
	}
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path + ".csv")
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("got %d rows, %v", len(rows), err)
	}
	for _, cell := range slices.Concat(rows[1:]...) {
		value, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			t.Fatal(err)
		}
		got.Values = append(got.Values, value)
	}
	return got
}
