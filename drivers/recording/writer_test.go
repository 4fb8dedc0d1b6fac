package recording

import (
	"errors"
	"io"
	"math"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"headstart/drivers"
)

func mustOpen(tb testing.TB, path string, opts Options) *Reader {
	tb.Helper()
	r, err := Open(path, opts)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = r.Close() })
	return r
}

// readAll reads what remains, in blocks of the given number of samples.
func readAll(tb testing.TB, r *Reader, block int) []float64 {
	tb.Helper()
	width := len(r.Info().Channels)
	var all []float64
	buffer := make([]float64, block*width)
	for {
		n, err := r.Read(buffer)
		if errors.Is(err, io.EOF) {
			return all
		}
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, buffer[:n*width]...)
	}
}

func TestRecordingIsWholeWithoutClose(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sub-0001_task-visit_eeg.vhdr")
	info := drivers.Info{Rate: 300, Channels: []drivers.Channel{
		{Name: "C3", Kind: drivers.EEG, Unit: drivers.Microvolt, FullScale: 187500},
		{Name: "arm, left", Kind: drivers.EMG, Unit: drivers.Microvolt},
		{Name: "C4", Kind: drivers.Unused, Unit: drivers.Microvolt},
		{Name: "Saw", Kind: drivers.Other},
	}}
	samples := []float64{1.5, -2, 3, 4, math.NaN(), 6, 7, 8, 9, 10, 11, 12}
	events := []drivers.Event{
		{Sample: 0, Label: "train/left"},
		{Sample: 1, Duration: 1, Label: drivers.GapLabel},
		{Sample: 1, Duration: 2, Label: "één, twee\n\\1 \\, \\"},
		{Sample: 2, Label: ""},
	}
	w, err := Create(path, info)
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	err = w.Write(samples)
	for _, event := range events {
		err = errors.Join(err, w.Mark(event))
	}
	if err != nil {
		t.Fatal(err)
	}

	r := mustOpen(t, path, Options{})
	if diff := cmp.Diff(info.Channels, r.Info().Channels) + cmp.Diff(events, r.Events()) +
		cmp.Diff(samples, readAll(t, r, 2), cmpopts.EquateNaNs()); diff != "" || r.Info().Rate != 300 || r.Warnings() != nil {
		t.Errorf("rate %v, warnings %q\n%s", r.Info().Rate, r.Warnings(), diff)
	}
}
