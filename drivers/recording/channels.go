package recording

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
)

// nameChannels gives every channel a name of its own and a kind.
func nameChannels(f *eegfile.File) {
	uses := map[string]int{}
	for i := range f.Channels {
		channel := &f.Channels[i]
		printable := strings.Join(strings.FieldsFunc(channel.Name, unicode.IsControl), " ")
		channel.Name = cmp.Or(strings.TrimSpace(printable), "Ch"+strconv.Itoa(i+1))
		uses[channel.Name]++
		channel.Unit = strings.Join(strings.FieldsFunc(channel.Unit, unicode.IsControl), " ")
		if slices.Contains([]string{"n/a", "?", "-", "none", "unknown"}, strings.ToLower(channel.Unit)) {
			channel.Unit = ""
		}
		if channel.Kind == "" {
			channel.Kind = kindOf(*channel)
		}
	}
	var repeated []string
	numbers := map[string]int{}
	for i := range f.Channels {
		name := f.Channels[i].Name
		if uses[name] < 2 {
			continue
		}
		if numbers[name] == 0 {
			repeated = append(repeated, name)
		}
		// Numbered as MNE does, so that both programs speak of the same channel.
		for uses[f.Channels[i].Name] > 0 {
			f.Channels[i].Name = name + "-" + strconv.Itoa(numbers[name])
			numbers[name]++
		}
		uses[f.Channels[i].Name] = 1
	}
	if repeated != nil {
		f.Warnf("channels with the same name were numbered: %s", eegfile.List(repeated))
	}
}

func (r *Reader) applyCap(nameOrPath string) error {
	if nameOrPath == "" {
		return nil
	}
	c, err := caps.Load(nameOrPath)
	if err != nil {
		return err
	}
	info, err := c.Apply(r.Info())
	r.file.Channels = info.Channels
	return err
}

func kindOf(channel drivers.Channel) drivers.Kind {
	kind := caps.KindOf(channel.Name)
	_, voltage := eegfile.Microvolts(channel.Unit)
	if _, onScalp := caps.Locate(channel.Name); kind == drivers.EEG && !voltage && channel.Unit != "" && !onScalp {
		return drivers.Other
	}
	return kind
}

func isElectrode(kind drivers.Kind) bool {
	return kind == drivers.EEG || kind == drivers.EMG || kind == drivers.EOG
}

// EEG in µV swings by an amount between these. The same signal in mV or V, or a thousand
// times too large, falls outside.
const (
	leastSwing = 0.1
	mostSwing  = 5000
)

// settleUnits works out the gains that bring voltages to µV.
func (r *Reader) settleUnits(unit string) error {
	f := r.file
	override, _ := eegfile.ParseUnit(unit)
	stated := slices.ContainsFunc(f.Channels, func(c drivers.Channel) bool {
		_, voltage := eegfile.Microvolts(c.Unit)
		return voltage && c.Kind == drivers.EEG
	})
	var assumed []string
	r.gains = make([]float64, len(f.Channels))
	for i := range f.Channels {
		channel := &f.Channels[i]
		gain, voltage := eegfile.Microvolts(channel.Unit)
		_, onScalp := caps.Locate(channel.Name)
		switch {
		case !voltage && stated && channel.Kind == drivers.EEG && (!onScalp || channel.Unit != ""):
			// Beside EEG in volts, another unit, or an unknown name without any, is some other signal.
			channel.Kind = drivers.Other
		case !isElectrode(channel.Kind):
		case override != 0 && (channel.Kind == drivers.EEG || !voltage):
			gain, voltage = override, true
		case !voltage && (channel.Kind == drivers.EEG || channel.Unit == "" && !stated):
			assumed, voltage = append(assumed, channel.Name), true
		}
		if voltage {
			channel.Unit, channel.FullScale = drivers.Microvolt, channel.FullScale*gain
		}
		r.gains[i] = gain
	}
	swing, err := r.typicalSwing()
	if err != nil {
		return err
	}
	plausible := swing == 0 || swing >= leastSwing && swing <= mostSwing
	switch {
	case assumed != nil && !stated && (!f.UsuallyMicrovolts || !plausible):
		return &UnstatedError{r.path, Unit}
	case assumed != nil:
		f.Warnf("no unit is stated for %s; they were read as µV, which is usual for such files and fits the values; --unit sets another", eegfile.List(assumed))
	case !plausible:
		f.Warnf("the EEG swings by about %.3g µV, which is unlikely; if the unit is wrong, set it with --unit", swing)
	}
	return nil
}

// typicalSwing is the median over the EEG channels of the interquartile range in a short stretch
// from the middle, in µV, or 0 if none of them varies.
func (r *Reader) typicalSwing() (float64, error) {
	width := len(r.gains)
	block := make([]float64, int(min(r.file.Samples, 128))*width)
	if len(block) == 0 {
		return 0, nil
	}
	r.next = (r.file.Samples - int64(len(block)/width)) / 2
	_, err := r.Read(block)
	r.next = 0
	var swings, values []float64
	for c, channel := range r.file.Channels {
		values = values[:0]
		for i := c; i < len(block) && channel.Kind == drivers.EEG; i += width {
			if !math.IsNaN(block[i]) {
				values = append(values, block[i])
			}
		}
		slices.Sort(values)
		if n := len(values); n > 1 && values[n*3/4] > values[n/4] {
			swings = append(swings, values[n*3/4]-values[n/4])
		}
	}
	if len(swings) == 0 {
		return 0, err
	}
	slices.Sort(swings)
	return swings[len(swings)/2], err
}
