package recording

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
)

// record makes a recording to convert.
func record(tb testing.TB, info drivers.Info, samples []float64, events ...drivers.Event) *Reader {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "source.vhdr")
	w, err := Create(path, info)
	if err != nil {
		tb.Fatal(err)
	}
	err = w.Write(samples)
	for _, event := range events {
		err = errors.Join(err, w.Mark(event))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		tb.Fatal(err)
	}
	return mustOpen(tb, path, Options{})
}

func convert(tb testing.TB, r *Reader, name string) (path, warnings string) {
	tb.Helper()
	path = filepath.Join(tb.TempDir(), name)
	notes, err := r.Convert(tb.Context(), path, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return path, strings.Join(notes, "\n")
}

func electrodes(rate float64, names ...string) drivers.Info {
	info := drivers.Info{Rate: rate}
	for _, name := range names {
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt})
	}
	return info
}

// awkward has a large offset, a spike, a flat channel, trigger codes and a prime length.
func awkward(tb testing.TB, rate float64) *Reader {
	info := electrodes(rate, "C3", "Cz", "-C4")
	info.Channels = append(info.Channels, drivers.Channel{Name: "arm, left", Kind: drivers.EMG, Unit: drivers.Microvolt},
		drivers.Channel{Name: "Status", Kind: drivers.Trigger})
	random := rand.New(rand.NewPCG(1, 2))
	var samples []float64
	for i := range 1009 {
		samples = append(samples, 20*random.NormFloat64(), 20*random.NormFloat64()-45000, 12.25, 0.01*random.NormFloat64(), float64(i/100*6000))
	}
	samples[5*500] = 187500
	return record(tb, info, samples,
		drivers.Event{Label: "train/left"}, drivers.Event{Sample: 7, Duration: 500, Label: "één, \"twee\""},
		drivers.Event{Sample: 7, Duration: 2, Label: "=1+1"}, drivers.Event{Sample: 300,
			Duration: 20, Label: "BAD_blink"}, drivers.Event{Sample: 1008, Label: "S  1"})
}

// checkResolution allows each channel an error of one step of a format with that many bits.
func checkResolution(t *testing.T, want, got []float64, width, bits int) {
	t.Helper()
	if len(got) < len(want) {
		t.Fatalf("got %d values, want %d", len(got), len(want))
	}
	for c := range width {
		low, high, worst := math.Inf(1), math.Inf(-1), 0.0
		for i := c; i < len(want); i += width {
			low, high, worst = min(low, want[i]), max(high, want[i]), max(worst, math.Abs(got[i]-want[i]))
		}
		if step := math.Ldexp(high-low, -bits) + 1e-6; !(worst <= step) {
			t.Errorf("channel %d is off by %g, and a step is %g", c, worst, step)
		}
	}
}

var outputBits = map[string]int{"out.vhdr": 50, "out.edf": 16, "out.BDF": 24, "out.csv": 50}

func TestConversionsRoundTrip(t *testing.T) {
	for _, rate := range []float64{160, 256, 1000, 0.5, 499.83, 1e6 / 3001} {
		source := awkward(t, rate)
		want := readAll(t, source, 100)
		for name, bits := range outputBits {
			path, _ := convert(t, source, name)
			r := mustOpen(t, path, Options{})
			if diff := cmp.Diff(source.Info().Channels, r.Info().Channels) + cmp.Diff(source.Events(), r.Events()); diff != "" ||
				r.Samples() != source.Samples() || math.Abs(r.Info().Rate/rate-1) > 1e-6 {
				t.Fatalf("%s at %v Hz: got %d samples at %v Hz\n%s", name, rate, r.Samples(), r.Info().Rate, diff)
			}
			checkResolution(t, want, checkContract(t, r), len(source.gains), bits)
		}
	}
}

func TestWhatEDFCannotKeepIsSaid(t *testing.T) {
	nan := math.NaN()
	source := record(t, electrodes(256, "Électrode frontale gauche", "Électrode frontale droite"),
		[]float64{1, 0.5, nan, 2, nan, 90000, 4, 3, 5, 3}, drivers.Event{Sample: 4, Label: "two\nlines"})
	path, warnings := convert(t, source, "out.edf")
	for _, want := range []string{"missing values", "coarse steps", "16 ASCII characters", "line ends", "last sample repeated"} {
		if !strings.Contains(warnings, want) {
			t.Errorf("the warnings do not mention %q:\n%s", want, warnings)
		}
	}
	r := mustOpen(t, path, Options{})
	events := []drivers.Event{{Sample: 1, Duration: 2, Label: "BAD_missing"}, {Sample: 4, Label: "two lines"}}
	if channels := r.Info().Channels; !slices.Equal(r.Events(), events) ||
		channels[0].Name != "Electrode fronta" || channels[1].Name != "Electrode fron-2" {
		t.Errorf("got %v and events %v", channels, r.Events())
	}
}

func TestLabelsStayTextInSpreadsheets(t *testing.T) {
	path, _ := convert(t, awkward(t, 250), "out.csv")
	events, err := os.ReadFile(strings.TrimSuffix(path, ".csv") + ".events.csv")
	if err != nil || !strings.Contains(string(events), "0.028,0.008,'=1+1\n") {
		t.Errorf("got %s, %v", events, err)
	}
}

func TestConvertNeverOverwritesItsInput(t *testing.T) {
	input := brainVisionFiles(200, false)
	input["renamed.vhdr"] = input["a.vhdr"]
	delete(input, "a.vhdr")
	folder := input.save(t)
	r := mustOpen(t, filepath.Join(folder, "renamed.vhdr"), Options{})
	if err := os.Link(filepath.Join(folder, "a.eeg"), filepath.Join(folder, "link.edf")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"./renamed.vhdr", "a.vhdr", "link.edf"} {
		if _, err := r.Convert(t.Context(), folder+"/"+name, nil); err == nil || !strings.Contains(err.Error(), "overwrite the input") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	checkFixtureValues(t, mustOpen(t, filepath.Join(folder, "renamed.vhdr"), Options{}))
}

func TestInterruptedConversionLeavesNothing(t *testing.T) {
	for name := range outputBits {
		folder := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		_, err := awkward(t, 250).Convert(ctx, filepath.Join(folder, name), func(int, int) { cancel() })
		cancel()
		if left, _ := os.ReadDir(folder); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("%s: got %v, and %v are left", name, err, left)
		}
	}
}

func TestExportedTableCutAtEitherEnd(t *testing.T) {
	path, _ := convert(t, mustRead(t, gdfFile(fixtureSamples, "2.51"), Options{}), "out.csv")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.SplitAfter(string(text[:len(text)-3]), "\n")
	if err := os.WriteFile(path, []byte(strings.Join(slices.Delete(lines, 1, 41), "")), 0o644); err != nil {
		t.Fatal(err)
	}
	if r := mustOpen(t, path, Options{}); r.Samples() != fixtureSamples-41 || r.Events()[0].Sample != 60 || !warns(r, "cut off") {
		t.Errorf("got %d samples, events %v and warnings %q", r.Samples(), r.Events(), r.Warnings())
	}
}
