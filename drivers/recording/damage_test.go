package recording

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"headstart/drivers"
)

func warns(r *Reader, words string) bool {
	return slices.ContainsFunc(r.Warnings(), func(warning string) bool { return strings.Contains(warning, words) })
}

func mustRead(t *testing.T, content []byte, opts Options) *Reader {
	t.Helper()
	r, err := files{"a": content}.read("a", opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func patched(content []byte, offset int, field []byte) []byte {
	content = bytes.Clone(content)
	copy(content[offset:], field)
	return content
}

func TestImpossibleHeadersAreRefused(t *testing.T) {
	edf, gdf := edfFile(100, "EDF+C", nil), gdfFile(100, "1.25")
	vhdr := brainVisionFiles(100, false)["a.vhdr"]
	for want, content := range map[string][]byte{
		"claims 9999 channels":    patched(edf, 252, []byte("9999")),
		"claims 4000 signals":     patched(edf, 252, []byte("4000")),
		"limit of 64 MB":          patched(edf, 256+216*5, []byte("99999999")),
		"but only":                patched(edf, 256+216*5, []byte("999999  ")),
		"outside the allowed":     patched(edf, 244, []byte("0.000001")),
		"its gaps exceed":         edfFile(100, "EDF+D", func(record int) float64 { return float64(record) * 1e8 }),
		"in a header of":          patched(gdf, 184, pack[int64](nil, 1<<40)),
		"limit of 1000000 events": patched(gdf, len(gdf)-16, pack[uint32](nil, 1<<31)),
		"does not know":           patched(gdf, 4, []byte("9.00")),
		"claims 70000 channels":   bytes.Replace(vhdr, []byte("Channels=4"), []byte("Channels=70000"), 1),
		"longer than the limit":   bytes.Repeat([]byte("1,"), 1<<20),
		"must be a column":        bytes.Repeat([]byte(strings.Repeat("1,", 5000)+"\n"), 3),
		"unpack it":               []byte("\x1f\x8b\x08\x00\x00\x00"),
		"if it lists events":      []byte("onset,duration,label\n1.5,0,left\n"),
		"is empty":                {},
	} {
		if _, err := (files{"a": content}).read("a", Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestUnknownRecordCountIsInferred(t *testing.T) {
	r := mustRead(t, patched(edfFile(200, "BDF", nil), 236, []byte("-1      ")), Options{})
	if r.Samples() != 200 || !warns(r, "inferred") {
		t.Errorf("got %d samples and warnings %q", r.Samples(), r.Warnings())
	}
}

func TestGapsInEDFKeepTheTime(t *testing.T) {
	r := mustRead(t, edfFile(150, "EDF+D", func(record int) float64 { return []float64{0, 0.2, 1.4}[record] }), Options{})
	if diff := cmp.Diff([]drivers.Event{{Sample: 100, Duration: 250, Label: drivers.GapLabel}, {Sample: 350, Label: "1"}}, r.Events()); diff != "" {
		t.Error(diff)
	}
	if values := checkContract(t, r); !math.IsNaN(values[349*fixtureWidth]) || math.Abs(values[350*fixtureWidth]-value(100, 0)) > 1e-9 {
		t.Errorf("around the gap's end, got %v", values[349*fixtureWidth:351*fixtureWidth])
	}
}

func TestWrongUnitIsNoticedAndCanBeOverridden(t *testing.T) {
	content := bytes.ReplaceAll(edfFile(200, "EDF+C", nil), []byte("mV      "), []byte("V       "))
	if r := mustRead(t, content, Options{}); !warns(r, "unlikely") {
		t.Errorf("got warnings %q", r.Warnings())
	}
	checkFixtureValues(t, mustRead(t, content, Options{Unit: "mV"}))
}

func TestGDFWithSameNamesAndMissingValues(t *testing.T) {
	content := patched(gdfFile(5000, "1.25"), 256+16, []byte("TP9"))
	content = patched(content, gdfHeaderSize+2, pack[int16](nil, math.MinInt16))
	// The second event becomes the end of the first.
	r := mustRead(t, patched(content, len(content)-2, pack[uint16](nil, 0x8001)), Options{})
	missing, err := r.CountMissing(t.Context())
	if channels := r.Info().Channels; err != nil || channels[0].Name != "TP9-0" ||
		channels[1].Name != "TP9-1" || !slices.Equal(missing, []int64{1, 0, 0, 0}) {
		t.Errorf("got %v with %v missing, %v", channels, missing, err)
	}
	if diff := cmp.Diff([]drivers.Event{{Sample: 100, Duration: 4221, Label: "1"}, {Sample: 4321, Label: "32769"}}, r.Events()); diff != "" {
		t.Error(diff)
	}
}

func TestGDFBreaksBetweenRunsAreMissing(t *testing.T) {
	content := gdfFile(100, "1.25")
	for c := range fixtureWidth {
		content = patched(content, 256+120*fixtureWidth+8*c, pack[int64](nil, math.MinInt16))
		content = patched(content, gdfHeaderSize+2*fixtureRecord*c, pack[int16](nil, math.MinInt16))
	}
	content = patched(content, gdfHeaderSize+2, pack[int16](nil, math.MinInt16)) // one channel rails
	if missing, err := mustRead(t, content, Options{}).CountMissing(t.Context()); err != nil || !slices.Equal(missing, []int64{1, 1, 1, 1}) {
		t.Errorf("got %v missing, %v", missing, err)
	}
}

func TestXDFMarkersStayWithTheirSamples(t *testing.T) {
	slowWithDropout := func(sample int) float64 { return float64(sample)/249.9 + 3*float64(min(sample/3000, 1)) }
	want := []drivers.Event{{Sample: 100, Label: "1"}, {Sample: 3000, Duration: 1, Label: drivers.GapLabel}, {Sample: 4321, Label: "2"}}
	if diff := cmp.Diff(want, mustRead(t, xdfFile(fixtureSamples, slowWithDropout), Options{}).Events()); diff != "" {
		t.Error(diff)
	}
}

func TestXDFResumesAfterDamage(t *testing.T) {
	content := xdfFile(fixtureSamples, evenly)
	middle := len(content)/2 + bytes.Index(content[len(content)/2:], []byte("\xCB\xE4")) + 2
	r := mustRead(t, patched(content, middle, []byte{0xff}), Options{})
	if last := r.Events()[len(r.Events())-1]; r.Samples() != fixtureSamples-fixtureRecord || last.Sample != 4321-fixtureRecord || !warns(r, "damaged") {
		t.Errorf("got %d samples, events %v and warnings %q", r.Samples(), r.Events(), r.Warnings())
	}
}

func TestXDFStreamCanBeChosen(t *testing.T) {
	content := xdfChunk(xdfHeader(xdfFile(100, evenly), 3, "Motion", "Mocap", "int16", 1, 50, ""), 3, 3, []byte{1, 2, 0, 5, 0, 0, 9, 0})
	if r := mustRead(t, content, Options{}); r.Info().Rate != fixtureRate || !warns(r, `"Motion"`) {
		t.Errorf("got %v Hz and warnings %q", r.Info().Rate, r.Warnings())
	}
	if got := readAll(t, mustRead(t, content, Options{Stream: "motion"}), 1); !slices.Equal(got, []float64{5, 9}) {
		t.Errorf("got %v", got)
	}
	if _, err := (files{"a": content}).read("a", Options{Stream: "x"}); err == nil || !strings.Contains(err.Error(), `"Amp", "Motion"`) {
		t.Errorf("got %v, want a list of the streams", err)
	}
}

func TestBIDSTablesAddStatusAndEvents(t *testing.T) {
	r, err := files{
		"sub-1_eeg.txt":      oldOpenBCIFile(100),
		"sub-1_channels.tsv": []byte("\ufeffname\ttype\tstatus\r\nEXG Channel 0\tEEG\tgood\r\nEXG Channel 1\tEEG\tbad\r\n"),
		"sub-1_events.tsv":   []byte("onset\tduration\ttrial_type\tvalue\n0.2\tn/a\tleft\t1\n0.3\t0.1\tn/a\t2\n"),
	}.read("sub-1_eeg.txt", Options{})
	if err != nil {
		t.Fatal(err)
	}
	events := []drivers.Event{{Sample: 50, Label: "left"}, {Sample: 75, Duration: 25, Label: "2"}}
	if diff := cmp.Diff([]string{"EXG Channel 1"}, r.BadChannels()) + cmp.Diff(events, r.Events()); diff != "" {
		t.Error(diff)
	}
}

func TestSlowerChannelsAreInterpolated(t *testing.T) {
	// The first two channels share their 100 values in a record as 25 and 75.
	r := mustRead(t, patched(gdfFile(100, "2.51"), 256+216*fixtureWidth, pack[uint32](nil, 25, 75)), Options{})
	values := checkContract(t, r)
	if r.Info().Rate != 375 || r.Samples() != 150 || !warns(r, "TP9 (125 Hz)") {
		t.Fatalf("got %v Hz, %d samples and warnings %q", r.Info().Rate, r.Samples(), r.Warnings())
	}
	for sample, want := range map[int]float64{3: value(1, 0), 4: (2*value(1, 0) + value(2, 0)) / 3, 74: (value(24, 0) + 2*value(50, 0)) / 3} {
		if got := values[sample*fixtureWidth]; math.Abs(got-want) > 1e-9 {
			t.Errorf("sample %d is %v, want %v", sample, got, want)
		}
	}
}

func TestVectorizedBrainVision(t *testing.T) {
	const samples = 3000
	for _, asText := range []bool{false, true} {
		recording, data := brainVisionFiles(samples, asText), []byte(nil)
		for i := range samples * fixtureWidth {
			sample, c := i%samples, i/samples
			switch {
			case !asText:
				data = binary.BigEndian.AppendUint16(data, uint16(stored(sample, c)))
			case sample == 0:
				data = fmt.Appendf(data, "\n%s %g", fixtureNames[c], value(sample, c))
			default:
				data = fmt.Appendf(data, " %g", value(sample, c))
			}
		}
		recording["a.eeg"] = data
		recording["a.vhdr"] = bytes.Replace(recording["a.vhdr"], []byte("NumberOf"), []byte("DataOrientation=VECTORIZED\nDataPoints=3000\nNumberOf"), 1)
		r, err := recording.read("a.vhdr", Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkFixtureValues(t, r)
		recording["a.eeg"] = data[:len(data)/2]
		if _, err := recording.read("a.vhdr", Options{}); err == nil || !strings.Contains(err.Error(), "no sample is whole") {
			t.Errorf("cut off, got %v", err)
		}
	}
}
