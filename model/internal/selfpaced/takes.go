package selfpaced

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/internal/parallel"
	"headstart/model/internal/parameter"
	"headstart/model/internal/signal"
	"headstart/model/onset"
)

// How long a movement lasts, in seconds.
const (
	usualMovement    = 1    // when neither its event nor the user says
	shortestMovement = 0.25 // a shorter event only marks a moment
	longestMovement  = 60
)

// readOnsetData streams the recordings through a detector's front end, and labels the frames.
func readOnsetData(ctx context.Context, recs []signal.Recording, opts Options) (onset.Setup, *onset.Data, error) {
	setup, err := chooseOnsetSetup(recs, opts)
	if err != nil {
		return setup, nil, err
	}
	takes := make([]onset.Take, len(recs))
	err = parallel.Each(ctx, len(recs), func(ctx context.Context, i int) (err error) {
		takes[i], err = readTake(ctx, recs[i], setup, opts)
		if err != nil && ctx.Err() == nil {
			return fmt.Errorf("%s: %w", recs[i].Name, err)
		}
		return err
	})
	if err != nil {
		return setup, nil, err
	}
	data := onset.NewData(setup, takes)
	if found := data.Movements(); found < leastOnsets {
		return setup, nil, tooFewOnsets(recs, opts.Onsets, found)
	}
	warnOfDurations(recs, opts)
	return setup, data, nil
}

// warnOfDurations speaks up for the papers' detectors, which learn the movement itself as a phase.
func warnOfDurations(recs []signal.Recording, opts Options) {
	method := onset.Method(parameter.Method(opts.Detector))
	if opts.Warn == nil || opts.Duration > 0 || (method != onset.NarrowBand && method != onset.GMM) {
		return
	}
	for _, rec := range recs {
		untimed := func(e signal.Event) bool {
			return marks(e, opts.Onsets) && float64(e.Duration) < shortestMovement*rec.Rate
		}
		if slices.ContainsFunc(rec.Events, untimed) {
			opts.Warn(fmt.Sprintf("events labelled %s have no duration, so their movements are taken to last %d s; "+
				"give --duration SECONDS, or --onsets emg:CHANNEL", opts.Onsets, usualMovement))
			return
		}
	}
}

func tooFewOnsets(recs []signal.Recording, source string, found int) error {
	if channel, ok := emgSource(source); ok {
		return fmt.Errorf("the channel %s holds %d bursts of muscle activity, and a detector needs %d or more; "+
			"check that it is the EMG, or record more movements",
			channel, found, leastOnsets)
	}
	if found > 0 {
		return fmt.Errorf("%d events are labelled %s, and a detector needs %d or more; record more movements", found, source, leastOnsets)
	}
	return fmt.Errorf("no event is labelled %s; use emg:CHANNEL or one of the labels (%s)", source, signal.Listed(signal.Labels(recs)))
}

func emgSource(source string) (channel string, ok bool) {
	kind, channel, found := strings.Cut(source, ":")
	return strings.TrimSpace(channel), found && strings.EqualFold(kind, "emg")
}

func chooseOnsetSetup(recs []signal.Recording, opts Options) (onset.Setup, error) {
	setup, err := onset.ParseSetup(opts.Detector)
	muscle, fromEMG := emgSource(opts.Onsets)
	switch {
	case err != nil:
		return setup, err
	case opts.Onsets == "":
		return setup, errors.New("say where the movements begin: an event label, or emg:CHANNEL")
	case opts.FirstCrossing && !fromEMG:
		return setup, errors.New("a first crossing is found in a muscle; give the onsets as emg:CHANNEL")
	case opts.Duration != 0 && fromEMG:
		return setup, errors.New("the muscle tells how long each movement lasts; leave out the duration")
	case !(opts.Duration >= 0 && opts.Duration <= longestMovement):
		return setup, fmt.Errorf("a movement lasts up to %d s, not %g s", longestMovement, opts.Duration)
	}
	channels, err := signal.ChooseChannels(recs, opts.Channels)
	if err != nil {
		return onset.Setup{}, err
	}
	if fromEMG {
		// A channel that is named as the EMG is one, whatever the file calls it.
		channels = slices.DeleteFunc(channels, func(name string) bool { return strings.EqualFold(name, muscle) })
	}
	setup.Rate, setup.Channels, setup.ContralateralTo = recs[0].Rate, channels, opts.ContralateralTo
	for _, name := range channels {
		layout := recs[0].Layout
		setup.Positions = append(setup.Positions, layout.Channels[layout.Index(name, signal.EEG)].Position)
	}
	_, err = onset.NewExtractor(setup)
	return setup, err
}

func readTake(ctx context.Context, rec signal.Recording, setup onset.Setup, opts Options) (onset.Take, error) {
	layout := rec.Layout
	frames, err := NewCollector(setup, layout)
	if err != nil {
		return onset.Take{}, err
	}
	name, fromEMG := emgSource(opts.Onsets)
	muscle := slices.IndexFunc(layout.Channels, func(c signal.Channel) bool { return strings.EqualFold(c.Name, name) })
	if fromEMG && muscle < 0 {
		return onset.Take{}, fmt.Errorf("no channel is named %q; name the one on the muscle (EMG channels: %s)",
			name, signal.Listed(layout.Names(signal.EMG)))
	}
	var emg []float64
	values, width := 0, len(layout.Channels)
	err = rec.Stream(func(samples []float64) error {
		frames.Take(samples)
		values += len(samples)
		for at := muscle; fromEMG && at < len(samples); at += width {
			emg = append(emg, samples[at])
		}
		return ctx.Err()
	})
	if err != nil {
		return onset.Take{}, err
	}
	take := onset.Take{Frames: frames.Frames, Seconds: float64(values/width) / setup.Rate}
	spoil(take.Frames, rec.Events, setup)
	switch {
	case !fromEMG:
		take.Movements = movementsOf(rec.Events, opts, setup.Rate, take.Seconds)
	case opts.FirstCrossing:
		take.Movements = onset.Crossings(emg, setup.Rate)
	default:
		for _, burst := range onset.Bursts(emg, setup.Rate) {
			take.Movements = append(take.Movements, onset.Movement{Onset: burst.Rise, Offset: burst.End})
		}
	}
	return take, nil
}

// spoil empties the frames that look back on a BAD stretch.
func spoil(frames []onset.Frame, events []signal.Event, setup onset.Setup) {
	for _, event := range events {
		if !event.Bad() {
			continue
		}
		from, to := float64(event.Sample)/setup.Rate, float64(event.Sample+event.Duration)/setup.Rate+setup.Seconds()
		first, _ := slices.BinarySearchFunc(frames, from, func(f onset.Frame, t float64) int { return cmp.Compare(f.Time, t) })
		for i := first; i < len(frames) && frames[i].Time <= to; i++ {
			frames[i].Values = nil
		}
	}
}

// marks tells whether an event has one of the labels that are joined by +.
func marks(event signal.Event, labels string) bool {
	return event.Label == labels || slices.Contains(strings.Split(labels, "+"), event.Label)
}

func movementsOf(events []signal.Event, opts Options, rate, seconds float64) []onset.Movement {
	var movements []onset.Movement
	for _, event := range events {
		start, duration := float64(event.Sample)/rate, float64(event.Duration)/rate
		if duration < shortestMovement {
			duration = cmp.Or(opts.Duration, usualMovement)
		}
		if marks(event, opts.Onsets) && start >= 0 && start <= seconds {
			movements = append(movements, onset.Movement{Onset: start, Offset: start + duration})
		}
	}
	slices.SortFunc(movements, func(a, b onset.Movement) int { return cmp.Compare(a.Onset, b.Onset) })
	return slices.CompactFunc(movements, func(a, b onset.Movement) bool { return a.Onset == b.Onset })
}
