package inputs

import (
	"fmt"
	"math"

	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
)

// usualSpan is what a second of unfiltered EEG spans, in µV.
const usualSpan = 100.0

// LikelyStep returns the device whose converter step best explains whole numbers without a unit,
// of which a second spans span. If µV explain them better, its Step is empty.
func LikelyStep(device catalogue.Device, span float64) catalogue.Device {
	if device.Step != "" {
		return device
	}
	misfit := func(step float64) float64 { return math.Abs(math.Log(span * step / usualSpan)) }
	likely, least := catalogue.Device{}, misfit(1)
	for _, candidate := range catalogue.Devices() {
		step, _ := eegfile.ParseUnit(candidate.Step)
		if step > 0 && misfit(step) < least {
			likely, least = candidate, misfit(step)
		}
	}
	return likely
}

// StepWarning offers the step of the device that LikelyStep returned.
func StepWarning(likely catalogue.Device) string {
	const fault = "the EEG comes as whole numbers without a unit, and is read as µV; if they are converter steps, "
	switch {
	case likely.Step == "":
		return fault + "give the size of one, as in --unit 0.1uV"
	case likely.Unconfirmed:
		return fault + fmt.Sprintf("try --unit %s, which is believed to be a %s's (unconfirmed)", likely.Step, likely.Name)
	}
	return fault + fmt.Sprintf("try --unit %s, the usual step of the %s", likely.Step, likely.Name)
}
