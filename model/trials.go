package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"headstart/dsp"
	"headstart/model/internal/stage"
)

// trial is one cue, with what a decoder's front end made of it.
type trial struct {
	class     int
	recording int
	sample    int64 // of the cue
	epoch     []float64
	shifted   [][]float64 // the epoch at each shift asked for; nil where that leaves the recording
	extra     [][]float64 // further windows within the cue, for the default decoder to learn from
	lasts     float64     // seconds until the cue ends or the next comes
	power     float64     // of the re-referenced, detrended window
}

// windows lists the epochs that the default decoder learns from.
func (t trial) windows() [][]float64 { return append([][]float64{t.epoch}, t.extra...) }

// trialSet holds all the work that needs no labels, so that folds can share it.
type trialSet struct {
	header
	opts    Options
	anchor  *anchor // nil but for the default decoder
	trials  []trial // in order of recording, then time
	spoiled int     // cues left out for a gap, a BAD event or the recording's end
}

// cutTrials streams the recordings through the decoder's front end. Shifts, in seconds, ask for
// further epochs that end so much later than the window.
func cutTrials(ctx context.Context, recs []Recording, opts Options, shifts []float64) (*trialSet, error) {
	set, err := newTrialSet(recs, opts)
	if err != nil {
		return nil, err
	}
	decoder, err := newCued(set.DecoderName)
	if err != nil {
		return nil, err
	}
	if set.DecoderName == DefaultDecoder {
		set.anchor, err = newAnchor(&set.header, set.opts)
	} else if set.opts.Start != nil {
		err = fmt.Errorf("only %s can start from a pooled model, and %s cannot; leave out one of them", DefaultDecoder, set.DecoderName)
	}
	if err != nil {
		return nil, err
	}
	if set.opts.RegressEOG {
		if set.Eyes, err = fitEyes(ctx, &set.header, recs, nil); err != nil {
			return nil, err
		}
	}
	return set, set.cut(ctx, recs, shifts, decoder.Feature.FrontEnd)
}

func newTrialSet(recs []Recording, opts Options) (*trialSet, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	channels, err := chooseChannels(recs, opts.Channels)
	if err != nil {
		return nil, err
	}
	set := &trialSet{opts: opts, header: header{
		Kind: cuedKind, DecoderName: opts.Decoder, Span: opts.Window, Band: opts.Band,
		SampleRate: recs[0].Layout().Rate, Filter: opts.Filter, Notch: opts.Notch,
	}}
	set.useChannels(channels, recs[0].Layout())
	for _, class := range opts.Classes {
		set.ClassNames = append(set.ClassNames, class.Name)
		if err := checkOccurs(class, recs); err != nil {
			return nil, err
		}
	}
	return set, set.check()
}

// chooseChannels gives the wanted channels as the first recording spells them, or else all the
// EEG that the recordings share.
func chooseChannels(recs []Recording, wanted []string) ([]string, error) {
	if len(recs) == 0 {
		return nil, errors.New("there is no recording to learn from")
	}
	first := recs[0].Layout()
	var names []string
	if len(wanted) > 0 {
		at, err := first.find(wanted, EEG)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; choose from those, or name the inputs with a cap", recs[0].Name(), err)
		}
		for _, c := range at {
			if !slices.Contains(names, first.Channels[c].Name) {
				names = append(names, first.Channels[c].Name)
			}
		}
		return names, nil
	}
	names = first.names(EEG)
	for _, rec := range recs {
		layout := rec.Layout()
		if names = slices.DeleteFunc(names, func(name string) bool { return layout.index(name, EEG) < 0 }); len(names) == 0 {
			return nil, fmt.Errorf("%s has no usable EEG channel that all the recordings share; use recordings from one cap", rec.Name())
		}
	}
	return names, nil
}

func checkOccurs(class Class, recs []Recording) error {
	var labels []string
	for _, rec := range recs {
		for _, event := range rec.Events() {
			if slices.Contains(class.Labels, event.Label) {
				return nil
			}
			labels = append(labels, event.Label)
		}
	}
	slices.Sort(labels)
	return fmt.Errorf("the class %s has no trials, since no event is labelled %s; the labels are: %s",
		class.Name, strings.Join(class.Labels, " or "), listed(slices.Compact(labels)))
}

func (s *trialSet) cut(ctx context.Context, recs []Recording, shifts []float64, newFront func(stage.Input) (stage.FrontEnd, error)) error {
	found := make([][]trial, len(recs))
	err := inParallel(ctx, len(recs), func(ctx context.Context, i int) error {
		front, err := newFront(s.input())
		if err != nil {
			return err
		}
		found[i] = s.cuesOf(recs[i], i)
		return s.fill(ctx, recs[i], front, found[i], shifts)
	})
	s.trials = slices.Concat(found...)
	cues := len(s.trials)
	s.trials = slices.DeleteFunc(s.trials, func(t trial) bool { return t.epoch == nil })
	s.spoiled = cues - len(s.trials)
	if s.anchor != nil {
		s.anchor = s.anchor.with(s.trials)
	}
	return err
}

func (s *trialSet) cuesOf(rec Recording, index int) []trial {
	var trials []trial
	for _, event := range rec.Events() {
		if class := slices.IndexFunc(s.opts.Classes, func(c Class) bool { return slices.Contains(c.Labels, event.Label) }); class >= 0 {
			trials = append(trials, trial{class: class, recording: index, sample: event.Sample, lasts: float64(event.Duration) / s.SampleRate})
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.sample, b.sample) })
	for i := range trials {
		t := &trials[i]
		// A cue that ends before the window does says nothing of how long the task goes on.
		if t.lasts < s.Span.To {
			t.lasts = s.Span.To + s.Span.seconds()/4
		}
		if i+1 < len(trials) {
			t.lasts = min(t.lasts, float64(trials[i+1].sample-t.sample)/s.SampleRate)
		}
	}
	return trials
}

// fill gives the trials of one recording their epochs.
func (s *trialSet) fill(ctx context.Context, rec Recording, front stage.FrontEnd, trials []trial, shifts []float64) error {
	var ends []int64
	var keep []func()
	want := func(t *trial, shift float64, then func()) {
		ends, keep = append(ends, t.sample+int64(math.Round((s.Span.To+shift)*s.SampleRate))), append(keep, then)
	}
	raw := dsp.NewRing(len(s.Inputs), s.input().Samples())
	var window, latest []float64
	epoch := func() []float64 {
		latest = front.Epoch(latest[:0])
		return slices.Clone(latest)
	}
	for i := range trials {
		t := &trials[i]
		want(t, 0, func() {
			window = raw.Interleaved(window[:0])
			t.epoch, t.power = epoch(), windowPower(window, len(s.Inputs))
		})
		t.shifted = make([][]float64, len(shifts))
		for k, shift := range shifts {
			want(t, shift, func() { t.shifted[k] = epoch() })
		}
		for _, share := range trainingShifts(s.input()) {
			if shift := share * s.Span.seconds(); s.anchor != nil && (shift < 0 || s.Span.To+shift <= t.lasts+0.01) {
				want(t, shift, func() { t.extra = append(t.extra, epoch()) })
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
func (h *header) scan(ctx context.Context, rec Recording, ends []int64, push func(samples []float64), reached func(i int)) error {
	in, err := newIntake(h, rec.Layout())
	if err != nil {
		return fmt.Errorf("%s does not match the other recordings: %w; use recordings from one cap and rate", rec.Name(), err)
	}
	window := int64(h.input().Samples())
	bad := slices.DeleteFunc(slices.Clone(rec.Events()), func(e Event) bool { return !strings.HasPrefix(e.Label, "BAD") })
	var order []int
	for i, end := range ends {
		overlaps := func(e Event) bool { return e.Sample < end && e.Sample+max(e.Duration, 1) > end-window }
		if end >= window && !slices.ContainsFunc(bad, overlaps) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ends[a], ends[b]) })
	return rec.Stream(func(samples []float64) error {
		for len(samples) >= in.width && len(order) > 0 {
			n := int(min(ends[order[0]]-in.taken, int64(len(samples)/in.width)))
			push(in.take(samples[:n*in.width]))
			samples = samples[n*in.width:]
			for ; len(order) > 0 && ends[order[0]] == in.taken; order = order[1:] {
				if in.fault.last <= in.taken-window {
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
