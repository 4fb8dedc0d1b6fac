package app

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/internal/realdata"
)

// withheldSession rewrites BioSig's sample as the competition hands out a test session: every cue is
// 783, the first two trials are rejected, and the classes are in a file in another folder.
func withheldSession(t *testing.T) (session, labels string) {
	data, err := os.ReadFile(realdata.Path(t, "formats/biosig/sample.gdf"))
	if err != nil {
		t.Fatal(err)
	}
	// The file ends with its 200 events: all codes, then 2 bytes of channel and 4 of duration for each.
	const events, cross = 200, 786
	codes, classes, rejected := data[len(data)-8*events:], "", 0
	for i := range events {
		switch code := binary.LittleEndian.Uint16(codes[2*i:]); {
		case code == 769 || code == 770:
			classes += fmt.Sprintln(code - 768)
			binary.LittleEndian.PutUint16(codes[2*i:], 783)
		case code == cross && rejected < 2: // it appears as the trial starts
			binary.LittleEndian.PutUint16(codes[2*i:], 1023)
			rejected++
		}
	}
	session, labels = filepath.Join(t.TempDir(), "B0104E.gdf"), filepath.Join(t.TempDir(), "B0104E.txt")
	for path, content := range map[string][]byte{session: data, labels: []byte(classes)} {
		if err := os.WriteFile(path, content, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return session, labels
}

func TestACompetitionSessionCalibratesWithItsLabelFile(t *testing.T) {
	session, labels := withheldSession(t)
	args := []string{"calibrate", session, "--decoder", "cnn", "--json", "-o", filepath.Join(t.TempDir(), "model.json")}
	if _, stderr, err := execute(t, args...); err == nil || !strings.Contains(stderr, "give --labels FILE") {
		t.Errorf("without labels: %v, after %q", err, stderr)
	}
	stdout, stderr, err := execute(t, append(args, "--labels", labels)...)
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		Trials   int
		Accuracy float64
	}
	if err := json.Unmarshal([]byte(stdout), &got); err != nil || got.Trials != 38 ||
		got.Accuracy < 0.85 || !strings.Contains(stderr, "left out 2 trials") {
		t.Errorf("got %+v, %v, after %q", got, err, stderr)
	}
}

func TestDecodingNeedsNoLabels(t *testing.T) {
	session, labels := withheldSession(t)
	model := filepath.Join(t.TempDir(), "model.json")
	if _, _, err := execute(t, "calibrate", session, "--labels", labels, "-o", model); err != nil {
		t.Fatal(err)
	}
	stdout, stderr, err := execute(t, "decode", session, "--model", model)
	if err != nil || !strings.HasPrefix(stdout, "time,p_left,p_right,trigger\n") || strings.Contains(stderr, "label") {
		t.Errorf("%v, after %q", err, stderr)
	}
}

func TestACompetitionFolderEvaluatesAsKappaOverTime(t *testing.T) {
	session, labels := withheldSession(t)
	stdout, _, err := execute(t, "evaluate", filepath.Dir(session), "--labels", filepath.Dir(labels), "--decoder", "csp-lda")
	_, table, found := strings.Cut(stdout, "Kappa through the trial")
	if err != nil || !found {
		t.Fatalf("got %v and\n%s", err, stdout)
	}
	rows := strings.Split(table, "\n")
	times, kappas := strings.Fields(rows[1]), strings.Fields(rows[2])
	kappaAt := func(time string) float64 {
		kappa, _ := strconv.ParseFloat(kappas[slices.Index(times, time)], 64)
		return kappa
	}
	if kappaAt("0") > 0.35 || kappaAt("2.5") < 0.8 {
		t.Errorf("kappa should rise after the cue:%s", table)
	}
}

func TestACompetitionSessionReplaysWithItsLabelFile(t *testing.T) {
	session, labels := withheldSession(t)
	link, err := amp.Open(t.Context(), "replay:"+session, amp.Options{Labels: labels})
	if err != nil {
		t.Fatal(err)
	}
	defer link.Close()
	count := map[string]int{}
	for _, event := range link.Device().(drivers.Scripted).Script().Events {
		count[event.Label]++
	}
	if count["769"]+count["770"] != 38 || count["783"] != 0 {
		t.Errorf("the script has %v", count)
	}
}
