package amp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/inputs"
)

// description is a source under some options.
type description struct {
	info    drivers.Info
	gains   []float64 // turn its values into µV
	reading inputs.Reading
	// unitless says that nothing tells the unit of the EEG, which is then taken to be µV.
	unitless bool
}

// describe applies the options to a source's own description.
func (o Options) describe(source inputs.Source) (description, error) {
	override, err := eegfile.ParseUnit(o.Unit)
	if err != nil {
		return description{}, err
	}
	source.Channels = slices.Clone(source.Channels)
	for i, c := range source.Channels {
		source.Channels[i].Name, source.Channels[i].Unit = printable(c.Name), printable(c.Unit)
	}
	choices := inputs.Choices{Device: o.Device, Cap: o.Cap, Encoding: o.Encoding, Respell: respell}
	for _, mark := range o.Marks {
		choices.Marks = append(choices.Marks, inputs.Mark(mark))
	}
	reading, err := inputs.Read(source, choices)
	if err != nil {
		return description{}, err
	}
	d := description{info: source.Info, reading: reading, unitless: override == 0}
	d.info.Channels = reading.Channels
	for i, c := range d.info.Channels {
		if _, stated := eegfile.Microvolts(c.Unit); stated && c.Kind == drivers.EEG {
			d.unitless = false
		}
		d.gains = append(d.gains, toMicrovolts(&d.info.Channels[i], override))
	}
	reading.SetRange()
	return d, nil
}

// respell gives every channel a name of its own, in the usual spelling.
func respell(channels []drivers.Channel) {
	taken := map[string]bool{}
	for i := range channels {
		c := &channels[i]
		name := cmp.Or(caps.Canonical(c.Name), c.Name)
		c.Name = name
		for n := 2; taken[strings.ToLower(c.Name)]; n++ {
			c.Name = name + "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(c.Name)] = true
	}
}

func printable(text string) string {
	const longest = 64
	words := strings.FieldsFunc(strings.ToValidUTF8(text, "?"), unicode.IsControl)
	return strings.TrimSpace(eegfile.Shorten(strings.Join(words, " "), longest))
}

// toMicrovolts returns a channel's gain. An electrode with no stated unit is taken to be in µV.
func toMicrovolts(c *drivers.Channel, override float64) float64 {
	if !inputs.IsElectrode(c.Kind) {
		return 1
	}
	gain, _ := eegfile.Microvolts(c.Unit)
	gain = cmp.Or(override, gain)
	c.Unit, c.FullScale = drivers.Microvolt, c.FullScale*gain
	return gain
}
