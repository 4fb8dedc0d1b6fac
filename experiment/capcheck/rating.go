// Package capcheck tells from a few seconds of signal whether a decoder can use each electrode.
package capcheck

import (
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/caps"
)

// Seconds is how much signal a rating needs to be steady.
const Seconds = 3.0

// Status grades an electrode.
type Status string

// The grades.
const (
	Good Status = "good"
	Fair Status = "fair"
	Bad  Status = "bad"
)

// Fault is the main thing wrong with an electrode.
type Fault string

// The faults.
const (
	Flat   Fault = "flat"
	Railed Fault = "railed"
	Offset Fault = "offset"
	Mains  Fault = "mains"
	Noisy  Fault = "noisy"
	// Loose is an electrode that pops, or that does not share its neighbours' signal.
	Loose Fault = "loose"
	// Interference is a steady tone that the decoder's filters let through.
	Interference Fault = "interference"
)

// Rating is the state of one EEG electrode. Voltages are in µV.
type Rating struct {
	Name   string `json:"name"`
	Input  int    `json:"input"` // counted from 1, as on the amplifier
	Status Status `json:"status"`
	Fault  Fault  `json:"fault,omitempty"`
	Motor  bool   `json:"motor"`          // over the hand areas, where decoders look
	Kept   bool   `json:"kept,omitempty"` // red, but the experimenter has the decoder use it all the same

	Amplitude float64 `json:"amplitude"` // RMS over 2–40 Hz
	Mains     float64 `json:"mains"`     // RMS at MainsHz
	MainsHz   float64 `json:"mains_hz"`
	Offset    float64 `json:"offset"`
	Residual  float64 `json:"residual,omitempty"` // RMS after the decoder's filters
	ToneHz    float64 `json:"tone_hz,omitempty"`
}

// Check rates every EEG channel from the interleaved samples. It passes over their first second, which may hold the
// amplifier's start, so give it a second more than is to be rated.
func Check(info drivers.Info, samples []float64) []Rating {
	ratings, electrodes := measureAll(info, samples)
	findLikeness(electrodes)
	places := placesOf(electrodes)
	for i, e := range electrodes {
		found := judgeAlone(e.measures)
		if found.fault != Flat && found.fault != Railed {
			found = worst(judgeAmong(e, usualAmong(neighbours(electrodes, places, i))), found)
		}
		ratings[i].Status, ratings[i].Fault = found.status, found.fault
	}
	return ratings
}

func measureAll(info drivers.Info, samples []float64) (ratings []Rating, electrodes []electrode) {
	width := len(info.Channels)
	samples = afterStartUp(samples, info.Rate, width)
	meter := newMeter(info.Rate, len(samples)/width)
	for i, channel := range info.Channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		m := meter.measure(pick(samples, i, width), channel.FullScale)
		electrodes = append(electrodes, electrode{name: channel.Name, measures: m, sound: judgeAlone(m).status != Bad})
		ratings = append(ratings, Rating{
			Name: channel.Name, Input: i + 1, Motor: OverHandArea(channel.Name),
			Amplitude: m.amplitude, Mains: m.mains, MainsHz: m.mainsHz, Offset: m.offset, Residual: m.residual, ToneHz: m.toneHz,
		})
	}
	return ratings, electrodes
}

// OverHandArea reports whether an electrode lies where decoders look.
func OverHandArea(name string) bool {
	p, ok := caps.Locate(name)
	return ok && math.Abs(p.Y) < 0.45 && p.Z > 0.55
}

// WithStatus lists the names of the electrodes that have a status.
func WithStatus(ratings []Rating, status Status) []string {
	var names []string
	for _, r := range ratings {
		if r.Status == status {
			names = append(names, r.Name)
		}
	}
	return names
}

// ToMend lists the electrodes that are not good: red before amber, and motor electrodes first.
func ToMend(ratings []Rating) []Rating {
	urgency := func(r Rating) (points int) {
		if r.Status == Bad {
			points += 2
		}
		if r.Motor {
			points++
		}
		return points
	}
	poor := slices.DeleteFunc(slices.Clone(ratings), func(r Rating) bool { return r.Status == Good })
	slices.SortStableFunc(poor, func(a, b Rating) int { return urgency(b) - urgency(a) })
	return poor
}
