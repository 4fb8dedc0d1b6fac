package edf

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// Write stores a recording as EDF+C with eegfile.Int16, or as BDF+C with eegfile.Int24.
// It reads the samples twice, since each channel's range is fitted to them so that nothing clips.
func Write(dst io.Writer, source eegfile.Export, number eegfile.Number) error {
	if source.Samples == 0 {
		return errors.New("the recording has no samples, which this format cannot store")
	}
	extents, missing, err := measure(source)
	if err != nil {
		return err
	}
	scales, err := fitScales(source, extents, number)
	if err != nil {
		return err
	}
	plan, err := planRecords(source, append(slices.Clip(source.Events), missing...), number)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(dst, 256<<10)
	if _, err := out.Write(header(source, scales, plan, number)); err != nil {
		return err
	}
	w := &recordWriter{out: out, plan: plan, scales: scales, size: number.Size(), held: make([]int32, len(scales))}
	w.record = make([]byte, len(scales)*plan.perRecord*w.size+plan.annotationBytes)
	for c, s := range scales {
		w.held[c] = s.store(min(max(0, extents[c].low), extents[c].high))
	}
	if err := source.Stream(w.write); err != nil {
		return err
	}
	if err := w.pad(); err != nil {
		return err
	}
	return out.Flush()
}

// extent is the range of a channel's values.
type extent struct {
	low, high  float64
	fractional bool
}

// missingLabel marks where the format had to make up values, having no way to say that one is missing.
const missingLabel = "BAD_missing"

// measure finds the channels' ranges, and the stretches with missing values that no gap event covers.
func measure(source eegfile.Export) ([]extent, []drivers.Event, error) {
	extents := slices.Repeat([]extent{{low: math.Inf(1), high: math.Inf(-1)}}, len(source.Channels))
	var stretches []drivers.Event
	var sample, missing int64
	err := source.Stream(func(block []float64) error {
		for values := range slices.Chunk(block, len(extents)) {
			absent, interrupted := widen(extents, values)
			missing += int64(absent)
			if last := len(stretches) - 1; interrupted && last >= 0 &&
				(stretches[last].Sample+stretches[last].Duration == sample || last >= eegfile.MaxEvents/10) {
				stretches[last].Duration = sample + 1 - stretches[last].Sample
			} else if interrupted {
				stretches = append(stretches, drivers.Event{Sample: sample, Duration: 1, Label: missingLabel})
			}
			sample++
		}
		return nil
	})
	for c := range extents {
		if extents[c].low > extents[c].high {
			extents[c] = extent{}
		}
	}
	if missing > 0 {
		source.Warnf("this format cannot store missing values; %d were replaced by the value before, under a BAD annotation", missing)
	}
	gaps := map[[2]int64]bool{}
	for _, event := range source.Events {
		if event.Label == drivers.GapLabel {
			gaps[[2]int64{event.Sample, event.Duration}] = true
		}
	}
	return extents, slices.DeleteFunc(stretches, func(e drivers.Event) bool { return gaps[[2]int64{e.Sample, e.Duration}] }), err
}

// widen takes in one sample. A channel that never had a value does not count as an interruption,
// or it would spoil the whole recording.
func widen(extents []extent, values []float64) (absent int, interrupted bool) {
	for c, value := range values {
		e := &extents[c]
		if math.IsNaN(value) {
			absent, interrupted = absent+1, interrupted || e.low <= e.high
			continue
		}
		if value < e.low {
			e.low = value
		}
		if value > e.high {
			e.high = value
		}
		e.fractional = e.fractional || value != math.Trunc(value)
	}
	return absent, interrupted || absent == len(values)
}

type recordWriter struct {
	out    io.Writer
	plan   *recordPlan
	scales []scale
	size   int // of a value

	record  []byte
	filled  int // samples in record
	written int64
	held    []int32 // each channel's latest stored value
}

func (w *recordWriter) write(block []float64) error {
	width := len(w.scales)
	// Channels are written one by one, so work on a tile that stays in the processor's cache.
	tile := max(32, 4096/width)
	for len(block) > 0 {
		n := min(w.plan.perRecord-w.filled, len(block)/width, tile)
		for c := range w.scales {
			s, stored := &w.scales[c], w.held[c]
			raw := w.record[(c*w.plan.perRecord+w.filled)*w.size:]
			for i := range n {
				if value := block[i*width+c]; !math.IsNaN(value) {
					stored = s.store(value)
				}
				raw[0], raw[1] = byte(stored), byte(stored>>8)
				if w.size == 3 {
					raw[2] = byte(stored >> 16)
				}
				raw = raw[w.size:]
			}
			w.held[c] = stored
		}
		block, w.filled = block[n*width:], w.filled+n
		if w.filled == w.plan.perRecord {
			w.plan.annotate(w.record[len(w.record)-w.plan.annotationBytes:], w.written)
			if _, err := w.out.Write(w.record); err != nil {
				return err
			}
			w.filled, w.written = 0, w.written+1
		}
	}
	return nil
}

// pad completes the last record with its last sample.
func (w *recordWriter) pad() error {
	sample := make([]float64, len(w.scales))
	eegfile.SetMissing(sample)
	for w.filled > 0 {
		if err := w.write(sample); err != nil {
			return err
		}
	}
	return nil
}
