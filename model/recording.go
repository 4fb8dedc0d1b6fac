package model

import (
	"fmt"
	"slices"
	"strings"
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
	kept, err := l.find(names, EEG)
	l.Channels = slices.Clone(l.Channels)
	for i, c := range l.Channels {
		if len(names) > 0 && c.Role == EEG && !slices.Contains(kept, i) {
			l.Channels[i] = Channel{Role: Ignored}
		}
	}
	return l, err
}

// tolerating counts wanted channels that are there but ignored, such as red electrodes, as EEG, and
// lists them. It does so only if they are at most a quarter.
func (l Layout) tolerating(wanted []string) (Layout, []int) {
	var ignored []int
	channels := slices.Clone(l.Channels)
	for _, name := range wanted {
		if c := l.index(name, Ignored); c >= 0 && l.index(name, EEG) < 0 {
			ignored, channels[c].Role = append(ignored, c), EEG
		}
	}
	if 4*len(ignored) > len(wanted) {
		return l, nil
	}
	return Layout{Rate: l.Rate, Channels: channels}, ignored
}

// names lists the channels that have a role.
func (l Layout) names(role Role) []string {
	var names []string
	for _, c := range l.Channels {
		if c.Role == role {
			names = append(names, c.Name)
		}
	}
	return names
}

// index finds a channel by name and role, or gives -1.
func (l Layout) index(name string, role Role) int {
	return slices.IndexFunc(l.Channels, func(c Channel) bool { return c.Role == role && strings.EqualFold(c.Name, name) })
}

// find locates channels, and names those that are not there.
func (l Layout) find(names []string, role Role) ([]int, error) {
	var missing []string
	at := make([]int, len(names))
	for i, name := range names {
		if at[i] = l.index(name, role); at[i] < 0 {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("no usable %s channel is named %s (there are: %s)",
			strings.ToUpper(string(role)), listed(missing), listed(l.names(role)))
	}
	return at, nil
}

// listed joins names for a message.
func listed(names []string) string {
	const most = 32
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
