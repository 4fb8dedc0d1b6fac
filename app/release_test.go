package app

import (
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/internal/release"
)

// listCommands notes a command, its flags and its subcommands, as the release's record spells them.
func listCommands(cmd *cobra.Command, lines map[string]bool) {
	lines[cmd.CommandPath()] = true
	note := func(flag *pflag.Flag) {
		lines[fmt.Sprintf("%s --%s %s", cmd.CommandPath(), flag.Name, flag.Value.Type())] = true
		lines[fmt.Sprintf("%s --%s -%s %s", cmd.CommandPath(), flag.Name, flag.Shorthand, flag.Value.Type())] = true
	}
	cmd.LocalFlags().VisitAll(note)
	cmd.InheritedFlags().VisitAll(note)
	for _, sub := range cmd.Commands() {
		listCommands(sub, lines)
	}
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	present := map[string]bool{}
	listCommands(newRoot(), present)
	for line := range strings.Lines(string(release.Read(t, "commands.txt"))) {
		if !present[strings.TrimSpace(line)] {
			t.Errorf("gone since the release: %s", line)
		}
	}
}

func TestReleasedJSONFieldsRemain(t *testing.T) {
	t.Chdir(release.Copy(t))
	for name, args := range map[string]string{
		"calibrate":        "calibrate REC --decoder raw-cnn -o model.json",
		"calibrate-onsets": "calibrate REC --onsets train/both --decoder linear -o model.json",
		"check":            "check --amp replay:REC --seconds 3",
		"evaluate":         "evaluate REC --decoders welch-lda,csp-lda --folds 2",
		"info":             "info REC",
		"run":              "run --amp replay:REC --protocol protocol.toml --data data",
		"run-bucket":       "run --amp sim:strong --protocol data/derivatives/headstart/sub-0002/ses-01/protocol.toml --data data",
	} {
		stdout, _, err := execute(t, strings.Fields(strings.ReplaceAll(args, "REC", release.Recording)+" --json")...)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, lost := range release.LostFields(t, release.Read(t, "output/"+name+".json"), []byte(stdout)) {
			t.Errorf("%s: %s", name, lost)
		}
	}
}

// movementByTime reads the third column of decode's output.
func movementByTime(t *testing.T, text string) map[string]float64 {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 10 {
		t.Fatalf("got %d rows and %v", len(rows), err)
	}
	movement := map[string]float64{}
	for _, row := range rows[1:] {
		movement[row[0]], err = strconv.ParseFloat(row[2], 64)
		if err != nil {
			t.Fatal(err)
		}
	}
	return movement
}

func TestReleasedModelsReadWhatTheyRead(t *testing.T) {
	t.Chdir(release.Copy(t))
	paths, err := filepath.Glob("models/*.json")
	if err != nil || len(paths) != 20 {
		t.Fatalf("got %d models and %v", len(paths), err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		stdout, _, err := execute(t, "decode", release.Recording, "--model", path)
		if err != nil {
			t.Fatal(err)
		}
		now := movementByTime(t, stdout)
		for time, then := range movementByTime(t, string(release.Read(t, "decoded/"+name+".csv"))) {
			if math.Abs(now[time]-then) > 1e-4 {
				t.Errorf("%s read %g at %s s, and now reads %g", name, then, time, now[time])
			}
		}
	}
}
