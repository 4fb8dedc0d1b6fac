// Package signal is what a model reads: channels and recordings, the header that says which of them it wants,
// and the intake that picks, corrects and filters their samples.
package signal

import (
	"fmt"
	"slices"
	"strings"
)

// Role says what a decoder may do with a channel.
type Role string

// The roles, with the values of model.Role.
const (
	EEG     Role = "eeg"
	EMG     Role = "emg"
	EOG     Role = "eog"
	Ignored Role = "ignored"
)

// Channel mirrors model.Channel.
type Channel struct {
	Name     string
	Role     Role
	Position [3]float64
}

// Layout mirrors model.Layout.
type Layout struct {
	Rate     float64
	Channels []Channel
}

// tolerating counts wanted channels that are there but ignored, such as red electrodes, as EEG, and
// lists them. It does so only if they are at most a quarter.
func (l Layout) tolerating(wanted []string) (Layout, []int) {
	var ignored []int
	channels := slices.Clone(l.Channels)
	for _, name := range wanted {
		if c := l.Index(name, Ignored); c >= 0 && l.Index(name, EEG) < 0 {
			ignored = append(ignored, c)
			channels[c].Role = EEG
		}
	}
	if 4*len(ignored) > len(wanted) {
		return l, nil
	}
	return Layout{Rate: l.Rate, Channels: channels}, ignored
}

// Names lists the channels that have a role.
func (l Layout) Names(role Role) []string {
	var names []string
	for _, c := range l.Channels {
		if c.Role == role {
			names = append(names, c.Name)
		}
	}
	return names
}

// Index finds a channel by name and role, or gives -1.
func (l Layout) Index(name string, role Role) int {
	return slices.IndexFunc(l.Channels, func(c Channel) bool { return c.Role == role && strings.EqualFold(c.Name, name) })
}

// Find locates channels, and names those that are not there.
func (l Layout) Find(names []string, role Role) ([]int, error) {
	var missing []string
	at := make([]int, len(names))
	for i, name := range names {
		at[i] = l.Index(name, role)
		if at[i] < 0 {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("no usable %s channel is named %s (there are: %s)",
			strings.ToUpper(string(role)), Listed(missing), Listed(l.Names(role)))
	}
	return at, nil
}

// Listed joins names for a message.
func Listed(names []string) string {
	const most = 32
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
