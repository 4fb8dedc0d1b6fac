package eegfile

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"headstart/drivers"
)

// StreamChannel is a <channel> in the description of an LSL stream, live or in an XDF file.
type StreamChannel struct {
	Label string `xml:"label"`
	Name  string `xml:"name,omitempty"`
	Unit  string `xml:"unit,omitempty"`
	Type  string `xml:"type,omitempty"`
	// Step is the µV in one step of a BrainAmp's raw mode. Some versions of its program spell it as RawStep,
	// which other programs also write beside values that they have scaled already.
	Step    string `xml:"scalingfactor,omitempty"`
	RawStep string `xml:"scaling_factor,omitempty"`
}

// StreamChannels describes count channels in an LSL format such as "int16". The list may be missing or of the wrong length.
func StreamChannels(described []StreamChannel, count int, format string) []drivers.Channel {
	channels := make([]drivers.Channel, count)
	for i, c := range described[:min(len(described), count)] {
		channels[i] = c.channel(format)
	}
	return channels
}

func (c StreamChannel) channel(format string) drivers.Channel {
	channel := drivers.Channel{Name: cmp.Or(c.Label, c.Name), Unit: strings.TrimSpace(c.Unit), Kind: TypedKind(c.Type)}
	// MNE-LSL writes a bare power of ten: 0 is volts and -6 is µV.
	power, err := strconv.Atoi(channel.Unit)
	if err == nil && power >= -12 && power <= 0 && channel.Kind != drivers.Other && channel.Kind != drivers.Trigger {
		channel.Unit = stepUnit(math.Pow10(power + 6))
	}
	if strings.HasPrefix(format, "int") {
		c.Step = cmp.Or(c.Step, c.RawStep)
	}
	step, _ := ParseFloat(c.Step)
	microvolts, voltage := Microvolts(channel.Unit)
	raw := channel.Unit == "" || strings.HasPrefix(strings.ToLower(channel.Unit), "int")
	if step > 0 && !math.IsInf(step, 0) && (voltage || raw) {
		channel.Unit = stepUnit(step * microvolts)
		if format == "int16" {
			channel.FullScale = math.MaxInt16
		}
	}
	return channel
}

func stepUnit(microvolts float64) string { return strconv.FormatFloat(microvolts, 'f', -1, 64) + "uV" }
