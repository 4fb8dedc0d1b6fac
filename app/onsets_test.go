package app

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"headstart/internal/realdata"
	"headstart/model/validation"
)

func TestOnsetsFromCalibrateToDecode(t *testing.T) {
	file, path := realdata.Path(t, "selfpaced/foot30.vhdr"), filepath.Join(t.TempDir(), "model.json")
	stdout, _, err := execute(t, "calibrate", file, "--onsets", "emg:EMG", "-o", path)
	if err != nil || !strings.Contains(stdout, "readiness, 9 channels") || !strings.Contains(stdout, "Verdict") {
		t.Fatalf("%v\n%s", err, stdout)
	}
	stdout, _, err = execute(t, "decode", file, "--model", path)
	if triggers := strings.Count(stdout, ",1\n"); err != nil ||
		!strings.HasPrefix(stdout, "time,p_rest,p_move,trigger\n") || triggers < 20 || triggers > 50 {
		t.Errorf("%v, with %d triggers for 30 movements", err, triggers)
	}
}

func TestEvaluateOnsetsGivesChanceBesideEachFigure(t *testing.T) {
	args := []string{"evaluate", realdata.Path(t, "selfpaced/foot30.vhdr"), "--onsets", "onset", "--decoder", "default", "--folds", "3"}
	stdout, _, err := execute(t, append(args, "--json")...)
	var report validation.OnsetResults
	if err != nil || json.Unmarshal([]byte(stdout), &report) != nil {
		t.Fatalf("%v\n%s", err, stdout)
	}
	if r := report.Subjects[0].Detectors[0]; r.Folds != 3 || r.Near.TF <= r.Near.Chance.TF || r.Timing.OnTime <= r.ChanceTiming.OnTime {
		t.Errorf("%+v", r)
	}
	stdout, _, err = execute(t, append(args, "--csv")...)
	if rows, csvErr := csv.NewReader(strings.NewReader(stdout)).ReadAll(); err != nil || csvErr != nil || len(rows) != 1+3*2 {
		t.Errorf("%v, %v\n%s", err, csvErr, stdout)
	}
}

func TestOnsetFlagsThatWouldBeIgnoredAreRefused(t *testing.T) {
	folder := t.TempDir()
	file, path := filepath.Join(folder, "short.csv"), filepath.Join(folder, "model.json")
	if err := os.WriteFile(file, []byte("time,Cz\n0,1\n0.004,2\n0.008,1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, flags := range map[string][]string{
		"--window does not work":   {"--onsets", "go", "--window", "0:1"},
		"needs --onsets":           {"--contralateral", "left"},
		"say where they begin":     {"--decoder", "gmm"},
		"only narrow-band and gmm": {"--onsets", "go", "--contralateral", "left"},
		"no event is labelled go":  {"--onsets", "go"},
	} {
		if _, _, err := execute(t, append([]string{"calibrate", file, "-o", path}, flags...)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", flags, err, want)
		}
	}
}

func TestEvaluateOnsetsComparesAFolderOfPeople(t *testing.T) {
	first, second := realdata.Path(t, "physionet/S001"), realdata.Path(t, "physionet/S002")
	flags := strings.Fields("--runs 3 --onsets T1+T2 --channels C3,Cz,C4 --folds 2 --decoder linear,narrow-band:published")
	stdout, _, err := execute(t, append([]string{"evaluate", first, second}, flags...)...)
	for _, want := range []string{"S002: 15 onsets", "All 2 subjects", "Wilcoxon test on TF"} {
		if err != nil || !strings.Contains(stdout, want) {
			t.Fatalf("got %v, and no %q in:\n%s", err, want, stdout)
		}
	}
	_, stderr, err := execute(t, append([]string{"evaluate", first, "--runs", "7"}, flags...)...)
	if err != nil || !strings.Contains(stderr, "all 2 recordings were taken for one person's") {
		t.Errorf("got %v and %q", err, stderr)
	}
}
