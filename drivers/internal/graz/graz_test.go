package graz

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// file makes a recording at 10 Hz from events written as "label@sample label@sample+duration".
func file(events string) *eegfile.File {
	f := &eegfile.File{Rate: 10, Samples: 1000}
	for word := range strings.FieldsSeq(events) {
		label, time, _ := strings.Cut(word, "@")
		start, length, _ := strings.Cut(time, "+")
		sample, _ := strconv.ParseInt(start, 10, 64)
		duration, _ := strconv.ParseInt(length, 10, 64)
		f.Events = append(f.Events, drivers.Event{Sample: sample, Duration: duration, Label: label})
	}
	return f
}

func written(events []drivers.Event) string {
	words := make([]string, len(events))
	for i, e := range events {
		words[i] = strings.TrimSuffix(fmt.Sprintf("%s@%d+%d", e.Label, e.Sample, e.Duration), "+0")
	}
	return strings.Join(words, " ")
}

// inFolder makes the given files the only ones in the working folder.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestRejectedTrialsAndEyeBlocks(t *testing.T) {
	for _, c := range []struct{ name, events, want, warning string }{
		{"not Graz", "T1@0 1023@5 1077@9", "T1@0 1023@5 1077@9", ""},
		{
			"mark on the start", "768@0 769@30 1023@90 768@90 770@120 768@180 769@210",
			"768@0 769@30 1023@90 768@90 rejected/770@120 768@180 769@210", "left out 1 trial ",
		},
		{"marks after the cue", "768@0 769@30 1023@40 1023@50 768@90 770@120", "768@0 rejected/769@30 1023@40 1023@50 768@90 770@120", "left out 1 trial "},
		{"trial without a cue", "768@0 1023@0 768@90 770@120", "768@0 1023@0 768@90 770@120", ""},
		{"no starts", "769@30 1023@90 770@120 769@210", "769@30 1023@90 rejected/770@120 769@210", "left out 1 trial "},
		{"eye blocks", "1077@0+40 1078@50 1081@100 769@900", "1077@0+40 eyes@0+40 1078@50 eyes@50+50 1081@100 eyes@100+150 769@900", ""},
	} {
		f := file(c.events)
		got, err := Cues(f, "B01E.gdf", "")
		if err != nil || written(got) != c.want || written(f.Events) != c.events {
			t.Errorf("%s: got %s, %v; the file now has %s", c.name, written(got), err, written(f.Events))
		}
		if warned := strings.Join(f.Warnings, "\n"); !strings.HasPrefix(warned, c.warning) || (warned == "") != (c.warning == "") {
			t.Errorf("%s: warned %q", c.name, warned)
		}
	}
}

func TestUnknownCuesTakeTheirClassFromALabelFile(t *testing.T) {
	matlab, err := os.ReadFile("../matfile/testdata/compressed.mat") // classlabel is 1 2 2 1 2
	if err != nil {
		t.Fatal(err)
	}
	const events = "783@1 783@2 1023@3 783@4 783@5 783@6"
	const want = "769@1 770@2 1023@3 rejected/770@4 769@5 770@6"
	for _, c := range []struct{ path, content, given string }{
		{"gdf/B01E.mat", string(matlab), ""},
		{"gdf/true_labels/B01E.txt", "1\r\n2\r\n2\r\n1\r\n2\r\n", ""},
		{"true_labels/B01E.csv", "\ufeffclasslabel\n769,770,770,769,770", ""},
		{"elsewhere/B01E.txt", "# by name\nLeft right right left right", "elsewhere"},
		{"answers", "1.000e+00 2.000e+00 2.000e+00 1.000e+00 2.000e+00", "answers"},
	} {
		inFolder(t, map[string]string{c.path: c.content, "gdf/B01E.gdf": ""})
		f := file(events)
		got, err := Cues(f, "gdf/B01E.gdf", c.given)
		if err != nil || written(got) != want || !strings.Contains(f.Warnings[0], filepath.FromSlash(c.path)) {
			t.Errorf("%s: got %s, %v, %q", c.path, written(got), err, f.Warnings)
		}
	}
}

func TestLabelsMayCoverKnownCuesAndWithholdSome(t *testing.T) {
	for labels, want := range map[string]string{"1 2 1": "769@1 770@2 769@3", "2 1": "769@1 770@2 769@3", "1 NaN 2": "769@1 783@2 770@3"} {
		inFolder(t, map[string]string{"B01E.txt": labels})
		if got, err := Cues(file("769@1 783@2 783@3"), "B01E.gdf", ""); err != nil || written(got) != want {
			t.Errorf("%s: got %s, %v", labels, written(got), err)
		}
	}
}

func TestMissingLabelsAreAWarning(t *testing.T) {
	inFolder(t, nil)
	f := file("783@1")
	if got, err := Cues(f, "B01E.gdf", ""); err != nil || written(got) != "783@1" || !strings.Contains(f.Warnings[0], "--labels FILE, or put B01E.mat") {
		t.Errorf("got %s, %v, %q", written(got), err, f.Warnings)
	}
}

func TestWrongLabelsAreRefused(t *testing.T) {
	inFolder(t, map[string]string{
		"short": "1", "clash": "2 1 1", "zero": "0 1", "half": "1 1.5", "word": "1 up", "binary": "\x01\x00\x02\x00\x00\x00\x00",
		"cut.mat": "MATLAB 5.0", "B02E.txt": "1 2", "B02E.gdf": "", "empty/other.txt": "",
	})
	for given, want := range map[string]string{
		"short":    "it has 2 cues of unknown class (783), but short holds 1 label",
		"clash":    "its cue 1 is left, but clash says right",
		"zero":     `label 1 is "0"; use 1 (left)`,
		"half":     `label 2 is "1.5"`,
		"word":     `label 2 is "up"`,
		"binary":   "label file binary",
		"cut.mat":  "damaged or cut off",
		"B02E.txt": "named after another recording, B02E.gdf",
		"empty":    "empty holds no labels for it",
		"absent":   "cannot read absent",
	} {
		if _, err := Cues(file("769@1 783@2 783@3"), "B01E.gdf", given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", given, err, want)
		}
	}
}
