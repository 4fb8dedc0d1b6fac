package amp

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"headstart/drivers"
	"headstart/internal/standin"
)

func TestMobitaWithItsCapAndRawBytes(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "mobita.bin")
	// So many inputs spread the ID data over several replies.
	a := keep[*standin.Amplifier](t)(standin.Mobita(standin.Shape{Rate: 1000, Names: make([]string, 32)}))
	tp := record(t, a, Options{Cap: "mobita32", RawFile: path})
	tp.play(0.5)
	tp.link.Close()
	tp.audit()
	for input, want := range map[int]drivers.Kind{14: drivers.EEG, 31: drivers.Unused, 32: drivers.Trigger, 33: drivers.Other} {
		if got := tp.link.Info().Channels[input]; got.Kind != want {
			t.Errorf("input %d is %+v, want %s", input+1, got, want)
		}
	}
	raw, err := os.ReadFile(path)
	dataFrame := []byte{0xAA, 0xAA, (32*3 + 2) / 2, 0x2F}
	if frames := bytes.Count(raw, dataFrame); err != nil || frames < tp.length() || !bytes.Contains(raw, []byte("Mobita")) {
		t.Errorf("the raw file has %d data frames for %d samples, %v", frames, tp.length(), err)
	}
	_, err = Open(t.Context(), a.Spec, Options{RawFile: path})
	wantError(t, err, "name a new file")
	if again, _ := os.ReadFile(path); !bytes.Equal(again, raw) {
		t.Error("the earlier raw file was changed")
	}
}
