package recording

import (
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/inputs"
)

// EEG in µV swings by an amount between these. The same signal in mV or V, or a thousand
// times too large, falls outside.
const (
	leastSwing = 0.1
	mostSwing  = 5000
)

// settleUnits works out the gains that bring voltages to µV.
func (r *Reader) settleUnits(unit string, device catalogue.Device) error {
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
		switch {
		case !voltage && stated && channel.Kind == drivers.EEG && channel.Unit != "":
			// Beside EEG in volts, values in another unit cannot be brought to scale.
			channel.Kind = drivers.Other
		case !inputs.IsElectrode(channel.Kind):
		case override != 0 && (channel.Kind == drivers.EEG || channel.Kind == drivers.Unused || !voltage):
			gain, voltage = override, true
		case channel.Kind == drivers.Unused:
		case !voltage && (channel.Kind == drivers.EEG || channel.Unit == "" && !stated):
			assumed, voltage = append(assumed, channel.Name), true
		}
		if voltage {
			channel.Unit, channel.FullScale = drivers.Microvolt, channel.FullScale*gain
		}
		r.gains[i] = gain
	}
	swing, whole, err := r.typicalSwing()
	if err != nil {
		return err
	}
	plausible := swing == 0 || swing >= leastSwing && swing <= mostSwing
	switch {
	case assumed != nil && !stated && (!f.UsuallyMicrovolts || !plausible):
		return &UnstatedError{r.path, Unit}
	case assumed != nil && !stated && whole:
		const spanPerSwing = 4
		f.Warnf("%s", inputs.StepWarning(inputs.LikelyStep(device, spanPerSwing*swing)))
	case assumed != nil:
		f.Warnf("no unit is stated for %s; they were read as µV, which is usual for such files and fits the values; --unit sets another",
			eegfile.List(assumed))
	case !plausible:
		f.Warnf("the EEG swings by about %.3g µV, which is unlikely; if the unit is wrong, set it with --unit", swing)
	}
	return nil
}

// typicalSwing is the median over the EEG channels of the interquartile range in a short stretch
// from the middle, in µV, or 0 if none of them varies. It also says whether they vary by whole numbers only.
func (r *Reader) typicalSwing() (swing float64, whole bool, err error) {
	width := len(r.gains)
	block := make([]float64, int(min(r.file.Samples, 128))*width)
	if len(block) == 0 {
		return 0, false, nil
	}
	r.next = (r.file.Samples - int64(len(block)/width)) / 2
	_, err = r.Read(block)
	r.next = 0
	whole = true
	var swings, values []float64
	for c, channel := range r.file.Channels {
		values = values[:0]
		for i := c; i < len(block) && channel.Kind == drivers.EEG; i += width {
			if !math.IsNaN(block[i]) {
				values = append(values, block[i])
				whole = whole && block[i] == math.Round(block[i])
			}
		}
		slices.Sort(values)
		if n := len(values); n > 1 && values[n*3/4] > values[n/4] {
			swings = append(swings, values[n*3/4]-values[n/4])
		}
	}
	if len(swings) == 0 {
		return 0, false, err
	}
	slices.Sort(swings)
	return swings[len(swings)/2], whole, err
}
