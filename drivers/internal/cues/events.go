package cues

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// Add gives f the events of its tracks. Its rate and length must be known.
func Add(f *eegfile.File, tracks []*Track) error {
	var named, unnamed []found
	for _, t := range tracks {
		guessed := !t.Chosen && (t.Style == Words || t.Style == Remarks)
		busy := t.isBusy(f)
		switch {
		case busy && t.Chosen:
			return fmt.Errorf("%s changes too often to hold cues; choose a column of codes or words", t.Name)
		case busy && !guessed:
			f.Warnf("%s changes too often to hold cues, so it gave no events", t.Name)
		case busy:
		case guessed:
			unnamed = append(unnamed, found{t, t.events(f)})
		default:
			named = append(named, found{t, t.events(f)})
		}
	}
	named, unnamed = slices.DeleteFunc(named, found.isEmpty), slices.DeleteFunc(unnamed, found.isEmpty)
	if likely := slices.DeleteFunc(slices.Clone(unnamed), found.isUnlikely); len(named) == 0 && len(likely) == 1 {
		named = likely
		f.Warnf("the column %s was read as cues; --cues picks another", likely[0].Name)
	} else if len(unnamed) > 0 {
		f.Warnf("columns of text were left out: %s; --cues reads one as events", eegfile.List(namesOf(unnamed)))
	}
	nameSwitches(f, named)
	var events []drivers.Event
	for _, track := range named {
		events = append(events, splitJoined(f, track.events)...)
	}
	return Merge(f, events)
}

// AddSwitches gives f an event, named after its track, for each time that a track is not 0.
func AddSwitches(f *eegfile.File, tracks []*Track) error {
	for _, t := range tracks {
		for _, event := range t.eventsBut(f, "0") {
			event.Label = t.Name
			if err := f.AddEvent(event); err != nil {
				return err
			}
		}
	}
	return nil
}

// found is a track with its events.
type found struct {
	*Track
	events []drivers.Event
}

func (t found) isEmpty() bool { return len(t.events) == 0 }

// isUnlikely is true of a column that never changes, such as a subject's name, and of remarks that never repeat.
func (t found) isUnlikely() bool {
	return len(t.runs) == 1 || t.Style == Remarks && len(t.labels()) == len(t.events)
}

func (t found) labels() []string {
	labels := make([]string, len(t.events))
	for i, event := range t.events {
		labels[i] = event.Label
	}
	slices.Sort(labels)
	return slices.Compact(labels)
}

func namesOf(tracks []found) []string {
	names := make([]string, len(tracks))
	for i, t := range tracks {
		names[i] = t.Name
	}
	return names
}

// nameSwitches labels the events of on-off columns with the column's name, where their codes would not tell them apart.
func nameSwitches(f *eegfile.File, tracks []found) {
	switches := map[string][]found{}
	for _, t := range tracks {
		if labels := t.labels(); len(labels) == 1 {
			switches[labels[0]] = append(switches[labels[0]], t)
		}
	}
	for _, t := range tracks {
		alike := switches[t.events[0].Label]
		differs := func(other found) bool { return other.events[0].Sample != t.events[0].Sample }
		if len(t.labels()) > 1 || !slices.ContainsFunc(alike, differs) {
			continue
		}
		f.Aliases = append(f.Aliases, t.events...)
		for i := range t.events {
			t.events[i].Label = t.Name
		}
	}
}

// joinedCodes is how OpenViBE writes the stimulations of one sample.
var joinedCodes = regexp.MustCompile(`^\d+(:\d+)+$`)

func splitJoined(f *eegfile.File, events []drivers.Event) []drivers.Event {
	var split []drivers.Event
	for _, event := range events {
		codes := []string{event.Label}
		if joinedCodes.MatchString(event.Label) {
			codes = strings.Split(event.Label, ":")
			f.Aliases = append(f.Aliases, event)
		}
		for _, code := range codes {
			split = append(split, drivers.Event{Sample: event.Sample, Duration: event.Duration, Label: code})
		}
	}
	return split
}

// Merge adds the events that f does not have yet. Two that lie a sample apart are the same, and so are
// "S  1" and MNE's "Stimulus/S  1".
func Merge(f *eegfile.File, events []drivers.Event) error {
	if len(events) == 0 {
		return nil
	}
	known := make(map[drivers.Event]bool, len(f.Events))
	for _, event := range f.Events {
		for sample := event.Sample - 1; sample <= event.Sample+1; sample++ {
			known[drivers.Event{Sample: sample, Label: event.Label}] = true
		}
	}
	for _, event := range events {
		_, bare, _ := strings.Cut(event.Label, "/")
		if known[drivers.Event{Sample: event.Sample, Label: event.Label}] ||
			known[drivers.Event{Sample: event.Sample, Label: cmp.Or(bare, event.Label)}] {
			continue
		}
		if err := f.AddEvent(event); err != nil {
			return err
		}
	}
	return nil
}
