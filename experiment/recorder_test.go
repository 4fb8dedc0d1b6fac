package experiment

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"headstart/drivers/recording"
	"headstart/experiment/store"
)

func TestSignalWaitsOutADiskThatRefuses(t *testing.T) {
	st, s := openStore(t), openStation(t, "sim", 1)
	// A file where the visitor's folder belongs makes every write fail, even for root.
	obstacle := filepath.Join(st.Dir(), "sub-0001")
	id := must(st.NewVisit(0))(t)
	check(t, os.WriteFile(obstacle, nil, 0o644))
	v := must(s.Begin(st, Guest{Consent: store.Consent{Stored: true}, Returning: id.Visitor}))(t)
	check(t, s.wait(t.Context(), 5))

	if snap := v.Snapshot(); snap.Recording || snap.Problem == nil || !strings.Contains(snap.Problem.Error(), "waits in memory") {
		t.Errorf("recording: %t, problem: %v; want the failure announced", snap.Recording, snap.Problem)
	}
	if _, err := v.Finish(); err == nil || !strings.Contains(err.Error(), "5 s of signal are not saved") {
		t.Errorf("finishing gave %v, want it to say what is not saved", err)
	}
	check(t, os.Remove(obstacle))
	record := must(v.Finish())(t)
	reader := must(recording.Open(st.Recordings(record.ID)[0], recording.Options{}))(t)
	defer reader.Close()
	if reader.Samples() != record.Samples || record.Samples < 1250 {
		t.Errorf("%d of %d samples are on disk", reader.Samples(), record.Samples)
	}
}
