package recording

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"headstart/drivers"
	"headstart/drivers/caps"
)

// checkContract holds a reader to what Reader promises of any file, and returns its samples.
func checkContract(t *testing.T, r *Reader) []float64 {
	t.Helper()
	checkDescription(t, r)
	width := len(r.Info().Channels)
	all := readAll(t, r, 67)
	if int64(len(all)) != r.Samples()*int64(width) {
		t.Fatalf("read %d values, want %d samples of %d", len(all), r.Samples(), width)
	}
	if n, err := r.Read(make([]float64, width)); n != 0 || !errors.Is(err, io.EOF) {
		t.Errorf("after the end, got %d samples and %v", n, err)
	}
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	block := make([]float64, 7*width)
	for _, share := range []float64{0.9, 0.1, 0.11, 0, 0.5, 0.999} {
		first := int64(share * float64(r.Samples()))
		if err := r.SeekSample(first); err != nil {
			t.Fatal(err)
		}
		want := all[int(first)*width:]
		want = want[:min(len(want), len(block))]
		if n, _ := r.Read(block); !slices.EqualFunc(block[:n*width], want, same) {
			t.Errorf("from sample %d, got %v, want %v", first, block[:n*width], want)
		}
	}
	return all
}

func checkDescription(t *testing.T, r *Reader) {
	t.Helper()
	info := r.Info()
	if !(info.Rate > 0) || len(info.Channels) == 0 || r.Format() == "" {
		t.Fatalf("got %+v in format %q", info, r.Format())
	}
	names := map[string]bool{"": true}
	for _, channel := range info.Channels {
		if names[channel.Name] || channel.Kind == "" || channel.Kind == drivers.EEG && channel.Unit != drivers.Microvolt {
			t.Errorf("%+v lacks a name of its own, a kind or its unit", channel)
		}
		names[channel.Name] = true
	}
	previous := int64(0)
	for _, event := range r.Events() {
		if event.Sample < previous || event.Sample > r.Samples() || event.Duration < 0 {
			t.Errorf("%+v is out of order or outside the %d samples", event, r.Samples())
		}
		previous = event.Sample
	}
}

func checkFixtureValues(t *testing.T, r *Reader) {
	t.Helper()
	width := len(r.Info().Channels)
	for i, got := range checkContract(t, r) {
		if c := i % width; c < fixtureWidth && !(math.Abs(got-value(i/width, c)) < 1e-9) {
			t.Fatalf("sample %d of channel %d is %v, want %v", i/width, c, got, value(i/width, c))
		}
	}
}

func TestEveryReaderConforms(t *testing.T) {
	for name, f := range fixtures(fixtureSamples) {
		t.Run(name, func(t *testing.T) {
			r := mustOpen(t, filepath.Join(f.files.save(t), f.main), Options{})
			info := r.Info()
			if r.Format() != f.format || info.Rate != f.rate || r.Samples() != fixtureSamples || r.Warnings() != nil && name != "Kaggle" {
				t.Fatalf("got %s at %v Hz with %d samples, and warnings %q", r.Format(), info.Rate, r.Samples(), r.Warnings())
			}
			for c, channel := range info.Channels {
				if (channel.Kind == drivers.EEG) != (c < fixtureWidth) || c < fixtureWidth && !f.unnamed && caps.Canonical(channel.Name) != fixtureNames[c] {
					t.Errorf("channel %d is %+v", c, channel)
				}
			}
			if diff := cmp.Diff(f.events(), r.Events(), cmpopts.EquateEmpty()); diff != "" {
				t.Error(diff)
			}
			checkFixtureValues(t, r)
		})
	}
}

func TestCutOffFilesGiveWhatIsWhole(t *testing.T) {
	for name, f := range fixtures(fixtureSamples) {
		t.Run(name, func(t *testing.T) {
			cut, whole := maps.Clone(f.files), f.files[f.signals]
			end := len(whole)/2 + 3
			// A cut between samples would leave a file that is whole.
			if line := slices.Index(whole[end:], '\n'); f.files["a.vhdr"] != nil && name != "vhdr" || slices.Index(whole, 0) < 0 {
				end += line + 9
			}
			cut[f.signals] = whole[:end]
			r, err := cut.read(f.main, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if share := float64(r.Samples()) / fixtureSamples; share < 0.47 || share > 0.53 || !warns(r, "cut off") {
				t.Errorf("got %d samples and warnings %q", r.Samples(), r.Warnings())
			}
			if !f.eventless && !f.lateEvents && !slices.Equal(r.Events(), f.events()[:1]) {
				t.Errorf("got events %v", r.Events())
			}
			checkFixtureValues(t, r)
		})
	}
}

// fuzzReader changes each file of some fixtures in turn. Whatever opens must keep the contract.
func fuzzReader(f *testing.F, names ...string) {
	type target struct {
		fixture
		file string
	}
	var targets []target
	small := fixtures(3 * fixtureRecord)
	for _, name := range names {
		for _, file := range slices.Sorted(maps.Keys(small[name].files)) {
			content := small[name].files[file]
			if bytes.IndexByte(content, 0) < 0 {
				content = content[:min(len(content), 700)] // more rows of text only slow the fuzzer
			}
			f.Add(uint8(len(targets)), content)
			targets = append(targets, target{small[name], file})
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, content []byte) {
		target := targets[int(which)%len(targets)]
		changed := maps.Clone(target.files)
		changed[target.file] = content
		r, err := changed.read(target.main, Options{Rate: float64(which / 128), Unit: "uV"})
		switch {
		case err != nil:
		case r.Samples()*int64(len(r.gains)) < 1<<17:
			checkContract(t, r)
		default: // long gaps would take the fuzzer's time
			checkDescription(t, r)
		}
	})
}

func FuzzEDF(f *testing.F)         { fuzzReader(f, "EDF+", "BDF") }
func FuzzGDF(f *testing.F)         { fuzzReader(f, "GDF 1", "GDF 2") }
func FuzzBrainVision(f *testing.F) { fuzzReader(f, "vhdr", "vhdr ASCII") }
func FuzzXDF(f *testing.F)         { fuzzReader(f, "XDF") }
func FuzzFieldTrip(f *testing.F)   { fuzzReader(f, "FieldTrip") }
func FuzzDeviceLogs(f *testing.F)  { fuzzReader(f, "OpenBCI 4", "OpenBCI 5", "BrainFlow", "muse-lsl") }
func FuzzKaggle(f *testing.F)      { fuzzReader(f, "Kaggle") }

func FuzzTable(f *testing.F) {
	f.Add(uint8(0), []byte("Rate: 100 Hz\r\n;C3;\"C4\";Status;event\r\n;uV;mV;;\r\n0;1.234,5;(2);0;\"a\nb\"\r\n1;#N/A;3,5;2;\r\nTotal;1;2;3;\r\n"))
	f.Add(uint8(128), []byte("# x\n0 1 2 3\n12:00:00.1 1 2 3\n12:00:00.2 4 5 6\n12:00:00.5 7 8 9"))
	f.Add(uint8(0), []byte("time,C3,class,Notes\n0,1.5,0,\n0.01,,left,\n0.02,2.5,768:769,a, b\n0.03,3.5,1,\n"))
	f.Add(uint8(128), []byte("sampling:128, labels:COUNTER C3 C4 MARKER\n0, 1,5, 2,5, 0\n1, 3,5, 4,5, 1\n"))
	fuzzReader(f, "table")
}

func FuzzEventList(f *testing.F) {
	f.Add([]byte("Visit 7\nsep=;\nOnset (ms);duration;trial_type;value\n1,5;n/a;cue;1\n20;1;cue;\"2\"\nTotal;1\n"))
	f.Add([]byte("sample label\n3 left hand\n"))
	f.Fuzz(func(t *testing.T, list []byte) {
		for _, name := range []string{"a.events.csv", "a.channels.csv"} {
			if r, err := (files{"a.csv": []byte(plainTable(10)), name: list}).read("a.csv", Options{}); err == nil {
				checkContract(t, r)
			}
		}
	})
}
