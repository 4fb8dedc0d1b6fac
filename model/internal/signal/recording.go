package signal

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Event mirrors model.Event.
type Event struct {
	Sample, Duration int64
	Label            string
}

// Bad reports whether the event spoils its stretch.
func (e Event) Bad() bool { return strings.HasPrefix(e.Label, "BAD") }

// Recording holds what a model.Recording gives.
type Recording struct {
	Layout
	Name   string
	Events []Event
	Stream func(each func(samples []float64) error) error
}

// Labels lists the recordings' event labels, sorted and each once.
func Labels(recs []Recording) []string {
	var labels []string
	for _, rec := range recs {
		for _, event := range rec.Events {
			labels = append(labels, event.Label)
		}
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

// ChooseChannels gives the wanted channels as the first recording spells them, or else all the
// EEG that the recordings share.
func ChooseChannels(recs []Recording, wanted []string) ([]string, error) {
	if len(recs) == 0 {
		return nil, errors.New("there is no recording to learn from")
	}
	first := recs[0].Layout
	var names []string
	if len(wanted) > 0 {
		at, err := first.Find(wanted, EEG)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; choose from those, or name the inputs with a cap", recs[0].Name, err)
		}
		for _, c := range at {
			if !slices.Contains(names, first.Channels[c].Name) {
				names = append(names, first.Channels[c].Name)
			}
		}
		return names, nil
	}
	names = first.Names(EEG)
	for _, rec := range recs {
		names = slices.DeleteFunc(names, func(name string) bool { return rec.Index(name, EEG) < 0 })
		if len(names) == 0 {
			return nil, fmt.Errorf("%s has no usable EEG channel that all the recordings share; use recordings from one cap", rec.Name)
		}
	}
	return names, nil
}
