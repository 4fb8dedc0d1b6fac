package experiment

import (
	"math"
	"slices"

	"headstart/drivers"
	"headstart/model"
)

// tape keeps the training trials in memory, so that calibration needs no disk: it also serves a
// visitor who declined storage. It leaves out the pauses between stretches of training.
type tape struct {
	info    drivers.Info
	layout  model.Layout
	chunks  [][]float32
	events  []model.Event
	next    int64 // the stream's sample that would continue the tape
	skipped int64 // a stream sample minus its place on the tape
}

func (t *tape) add(b drivers.Block) {
	t.skipped += b.First - t.next
	if b.First > t.next && len(t.chunks) > 0 {
		// One missing sample tells the decoder that its filters must start afresh.
		t.chunks = append(t.chunks, slices.Repeat([]float32{float32(math.NaN())}, len(t.info.Channels)))
		t.skipped--
	}
	chunk := make([]float32, len(b.Samples))
	for i, value := range masked(b, t.info).Samples {
		chunk[i] = float32(value)
	}
	t.chunks = append(t.chunks, chunk)
	t.next = endOf(b, t.info)
}

func (t *tape) mark(e drivers.Event) {
	t.events = append(t.events, model.Event{Sample: e.Sample - t.skipped, Duration: e.Duration, Label: e.Label})
}

// snapshot is the tape so far, safe to read while the tape grows.
func (t *tape) snapshot(layout model.Layout) *tape {
	return &tape{layout: layout, chunks: slices.Clip(t.chunks), events: slices.Clip(t.events)}
}

func (t *tape) Name() string          { return "this visit" }
func (t *tape) Layout() model.Layout  { return t.layout }
func (t *tape) Events() []model.Event { return t.events }

func (t *tape) Stream(each func(samples []float64) error) error {
	var samples []float64
	for _, chunk := range t.chunks {
		samples = samples[:0]
		for _, value := range chunk {
			samples = append(samples, float64(value))
		}
		if err := each(samples); err != nil {
			return err
		}
	}
	return nil
}
