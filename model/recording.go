package model

import (
	"slices"

	"headstart/model/internal/signal"
)

// Role says what a decoder may do with a channel.
type Role string

// The roles of a channel. Only EEG feeds a decoder.
const (
	EEG     Role = "eeg"
	EMG     Role = "emg"
	EOG     Role = "eog"
	Ignored Role = "ignored" // red electrodes, triggers, counters
)

// Channel is one input, under its canonical name.
type Channel struct {
	Name string
	Role Role
	// Position is on the unit sphere (right, nose, up), and zero when unknown.
	Position [3]float64
}

// Layout describes interleaved samples in µV.
type Layout struct {
	Rate     float64
	Channels []Channel
}

// Event is a labelled moment or stretch, in samples. A label that starts with BAD spoils its stretch.
type Event struct {
	Sample, Duration int64
	Label            string
}

// Recording is a signal with events that can be read again and again.
type Recording interface {
	Name() string
	Layout() Layout
	Events() []Event
	// Stream passes whole interleaved samples to each, from the start, until it returns an error.
	// It may be called from several goroutines at once, and each must not keep or change the samples.
	Stream(each func(samples []float64) error) error
}

// Only returns the layout with no EEG but the named channels. No names leave it as it is.
func (l Layout) Only(names []string) (Layout, error) {
	kept, err := l.internal().Find(names, signal.EEG)
	l.Channels = slices.Clone(l.Channels)
	for i, c := range l.Channels {
		if len(names) > 0 && c.Role == EEG && !slices.Contains(kept, i) {
			l.Channels[i] = Channel{Role: Ignored}
		}
	}
	return l, err
}

func (l Layout) internal() signal.Layout {
	layout := signal.Layout{Rate: l.Rate}
	for _, c := range l.Channels {
		layout.Channels = append(layout.Channels, signal.Channel{Name: c.Name, Role: signal.Role(c.Role), Position: c.Position})
	}
	return layout
}

func internalRecordings(recs []Recording) []signal.Recording {
	all := make([]signal.Recording, len(recs))
	for i, rec := range recs {
		all[i] = signal.Recording{Name: rec.Name(), Layout: rec.Layout().internal(), Stream: rec.Stream}
		for _, event := range rec.Events() {
			all[i].Events = append(all[i].Events, signal.Event(event))
		}
	}
	return all
}
