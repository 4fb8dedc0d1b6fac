package app

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"headstart/model"
)

// simulatedBooth fills a data folder with two visits, and lists their recordings.
func simulatedBooth(t *testing.T) (dir string, recordings []string) {
	t.Helper()
	dir = t.TempDir()
	if _, _, err := execute(t, "run", "--amp", "sim:strong", "--visits", "2", "--data", dir); err != nil {
		t.Fatal(err)
	}
	recordings, _ = filepath.Glob(filepath.Join(dir, "sub-*", "ses-01", "eeg", "*run-01_eeg.vhdr"))
	if len(recordings) != 2 {
		t.Fatalf("found the recordings %v", recordings)
	}
	return dir, recordings
}

func TestCalibrateDecodeAndPool(t *testing.T) {
	booth, recordings := simulatedBooth(t)
	own, pooled := filepath.Join(t.TempDir(), "own.json"), filepath.Join(t.TempDir(), "pooled.json")
	succeed := func(args ...string) string {
		t.Helper()
		stdout, _, err := execute(t, args...)
		if err != nil {
			t.Fatalf("%v: %v", args, err)
		}
		return stdout
	}

	if out := succeed("pool", booth, "--match", "*_eeg.vhdr", "-o", pooled); !strings.Contains(out, "sub-0001, sub-0002") {
		t.Errorf("pool printed %q", out)
	}
	var quality model.Quality
	out := succeed("calibrate", recordings[0], "--channels", "c3,Cz..,C4,pz", "--start", pooled, "--json", "-o", own)
	if err := json.Unmarshal([]byte(out), &quality); err != nil || quality.Verdict != model.Good {
		t.Errorf("calibrate printed %q: %v", out, err)
	}
	for _, m := range []string{own, pooled, "builtin:move"} {
		rows, err := csv.NewReader(strings.NewReader(succeed("decode", recordings[1], "--model", m))).ReadAll()
		if err != nil || !slices.Equal(rows[0], []string{"time", "p_rest", "p_move", "trigger"}) {
			t.Fatalf("decode with %s: %v, %v", m, rows[0], err)
		}
		seconds, _ := strconv.ParseFloat(rows[len(rows)-1][0], 64)
		if float64(len(rows)-1) < 8*seconds || !slices.ContainsFunc(rows, func(row []string) bool { return row[3] == "1" }) {
			t.Errorf("decode with %s: %d rows in %g s, want 8 a second and a trigger", m, len(rows)-1, seconds)
		}
	}

	signal := strings.TrimSuffix(recordings[0], ".vhdr") + ".eeg"
	before, _ := os.ReadFile(signal)
	for want, args := range map[string][]string{
		"is not a model":   {"calibrate", recordings[0], "-o", signal},
		"is given twice":   {"calibrate", recordings[0], recordings[0], "-o", own},
		"-o model.json":    {"calibrate", recordings[0]},
		"rest=T0":          {"calibrate", recordings[0], "--classes", "rest,move", "-o", own},
		"two rising":       {"calibrate", recordings[0], "--window", "2", "-o", own},
		"one person's":     {"calibrate", recordings[0], "--start", own, "-o", pooled},
		"named Pz":         {"decode", recordings[0], "--model", own, "--channels", "C3,Cz,C4"},
		"named Nose":       {"decode", recordings[0], "--model", "builtin:move", "--channels", "C3,Nose"},
		"use builtin:move": {"decode", recordings[0], "--model", "builtin:jump"},
		"not a whole":      {"decode", recordings[0], "--model", recordings[0]},
		"with --match":     {"pool", booth, "-o", pooled}, // simulated visits are not pooled unasked
	} {
		if _, _, err := execute(t, args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", args, err, want)
		}
	}
	if after, _ := os.ReadFile(signal); len(before) == 0 || !slices.Equal(before, after) {
		t.Error("the recording was changed")
	}
}

func TestCalibrateWarnsOfARecordingThatItsStartHasSeen(t *testing.T) {
	booth, recordings := simulatedBooth(t)
	dir := t.TempDir()
	_, _, err := execute(t, "pool", booth, "--match", "*_eeg.vhdr", "--held-out", dir, "-o", filepath.Join(dir, "all.json"))
	if err != nil {
		t.Fatal(err)
	}
	for start, want := range map[string]bool{"all.json": true, "sub-0002.json": true, "sub-0001.json": false} {
		_, stderr, err := execute(t, "calibrate", recordings[0], "--start", filepath.Join(dir, start), "-o", filepath.Join(dir, "own.json"))
		if err != nil || strings.Contains(stderr, "has learned from this recording") != want {
			t.Errorf("from %s: got %q and %v", start, stderr, err)
		}
	}
}
