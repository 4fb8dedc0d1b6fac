package recording

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/graz"
	"headstart/drivers/internal/inputs"
)

// Cues lists the events as an experiment should take them. An event that answers to two labels, such as
// stimulus/11 and stimulus, is there under each. In Graz-style files, cues of unknown class (783) get theirs from a label
// file, the cues of rejected trials (1023) become "rejected/769" and the like, and eye-movement blocks gain an "eyes" event.
// What Cues changes is added to Warnings. The caller must not change the events.
func (r *Reader) Cues() ([]drivers.Event, error) {
	events, err := graz.Cues(r.file, r.path, r.labels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.path, err)
	}
	if r.file.Aliases == nil {
		return events, nil
	}
	outside := func(e drivers.Event) bool { return e.Sample < 0 || e.Sample > r.file.Samples }
	events = slices.DeleteFunc(slices.Concat(events, r.file.Aliases), outside)
	slices.SortStableFunc(events, func(a, b drivers.Event) int { return cmp.Compare(a.Sample, b.Sample) })
	return events, nil
}

// CueColumns lists what Options.Cues may name, without the channels that are EEG.
func (r *Reader) CueColumns() []string {
	names := slices.Clone(r.file.Columns)
	for _, channel := range r.file.Channels {
		if channel.Kind != drivers.EEG && !slices.Contains(names, channel.Name) {
			names = append(names, channel.Name)
		}
	}
	return names
}

// readCodes adds the events that channels hold: the chosen ones, or else those whose names or types say so.
func readCodes(f *eegfile.File, choice cues.Choice) error {
	channels, err := chosenChannels(f, choice)
	if err != nil {
		return err
	}
	if len(choice) == 0 && !f.CodesListed {
		channels = codeChannels(f)
	}
	var tracks []*cues.Track
	for _, c := range channels {
		channel := &f.Channels[c]
		track := &cues.Track{Name: nameOf(f, c), Style: cmp.Or(cues.StyleOf(channel.Name), cues.Markers), Chosen: len(choice) > 0}
		if channel.Kind == drivers.Trigger {
			track.Style = cues.Port
		}
		channel.Kind = drivers.Trigger
		if err := f.EachValue(c, track.Number); err != nil {
			return err
		}
		tracks = append(tracks, track)
	}
	return cues.Add(f, tracks)
}

func nameOf(f *eegfile.File, channel int) string {
	return cmp.Or(f.Channels[channel].Name, "Ch"+strconv.Itoa(channel+1))
}

// chosenChannels finds the choices that no other column has answered.
func chosenChannels(f *eegfile.File, choice cues.Choice) ([]int, error) {
	named := slices.Clone(f.Channels)
	for c := range named {
		named[c].Name = nameOf(f, c)
	}
	var channels []int
	for _, name := range choice {
		if cues.Choice(f.Columns).Has(name) {
			continue
		}
		c := inputs.Find(named, name)
		if c < 0 {
			all := slices.Concat(f.Columns, inputs.Names(named))
			return nil, fmt.Errorf("it has no column %q to take cues from; choose from %s", name, strings.Join(all, ", "))
		}
		channels = append(channels, c)
	}
	return channels, nil
}

func codeChannels(f *eegfile.File) []int {
	device := catalogue.Recognise(catalogue.Clues{Stream: f.Stream, Type: f.StreamType, Names: inputs.Names(f.Channels), Rate: f.Rate})
	device, _ = catalogue.Find(device.ID)
	var own, named []int
	for c, channel := range f.Channels {
		if cues.Choice(device.Cues).Has(channel.Name) {
			own = append(own, c)
		}
		style := cues.StyleOf(channel.Name)
		mayBe := channel.Kind != drivers.EEG && style != cues.None && style != cues.Remarks
		if mayBe || channel.Kind == drivers.Trigger {
			named = append(named, c)
		}
	}
	if own != nil {
		return own
	}
	return named
}
