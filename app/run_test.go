package app

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/capcheck"
)

func runVisits(t *testing.T, args ...string) []visitSummary {
	t.Helper()
	stdout, _, err := execute(t, append([]string{"run", "--json", "--data", t.TempDir()}, args...)...)
	if err != nil {
		t.Fatal(err)
	}
	var visits []visitSummary
	for line := range strings.Lines(stdout) {
		var visit visitSummary
		if err := json.Unmarshal([]byte(line), &visit); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		visits = append(visits, visit)
	}
	return visits
}

func TestRunWritesALineForEachVisit(t *testing.T) {
	visits := runVisits(t, "--amp", "sim:strong", "--visits", "2")
	if len(visits) != 2 || visits[1].Visit != "sub-0002_ses-01" {
		t.Fatalf("got %+v, want two visits", visits)
	}
	for _, v := range visits {
		if v.Verdict != "good" || *v.CalibrationAccuracy < 0.75 || *v.TestAccuracy < 0.75 || !v.Pong.Finished || v.Origin != "simulated" {
			t.Errorf("a strong simulated visitor gave %+v", v)
		}
	}
}

func TestRunIsRepeatable(t *testing.T) {
	once, again := runVisits(t, "--seed", "5", "--protocol", "now")[0], runVisits(t, "--seed", "5", "--protocol", "now")[0]
	if *once.Pong != *again.Pong || *once.TestAccuracy != *again.TestAccuracy || once.CalibrationAccuracy != nil {
		t.Errorf("the same seed gave %+v and %+v", once, again)
	}
}

func TestGrazGivesKappaOverTimeAndSteeredPong(t *testing.T) {
	v := runVisits(t, "--amp", "sim:strong", "--protocol", "graz")[0]
	if len(v.Kappa) != 29 || v.Kappa[0].Seconds != -3 || !v.Pong.Steered || v.Calibration.Trials != 60 {
		t.Errorf("got %+v", v)
	}
}

func TestCheckFindsTheSimulatorsBadElectrodes(t *testing.T) {
	stdout, _, err := execute(t, "check", "--seconds", "3", "--json")
	var report checkReport
	if err == nil {
		err = json.Unmarshal([]byte(stdout), &report)
	}
	if err != nil {
		t.Fatal(err)
	}
	faults := map[capcheck.Fault]int{}
	for _, c := range report.Channels {
		if c.Status == capcheck.Bad && c.Reason != "" && c.Remedy != "" {
			faults[c.Fault]++
		}
	}
	if len(report.Channels) != 31 || faults[capcheck.Mains] != 1 || faults[capcheck.Railed] != 1 || faults[capcheck.Noisy] != 1 {
		t.Errorf("%d channels with the faults %v", len(report.Channels), faults)
	}
}

func TestRecordWritesExactlyItsLengthAndKeepsWhatIsThere(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rest.vhdr")
	if _, _, err := execute(t, "record", "--seconds", "0.3", "-o", path); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"--seconds", "0.1"}, {"--force", "--amp", "replay:" + path}} {
		if _, _, err := execute(t, append([]string{"record", "-o", path}, args...)...); err == nil {
			t.Errorf("%v overwrote a recording", args)
		}
	}
	reader, err := recording.Open(path, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	if reader.Samples() != 75 {
		t.Errorf("got %d samples, want 75", reader.Samples())
	}
}

func TestMistakesInVisitCommandsAreNamed(t *testing.T) {
	t.Setenv("DISPLAY", "")
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ args, want string }{
		{"run --visits 0", "--visits is 0"},
		{"run --protocol quik", "one of quick"},
		{"run --data " + file, "cannot write to the data folder"},
		{"check --seconds nan", "--seconds is NaN"},
		{"record --seconds 1", "-o"},
		{"play tennis", "pong, bucket or attract"},
		{"play bucket --model builtin:move", "takes no --model"},
		{"play pong --language fr", "use en or nl"},
	} {
		if _, _, err := execute(t, strings.Fields(c.args)...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.args, err, c.want)
		}
	}
}
