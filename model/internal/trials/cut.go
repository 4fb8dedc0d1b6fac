package trials

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"headstart/dsp"
	"headstart/internal/parallel"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/signal"
)

// Cut streams each recording through a front end of its own, and keeps the trials that are whole and clean.
func (s *Set) Cut(ctx context.Context, newFront func(pipeline.Input) (pipeline.FrontEnd, error)) error {
	found := make([][]Trial, len(s.Recordings))
	err := parallel.Each(ctx, len(found), func(ctx context.Context, i int) error {
		front, err := newFront(s.Input())
		if err != nil {
			return err
		}
		found[i] = s.cuesOf(i)
		return s.fill(ctx, s.Recordings[i], front, found[i])
	})
	cues := slices.Concat(found...)
	s.Trials = slices.DeleteFunc(cues, func(t Trial) bool { return t.Epoch == nil })
	s.Spoiled = len(cues) - len(s.Trials)
	return err
}

func (s *Set) cuesOf(recording int) []Trial {
	var trials []Trial
	for _, event := range s.Recordings[recording].Events {
		class := slices.IndexFunc(s.labels, func(labels []string) bool { return slices.Contains(labels, event.Label) })
		if class >= 0 {
			trials = append(trials, Trial{Class: class, Recording: recording, Sample: event.Sample, lasts: float64(event.Duration) / s.Rate})
		}
	}
	slices.SortStableFunc(trials, func(a, b Trial) int { return cmp.Compare(a.Sample, b.Sample) })
	for i := range trials {
		t := &trials[i]
		// A cue that ends before the window does says nothing of how long the task goes on.
		if t.lasts < s.Window.To {
			t.lasts = s.Window.To + s.Window.Seconds()/4
		}
		if i+1 < len(trials) {
			t.lasts = min(t.lasts, float64(trials[i+1].Sample-t.Sample)/s.Rate)
		}
	}
	return trials
}

// fill gives the trials of one recording their epochs.
func (s *Set) fill(ctx context.Context, rec signal.Recording, front pipeline.FrontEnd, trials []Trial) error {
	var ends []int64
	var keep []func()
	want := func(t *Trial, shift float64, then func()) {
		ends = append(ends, t.Sample+int64(math.Round((s.Window.To+shift)*s.Rate)))
		keep = append(keep, then)
	}
	raw := dsp.NewRing(len(s.Channels), s.Input().Samples())
	var window, latest []float64
	epoch := func() []float64 {
		latest = front.Epoch(latest[:0])
		return slices.Clone(latest)
	}
	for i := range trials {
		t := &trials[i]
		want(t, 0, func() {
			window = raw.Interleaved(window[:0])
			t.Epoch = epoch()
			t.power = windowPower(window, len(s.Channels))
		})
		t.Shifted = make([][]float64, len(s.Shifts))
		for k, shift := range s.Shifts {
			want(t, shift, func() { t.Shifted[k] = epoch() })
		}
		for _, share := range s.ExtraShifts {
			shift := share * s.Window.Seconds()
			if shift < 0 || s.Window.To+shift <= t.lasts+0.01 {
				want(t, shift, func() { t.Extra = append(t.Extra, epoch()) })
			}
		}
	}
	push := func(samples []float64) {
		front.Push(samples)
		raw.Push(samples)
	}
	return s.scan(ctx, rec, ends, push, func(i int) { keep[i]() })
}

// scan streams the model's channels of a recording into push, just as a Stream would, and calls
// reached(i) when ends[i] samples have gone by. It skips an end whose window is not whole and clean.
func (s *Set) scan(ctx context.Context, rec signal.Recording, ends []int64, push func(samples []float64), reached func(i int)) error {
	in, err := signal.NewIntake(&s.Header, rec.Layout)
	if err != nil {
		return fmt.Errorf("%s does not match the other recordings: %w; use recordings from one cap and rate", rec.Name, err)
	}
	window := int64(s.Input().Samples())
	bad := slices.DeleteFunc(slices.Clone(rec.Events), func(e signal.Event) bool { return !e.Bad() })
	var order []int
	for i, end := range ends {
		overlaps := func(e signal.Event) bool { return e.Sample < end && e.Sample+max(e.Duration, 1) > end-window }
		if end >= window && !slices.ContainsFunc(bad, overlaps) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ends[a], ends[b]) })
	return rec.Stream(func(samples []float64) error {
		for len(samples) >= in.Width && len(order) > 0 {
			n := int(min(ends[order[0]]-in.Taken, int64(len(samples)/in.Width)))
			push(in.Take(samples[:n*in.Width]))
			samples = samples[n*in.Width:]
			for ; len(order) > 0 && ends[order[0]] == in.Taken; order = order[1:] {
				if in.Gap.Last <= in.Taken-window {
					reached(order[0])
				}
			}
		}
		return ctx.Err()
	})
}

// windowPower is the mean square of a window after common average and detrending. It changes the window.
func windowPower(window []float64, channels int) float64 {
	dsp.CommonAverage(window, channels)
	trace, sum := make([]float64, len(window)/channels), 0.0
	for c := range channels {
		for i := range trace {
			trace[i] = window[i*channels+c]
		}
		dsp.Detrend(trace)
		for _, v := range trace {
			sum += v * v
		}
	}
	return sum / float64(len(window))
}
