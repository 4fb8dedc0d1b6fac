package selfpaced

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/internal/parallel"
	"headstart/model/internal/signal"
	"headstart/model/onset"
)

// usualMovementSeconds is how long a movement is taken to last when its event does not say.
const usualMovementSeconds = 1

// readOnsetData streams the recordings through a detector's front end, and labels the frames.
func readOnsetData(ctx context.Context, recs []signal.Recording, opts Options) (onset.Setup, *onset.Data, error) {
	setup, err := chooseOnsetSetup(recs, opts)
	if err != nil {
		return setup, nil, err
	}
	takes := make([]onset.Take, len(recs))
	err = parallel.Each(ctx, len(recs), func(ctx context.Context, i int) (err error) {
		takes[i], err = readTake(ctx, recs[i], setup, opts.Onsets)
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
	return setup, data, nil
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
	method, err := onset.ParseMethod(opts.Detector)
	if err != nil {
		return onset.Setup{}, err
	}
	if opts.Onsets == "" {
		return onset.Setup{}, errors.New("say where the movements begin: an event label, or emg:CHANNEL")
	}
	channels, err := signal.ChooseChannels(recs, opts.Channels)
	if err != nil {
		return onset.Setup{}, err
	}
	if muscle, ok := emgSource(opts.Onsets); ok {
		// A channel that is named as the EMG is one, whatever the file calls it.
		channels = slices.DeleteFunc(channels, func(name string) bool { return strings.EqualFold(name, muscle) })
	}
	setup := onset.Setup{Method: method, Rate: recs[0].Layout.Rate, Channels: channels, ContralateralTo: opts.ContralateralTo}
	for _, name := range channels {
		layout := recs[0].Layout
		setup.Positions = append(setup.Positions, layout.Channels[layout.Index(name, signal.EEG)].Position)
	}
	_, err = onset.NewExtractor(setup)
	return setup, err
}

func readTake(ctx context.Context, rec signal.Recording, setup onset.Setup, source string) (onset.Take, error) {
	layout := rec.Layout
	frames, err := NewCollector(setup, layout)
	if err != nil {
		return onset.Take{}, err
	}
	name, fromEMG := emgSource(source)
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
	if fromEMG {
		for _, burst := range onset.Bursts(emg, setup.Rate) {
			take.Movements = append(take.Movements, onset.Movement{Onset: burst.Rise, Offset: burst.End})
		}
	} else {
		take.Movements = movementsOf(rec.Events, source, setup.Rate, take.Seconds)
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

func movementsOf(events []signal.Event, source string, rate, seconds float64) []onset.Movement {
	const shortest = 0.25 // seconds; a shorter duration only marks a moment
	labels := append(strings.Split(source, "+"), source)
	var movements []onset.Movement
	for _, event := range events {
		start, duration := float64(event.Sample)/rate, float64(event.Duration)/rate
		if duration < shortest {
			duration = usualMovementSeconds
		}
		if slices.Contains(labels, event.Label) && start >= 0 && start <= seconds {
			movements = append(movements, onset.Movement{Onset: start, Offset: start + duration})
		}
	}
	slices.SortFunc(movements, func(a, b onset.Movement) int { return cmp.Compare(a.Onset, b.Onset) })
	return slices.CompactFunc(movements, func(a, b onset.Movement) bool { return a.Onset == b.Onset })
}
