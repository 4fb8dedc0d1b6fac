package app

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"headstart/internal/realdata"
	"headstart/model/validation"
)

func TestEvaluatePrintsJSONAndWritesAReport(t *testing.T) {
	report := filepath.Join(t.TempDir(), "my report.html")
	stdout, _, err := execute(t, "evaluate", realdata.Path(t, "physionet/S007"), "--test", realdata.Path(t, "physionet/S007/S007R11.edf"),
		"--classes", "left=T1,right=T2", "--channels", "c3,Cz.,C4", "--decoders", "csp-lda,wavelet-qda", "--json", "--report", report)
	var results validation.Results
	if err != nil || json.Unmarshal([]byte(stdout), &results) != nil || len(results.Scores) != 2 {
		t.Fatalf("got %q, %v", stdout, err)
	}
	if score := results.Scores[1]; score.Decoder != "wavelet-qda" || score.Scheme != validation.Split || score.Trials != 15 || score.Channels != 3 {
		t.Errorf("got %+v", score)
	}
	if page, _ := os.ReadFile(report); !strings.Contains(string(page), "--decoder=csp-lda,wavelet-qda") {
		t.Error("the report does not give the command that repeats it")
	}
}

func TestEvaluateRefusesBeforeWorking(t *testing.T) {
	for want, args := range map[string][]string{
		"name the recordings": {},
		"--json or --csv":     {"a.edf", "--json", "--csv"},
		"--classes or":        {"a.edf", "--classes", "side", "--events", "all"},
		"at least 2":          {"a.edf", "--folds", "0"},
		"ends in .html":       {"a.edf", "--report", "a.edf"},
		"no folder":           {"a.edf", "--report", "nowhere/a.html"},
	} {
		if _, _, err := execute(t, append([]string{"evaluate"}, args...)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", args, err, want)
		}
	}
}
