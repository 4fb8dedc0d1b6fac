package amp

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"headstart/drivers"
	"headstart/drivers/recording"
	"headstart/internal/standin"
)

// writeRecording stores four seconds of the stand-ins' signal, with one event.
func writeRecording(t *testing.T, name string) string {
	t.Helper()
	path, shape := filepath.Join(t.TempDir(), name), standin.Eight()
	info := drivers.Info{Rate: shape.Rate}
	for _, name := range shape.Names {
		info.Channels = append(info.Channels, drivers.Channel{Name: name, Kind: drivers.EEG, Unit: drivers.Microvolt})
	}
	samples := make([]float64, 1000*len(shape.Names))
	for i := range samples {
		samples[i] = standin.EEG(int64(i/len(shape.Names)), i%len(shape.Names))
	}
	w, err := recording.Create(path, info)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Write(samples), w.Mark(drivers.Event{Sample: 3, Label: "left"}), w.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestConformance(t *testing.T) {
	t.Parallel()
	all := crowd{t: t}
	defer all.Wait()
	all.run("sim", func(t *testing.T) { conform(t, open(t, "sim", Options{}), drivers.Simulated) })
	all.run("replay", func(t *testing.T) {
		conform(t, open(t, "replay:"+writeRecording(t, "a.vhdr"), Options{}), drivers.Replayed)
	})
	for _, kind := range standin.Kinds() {
		all.run(kind.Name, func(t *testing.T) { conform(t, open(t, start(t, kind).Spec, Options{}), drivers.Live) })
		all.run(kind.Name+" values", func(t *testing.T) {
			tp := record(t, start(t, kind), Options{})
			tp.play(1.5) // past the wrap of every counter
			info := tp.link.Info()
			eeg := slices.DeleteFunc(slices.Clone(info.Channels), func(c drivers.Channel) bool { return c.Kind != drivers.EEG })
			if info.Rate != kind.Shape.Rate || len(eeg) != len(kind.Shape.Names) || eeg[2].Name != "C3" {
				t.Errorf("got %+v, want the shape %v", info, kind.Shape)
			}
			if a := tp.audit(); a.Missing != 0 || a.Filled != 0 {
				t.Errorf("%d samples missing and %d filled in, with no fault", a.Missing, a.Filled)
			}
		})
	}
}

// conform checks what every source promises.
func conform(t *testing.T, link *Link, origin drivers.Origin) {
	info := link.Info()
	if info.Name == "" || info.Origin != origin || info.Rate <= 0 {
		t.Errorf("described as %+v", info)
	}
	seen := map[string]bool{"": true}
	for _, c := range info.Channels {
		if seen[c.Name] || c.Kind == "" || c.Kind == drivers.EEG && c.Unit != drivers.Microvolt {
			t.Errorf("channel %+v needs a name of its own, a kind and µV", c)
		}
		seen[c.Name] = true
	}
	conformingBlocks(t, link)
	if err := link.WriteEvent(drivers.Event{Sample: link.Now(), Label: "cue"}); err != nil {
		t.Errorf("WriteEvent: %v", err)
	}
	conformingEnd(t, link)
}

func conformingBlocks(t *testing.T, link *Link) {
	info := link.Info()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var next, now int64
	var kept, copied []float64
	for next < int64(info.Rate) {
		if _, err := link.Read(ended); !errors.Is(err, context.Canceled) { // and loses no block
			t.Fatalf("Read with an ended context: %v", err)
		}
		b, err := link.Read(t.Context())
		if err != nil || b.First != next || len(b.Samples) == 0 || len(b.Samples)%len(info.Channels) != 0 || b.Arrived.IsZero() {
			t.Fatalf("after %d samples came %d values from %d, %v", next, len(b.Samples), b.First, err)
		}
		if slices.ContainsFunc(b.Samples, func(v float64) bool { return float64(float32(v)) != v || math.IsInf(v, 0) }) {
			t.Fatalf("a value is no finite float32: %v", b.Samples)
		}
		if !slices.Equal(kept, copied) {
			t.Fatal("a block changed after it was handed over")
		}
		kept, copied = b.Samples, slices.Clone(b.Samples)
		next += int64(len(b.Samples) / len(info.Channels))
		before := now
		now = link.Now()
		if now < before || now < next-1 {
			t.Fatalf("Now went from %d to %d with %d samples read", before, now, next)
		}
	}
}

func conformingEnd(t *testing.T, link *Link) {
	failure := make(chan error)
	go func() {
		var err error
		for err == nil {
			_, err = link.Read(context.WithoutCancel(t.Context()))
		}
		failure <- err
	}()
	time.Sleep(50 * time.Millisecond)
	if err := errors.Join(link.Close(), link.Close()); err != nil {
		t.Errorf("Close: %v", err)
	}
	if err := <-failure; !errors.Is(err, ErrClosed) {
		t.Errorf("a waiting Read ended with %v", err)
	}
	if err := link.WriteEvent(drivers.Event{}); !errors.Is(err, ErrClosed) {
		t.Errorf("WriteEvent after Close: %v", err)
	}
}
