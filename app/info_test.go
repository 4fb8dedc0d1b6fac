package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestInfoAndConvert(t *testing.T) {
	folder := t.TempDir()
	table, edf := filepath.Join(folder, "table.csv"), filepath.Join(folder, "out.edf")
	if err := os.WriteFile(table, []byte("c3;EMG;Marker\n0,010;0,002;\n0,020;0,001;left\n0,030;0,003;\n0,015;0,002;\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, _, err := execute(t, "info", table); err == nil || !strings.Contains(err.Error(), "--rate") {
		t.Errorf("got %v, want to be asked for the rate", err)
	}
	if _, _, err := execute(t, "convert", table, edf, "--rate", "100"); err == nil || !strings.Contains(err.Error(), "--unit") {
		t.Errorf("got %v, want to be asked for the unit", err)
	}
	if _, _, err := execute(t, "convert", table, edf, "--rate", "100", "--unit", "mV"); err != nil {
		t.Fatal(err)
	}
	const want = `{"format":"EDF+C","rate":100,"samples":4,"channels":[{"name":"c3","kind":"eeg","unit":"µV"},` +
		`{"name":"EMG","kind":"emg","unit":"µV"}],"events":[{"onset":0.01,"duration":0,"label":"left"}]}` + "\n"
	if got, warnings, err := execute(t, "info", edf, "--json"); err != nil || got != want || warnings != "" {
		t.Errorf("got %s with warnings %q, %v", got, warnings, err)
	}
	if got, _, err := execute(t, "info", edf); err != nil || !strings.Contains(got, "is C3") || !strings.Contains(got, "0.010 s") {
		t.Errorf("got %s, %v", got, err)
	}
}
