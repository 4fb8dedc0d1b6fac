package amp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
)

// describe applies the options to a source's own description. The gains turn its values into µV.
func (o Options) describe(info drivers.Info) (drivers.Info, []float64, error) {
	override, err := eegfile.ParseUnit(o.Unit)
	if err != nil {
		return info, nil, err
	}
	info.Channels = identify(info.Channels)
	if o.Cap != "" {
		if info, err = applyCap(o.Cap, info); err != nil {
			return info, nil, err
		}
	}
	for _, mark := range o.Marks {
		if err := mark.apply(info); err != nil {
			return info, nil, err
		}
	}
	gains := make([]float64, len(info.Channels))
	for i := range info.Channels {
		gains[i] = toMicrovolts(&info.Channels[i], override)
	}
	return info, gains, nil
}

// identify gives every channel a kind, and a name of its own in the usual spelling.
func identify(channels []drivers.Channel) []drivers.Channel {
	channels = slices.Clone(channels)
	taken := map[string]bool{}
	for i := range channels {
		c := &channels[i]
		name := cmp.Or(caps.Canonical(printable(c.Name)), "Ch"+strconv.Itoa(i+1))
		c.Name, c.Unit = name, printable(c.Unit)
		for n := 2; taken[strings.ToLower(c.Name)]; n++ {
			c.Name = name + "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(c.Name)] = true
		if c.Kind == "" {
			c.Kind = caps.KindOf(name)
			if _, onScalp := caps.Locate(name); c.Kind == drivers.EEG && !onScalp && measuresOtherThings(c.Unit) {
				c.Kind = drivers.Other
			}
		}
	}
	return channels
}

func printable(text string) string {
	const longest = 64
	words := strings.FieldsFunc(strings.ToValidUTF8(text, "?"), unicode.IsControl)
	return eegfile.Shorten(strings.Join(words, " "), longest)
}

// measuresOtherThings is true of a unit such as g or °C, but not of one that says nothing.
func measuresOtherThings(unit string) bool {
	_, voltage := microvolts(unit)
	vague := []string{"", "n/a", "na", "?", "-", "none", "unknown", "raw", "count", "counts", "a.u.", "au", "arbitrary", "normalized"}
	return !voltage && !slices.Contains(vague, strings.ToLower(unit))
}

// microvolts also knows the bare power of ten that MNE-LSL writes: 0 is volts and -6 is µV.
func microvolts(unit string) (float64, bool) {
	if power, err := strconv.Atoi(unit); err == nil && power >= -12 && power <= 0 {
		return math.Pow10(power + 6), true
	}
	return eegfile.Microvolts(unit)
}

func isElectrode(kind drivers.Kind) bool { return kind != drivers.Trigger && kind != drivers.Other }

// toMicrovolts returns a channel's gain. An electrode with no stated unit is taken to be in µV.
func toMicrovolts(c *drivers.Channel, override float64) float64 {
	if !isElectrode(c.Kind) {
		return 1
	}
	gain, _ := microvolts(c.Unit)
	gain = cmp.Or(override, gain)
	c.Unit, c.FullScale = drivers.Microvolt, c.FullScale*gain
	return gain
}

// applyCap names the inputs in order. Where that would make EEG of a trigger or a counter,
// it names the electrode inputs only.
func applyCap(name string, info drivers.Info) (drivers.Info, error) {
	headCap, err := caps.Load(name)
	if err != nil {
		return info, err
	}
	capped, err := headCap.Apply(info)
	if err != nil {
		return info, err
	}
	var electrodes, others []drivers.Channel
	mistaken := false
	for i, c := range info.Channels {
		if isElectrode(c.Kind) {
			electrodes = append(electrodes, c)
		} else {
			others = append(others, c)
			mistaken = mistaken || capped.Channels[i].Kind == drivers.EEG
		}
	}
	if !mistaken {
		return capped, nil
	}
	named, err := headCap.Apply(drivers.Info{Name: info.Name, Channels: electrodes})
	if err != nil {
		return info, fmt.Errorf("%w (%s and its like are not electrodes)", err, others[0].Name)
	}
	for i, c := range info.Channels {
		if isElectrode(c.Kind) {
			c, named.Channels = named.Channels[0], named.Channels[1:]
		}
		capped.Channels[i] = c
	}
	capped.Channels = identify(capped.Channels)
	return capped, nil
}

func (m Mark) apply(info drivers.Info) error {
	name := caps.Canonical(m.Channel)
	i := slices.IndexFunc(info.Channels, func(c drivers.Channel) bool { return strings.EqualFold(c.Name, name) })
	if number, err := strconv.Atoi(name); i < 0 && err == nil && number <= len(info.Channels) {
		i = number - 1
	}
	switch {
	case !slices.Contains([]drivers.Kind{drivers.EEG, drivers.EMG, drivers.EOG, drivers.Unused}, m.Kind):
		return fmt.Errorf("an input cannot be marked as %q: use eeg, emg, eog or unused", m.Kind)
	case i < 0:
		return fmt.Errorf("%s has no input %q to mark as %s: give a number from 1 to %d, or one of %s",
			info.Name, m.Channel, m.Kind, len(info.Channels), eegfile.List(names(info.Channels)))
	case m.Kind == drivers.EEG && !isElectrode(info.Channels[i].Kind):
		return fmt.Errorf("%s is not an electrode, so it cannot be EEG: leave it unmarked", info.Channels[i].Name)
	}
	info.Channels[i].Kind = m.Kind
	return nil
}

func names(channels []drivers.Channel) []string {
	list := make([]string, len(channels))
	for i, c := range channels {
		list[i] = c.Name
	}
	return list
}
