package store

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"headstart/experiment/capcheck"
	"headstart/experiment/robot"
	"headstart/internal/atomicfile"
	"headstart/model"
)

// fullRecord has something in every part that is more than a score.
func fullRecord(id ID) Record {
	quality := model.Judge([][]int{{7, 1}, {1, 7}})
	return Record{
		Version: 1, ID: id, Started: noon, Ended: noon, Source: "replay:secret.edf", Rate: 250, Samples: 9000, Lost: 7,
		Stages: []Stage{{Train, 60}}, Cap: []capcheck.Rating{{Name: "FC3", Amplitude: 12}}, LeftOut: []string{"FC3"},
		Calibration: &quality, Curve: []model.Quality{quality}, Test: &quality, Kappa: []KappaAt{{1, 0.5}},
		Pong: []PongResult{{Score: 120, Returns: 9, Turns: 30}},
		Bucket: []BucketResult{{
			Score: 40, Blocks: []BucketBlock{{Answers: &BucketAnswers{Fun: 4}}},
			Robot: &robot.Result{ReadsBrain: true, Timer: robot.Timing{Early: 0.5}, Waves: &robot.Waves{ReadinessChannel: "FC3"}},
		}},
	}
}

func checkOnlyScores(t *testing.T, s *Store, id ID) {
	t.Helper()
	for _, word := range []string{
		"FC3", "amplitude", "confusion", "curve", "kappa", "waves", "timer", "answers", `"turns`, "stages", "lost", "secret", "protocol.toml",
	} {
		if paths := mentions(t, s, word); len(paths) > 0 {
			t.Errorf("%q is in %v", word, paths)
		}
	}
	r := must(s.Load(id))
	if r.Test.Accuracy != 0.875 || r.Pong[0].Returns != 9 || r.Bucket[0].Score != 40 || !r.Bucket[0].Robot.ReadsBrain {
		t.Errorf("scores are missing from %+v", r)
	}
}

func TestADeclinedVisitKeepsOnlyItsScores(t *testing.T) {
	s := open(t, t.TempDir())
	r := fullRecord(must(s.NewVisit(0)))
	check(t, os.WriteFile(s.ProtocolPath(r.ID), nil, 0o644), s.Save(r))
	checkOnlyScores(t, s, r.ID)
	if r.Bucket[0].Robot.Waves == nil || r.Test.Confusion == nil {
		t.Error("saving took from the screen what only the disk may not have")
	}
	if ids := s.Untrimmed(); ids != nil {
		t.Errorf("%v would be offered for trimming", ids)
	}
}

func TestOldDeclinedRecordsAreTrimmedOnlyOnRequest(t *testing.T) {
	s := open(t, t.TempDir())
	old, agreed := fullRecord(must(s.NewVisit(0))), begin(t, s, 0, "")
	report := s.private("reports", old.ID.String()+"_report.html")
	check(t, atomicfile.WriteJSON(s.RecordPath(old.ID), old), os.MkdirAll(filepath.Dir(report), 0o755), os.WriteFile(report, []byte("FC3"), 0o644))
	s = reopen(t, s)
	if ids := s.Untrimmed(); !slices.Equal(ids, []ID{old.ID}) || len(must(s.Load(old.ID)).Cap) == 0 {
		t.Fatalf("got %v to trim, want the old record, still whole", ids)
	}
	check(t, s.Trim(old.ID, agreed.ID))
	if len(s.Untrimmed()) > 0 || len(s.Recordings(agreed.ID)) != 1 {
		t.Errorf("left to trim: %v; the other visitor has the runs %v", s.Untrimmed(), s.Recordings(agreed.ID))
	}
	check(t, s.Forget(agreed.ID.Visitor))
	checkOnlyScores(t, s, old.ID)
}

func TestTheRecordSaysWhoAnswered(t *testing.T) {
	s := open(t, t.TempDir())
	for _, stored := range []bool{true, false} {
		r := Record{ID: must(s.NewVisit(0)), Consent: Consent{Stored: stored, By: ByGuardian}}
		check(t, s.Save(r))
		if got := must(s.Load(r.ID)).Consent.By; got != ByGuardian {
			t.Errorf("stored %t: answered by %q", stored, got)
		}
	}
}
