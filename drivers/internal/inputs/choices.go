package inputs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
)

// Mark says what an input is connected to, whatever its name suggests.
type Mark struct {
	Channel string // its name once the cap is applied, or its number from 1
	Kind    drivers.Kind
}

func (r *Reading) applyChoices(source string, choices Choices) error {
	if choices.Cap != "" {
		if err := r.applyCap(source, choices); err != nil {
			return err
		}
	}
	choices.Respell(r.Channels)
	for _, name := range choices.Wanted {
		if i := findName(r.Channels, name); i >= 0 && r.doubts[i] != "" && r.doubts[i] != counting && r.doubts[i] != otherName {
			r.Channels[i].Kind, r.doubts[i] = drivers.EEG, ""
		}
	}
	for _, mark := range choices.Marks {
		if err := r.applyMark(source, mark); err != nil {
			return err
		}
	}
	return nil
}

// applyCap names the inputs in order. Where that would make EEG of a trigger or a counter,
// it names the electrode inputs only.
func (r *Reading) applyCap(source string, choices Choices) error {
	headCap, err := caps.LoadEncoded(choices.Cap, choices.Encoding)
	if err != nil {
		return err
	}
	if headCap.Warning != "" {
		r.Warnings = append(r.Warnings, headCap.Warning)
	}
	r.Assumed = false
	capped, err := headCap.Apply(drivers.Info{Name: source, Channels: r.Channels})
	if err != nil {
		return err
	}
	var electrodes, others []drivers.Channel
	mistaken := false
	for i, channel := range r.Channels {
		if IsElectrode(channel.Kind) {
			electrodes = append(electrodes, channel)
			r.doubts[i] = ""
			continue
		}
		others = append(others, channel)
		mistaken = mistaken || capped.Channels[i].Kind == drivers.EEG
	}
	if !mistaken {
		r.Channels = capped.Channels
		return nil
	}
	capped, err = headCap.Apply(drivers.Info{Name: source, Channels: electrodes})
	if err != nil {
		return fmt.Errorf("%w (%s and its like are not electrodes)", err, others[0].Name)
	}
	next := 0
	for i, channel := range r.Channels {
		if IsElectrode(channel.Kind) {
			r.Channels[i] = capped.Channels[next]
			next++
		}
	}
	return nil
}

func (r *Reading) applyMark(source string, mark Mark) error {
	if !slices.Contains([]drivers.Kind{drivers.EEG, drivers.EMG, drivers.EOG, drivers.Unused}, mark.Kind) {
		return fmt.Errorf("an input cannot be marked as %q: use eeg, emg, eog or unused", mark.Kind)
	}
	i := Find(r.Channels, mark.Channel)
	if i < 0 {
		return fmt.Errorf("%s has no input %q to mark as %s: give a number from 1 to %d, or one of %s",
			source, mark.Channel, mark.Kind, len(r.Channels), eegfile.List(Names(r.Channels)))
	}
	channel := &r.Channels[i]
	if mark.Kind == drivers.EEG && channel.Kind == drivers.Trigger {
		return fmt.Errorf("%s is not an electrode, so it cannot be EEG: leave it unmarked", channel.Name)
	}
	channel.Kind, r.doubts[i] = mark.Kind, ""
	return nil
}

// Find locates an input by its name in any spelling or by its number from 1, or gives -1.
func Find(channels []drivers.Channel, nameOrNumber string) int {
	i := findName(channels, nameOrNumber)
	number, err := strconv.Atoi(strings.TrimSpace(nameOrNumber))
	if i < 0 && err == nil && number >= 1 && number <= len(channels) {
		return number - 1
	}
	return i
}

func findName(channels []drivers.Channel, name string) int {
	name = caps.Canonical(name)
	return slices.IndexFunc(channels, func(c drivers.Channel) bool {
		own, _, _ := strings.Cut(c.Name, " (")
		return strings.EqualFold(caps.Canonical(c.Name), name) || strings.EqualFold(own, name)
	})
}
