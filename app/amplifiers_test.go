package app

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/internal/standin"
)

// An amplifier cannot be hurried, so this is about the shortest visit that has every step.
const briefVisit = `version = 1
name = "brief"
game = "pong"
task = "move"
[train]
cues = ["both", "neither"]
sets = 4
lead_in = 0.5
rest = 0.2
prepare = 0.2
move = 1.5
[calibrate]
window = [0.25, 1.25]
[test]
cues = ["both", "neither"]
sets = 1
lead_in = 2.0
rest = 0.2
prepare = 0.2
move = 1.5
feedback = 0.2
[pong]
time_limit = 3.0
`

func TestVisitThroughEachAmplifierWithFaults(t *testing.T) {
	t.Parallel()
	var all sync.WaitGroup
	defer all.Wait()
	for _, kind := range standin.Kinds() {
		all.Go(func() { t.Run(kind.Name, func(t *testing.T) { visitWithFaults(t, kind) }) })
	}
	all.Go(func() { t.Run("check and record", checkAndRecordCyton) })
}

func checkAndRecordCyton(t *testing.T) {
	dir := t.TempDir()
	board, err := standin.Cyton(standin.Eight(), dir)
	if errors.Is(err, errors.ErrUnsupported) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	defer board.Close()
	stdout, _, err := execute(t, "check", "--amp", board.Spec, "--seconds", "2", "--impedance", "--emg", "8", "--unused", "fp1,Fp2", "--json")
	var report checkReport
	if err := errors.Join(err, json.Unmarshal([]byte(stdout), &report)); err != nil || len(report.Channels) != 5 {
		t.Fatal(stdout, err)
	}
	if c3 := report.Channels[0]; c3.Kilohms == nil || math.Abs(*c3.Kilohms-standin.Kilohms(2)) > 1.5 {
		t.Errorf("C3 should have %g kΩ: %s", standin.Kilohms(2), stdout)
	}

	path := filepath.Join(dir, "out.vhdr")
	defer time.AfterFunc(2*time.Second, board.Cut).Stop()
	if _, _, err := execute(t, "record", "--amp", board.Spec, "--seconds", "6", "-o", path); err != nil {
		t.Fatal(err)
	}
	if account, _ := auditFile(t, board.Amplifier, 8, path); len(account.Index) != 1500 {
		t.Errorf("6 s came to %d samples", len(account.Index))
	}
}

func visitWithFaults(t *testing.T, kind standin.Kind) {
	dir := t.TempDir()
	a, err := kind.Start(kind.Shape, dir)
	if errors.Is(err, errors.ErrUnsupported) {
		t.Skip(err)
	}
	protocol, data := filepath.Join(dir, "brief.toml"), filepath.Join(dir, "data")
	if err := errors.Join(err, os.WriteFile(protocol, []byte(briefVisit), 0o644)); err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	over := make(chan struct{})
	var saboteur sync.WaitGroup
	saboteur.Go(func() {
		awaitMarker(over, data, "cue/", 2)
		a.Restart(time.Second, kind.Shape)
		awaitMarker(over, data, "train/", 4)
		a.Garble(300)
		a.Cut()
		awaitMarker(over, data, "pong/serve", 1)
		a.Stall(3 * time.Second)
	})
	stdout, stderr, err := execute(t, "run", "--amp", a.Spec, "--protocol", protocol, "--data", data, "--json")
	close(over)
	saboteur.Wait()
	var summary visitSummary
	if err := errors.Join(err, json.Unmarshal([]byte(stdout), &summary)); err != nil {
		t.Fatal(err, stderr)
	}
	if summary.Origin != drivers.Live || summary.Test == nil || summary.Pong == nil ||
		!summary.Pong.Finished || !strings.Contains(stderr, "The signal is back") {
		t.Errorf("the visit ended as %s%s", stdout, stderr)
	}
	auditVisit(t, a, kind.Shape, data)
}

func runFile(data, extension string) string {
	paths, _ := filepath.Glob(filepath.Join(data, "sub-*", "ses-*", "eeg", "*"+extension))
	return strings.Join(paths, ",") // more than one is a fault, which opening shows
}

func awaitMarker(over <-chan struct{}, data, label string, count int) {
	for {
		if markers, _ := os.ReadFile(runFile(data, ".vmrk")); bytes.Count(markers, []byte(label)) >= count {
			return
		}
		select {
		case <-over:
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// auditFile compares what is on disk with what the amplifier measured.
func auditFile(t *testing.T, a *standin.Amplifier, channels int, path string) (standin.Account, []drivers.Event) {
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if warnings := r.Warnings(); len(warnings) > 0 {
		t.Errorf("the recording opens with %q", warnings)
	}
	width := len(r.Info().Channels)
	values := make([]float64, int(r.Samples())*width)
	if _, err := r.Read(values); err != nil {
		t.Fatal(err)
	}
	account, err := a.Audit(slices.Collect(slices.Chunk(values, width)), channels, r.Events())
	if err != nil {
		t.Fatal(err)
	}
	return account, r.Events()
}

func auditVisit(t *testing.T, a *standin.Amplifier, shape standin.Shape, data string) {
	account, events := auditFile(t, a, len(shape.Names), runFile(data, ".vhdr"))
	if float64(account.Filled) < 3*shape.Rate {
		t.Errorf("%d samples are marked as lost in 4 s of outages", account.Filled)
	}
	cues, trials := 0, 0
	var served, over int64
	for _, e := range events {
		switch phase, _, _ := strings.Cut(e.Label, "/"); phase {
		case "trigger":
			if e.Sample <= int64(len(account.Index)) && account.Index[e.Sample-1] < 0 {
				t.Errorf("a trigger was decided at sample %d, in a gap", e.Sample)
			}
		case "pong":
			if e.Label == "pong/serve" && served == 0 {
				served = e.Sample
			}
			over = e.Sample
		case "cue":
			cues++
		case "train", "test":
			trials++
			if slices.Contains(account.Index[e.Sample:e.Sample+e.Duration], -1) {
				t.Errorf("the trial %v has a gap in it", e)
			}
		}
	}
	if lasted := float64(over-served) / shape.Rate; lasted < 4 {
		t.Errorf("3 s of Pong with a stall took %.1f s, so the game did not wait", lasted)
	}
	if trials != 10 || cues <= trials {
		t.Errorf("%d trials from %d cues, want 10 and a repeat", trials, cues)
	}
}
