// Package capcheck rates the contact of each electrode from a few seconds of signal.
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
)

// Rating is the state of one EEG electrode. Voltages are in µV.
type Rating struct {
	Name   string `json:"name"`
	Input  int    `json:"input"` // counted from 1, as on the amplifier
	Status Status `json:"status"`
	Fault  Fault  `json:"fault,omitempty"`
	Motor  bool   `json:"motor"` // over the hand areas, where decoders look

	Amplitude float64 `json:"amplitude"` // RMS over 2–40 Hz
	Mains     float64 `json:"mains"`     // RMS at MainsHz
	MainsHz   float64 `json:"mains_hz"`
	Offset    float64 `json:"offset"`
}

// limit is where a measure turns fair, and where bad.
type limit struct{ fair, bad float64 }

func (l limit) grade(value float64) Status {
	switch {
	case value >= l.bad:
		return Bad
	case value >= l.fair:
		return Fair
	}
	return Good
}

// The absolute limits keep an all-bad cap from looking good by comparison with itself.
var (
	railLimit      = limit{0.75, 0.9}       // share of full scale
	offsetLimit    = limit{75_000, 150_000} // µV
	mainsLimit     = limit{25, 100}         // µV RMS
	amplitudeLimit = limit{70, 140}         // µV RMS
	relativeLimit  = limit{3, 6}            // times the cap's median amplitude
)

const (
	flatBelow    = 0.4  // µV RMS; quieter than any scalp
	quietBelow   = 30.0 // µV RMS; fine however much quieter the neighbours are
	clippedShare = 0.2  // of the samples, sitting at the extreme value
)

// Check rates every EEG channel from the interleaved samples.
func Check(info drivers.Info, samples []float64) []Rating {
	var ratings []Rating
	var signals []measures
	var live []float64
	meter := newMeter(info.Rate, len(samples)/len(info.Channels))
	for i, channel := range info.Channels {
		if channel.Kind != drivers.EEG {
			continue
		}
		m := meter.measure(samples, i, len(info.Channels))
		signals = append(signals, m)
		ratings = append(ratings, Rating{
			Name: channel.Name, Input: i + 1, Motor: OverHandArea(channel.Name),
			Amplitude: m.amplitude, Mains: m.mains, MainsHz: m.mainsHz, Offset: m.offset,
		})
		if m.amplitude >= flatBelow {
			live = append(live, m.amplitude)
		}
	}
	typical := median(live)
	for i := range ratings {
		r := &ratings[i]
		r.Status, r.Fault = judge(signals[i], info.Channels[r.Input-1].FullScale, typical)
	}
	return ratings
}

// judge names the worst fault. Of equals it takes the first, which tends to cause the later ones.
func judge(m measures, fullScale, typical float64) (Status, Fault) {
	rail, flat, relative := Good, Good, Good
	if fullScale > 0 {
		rail = railLimit.grade(m.peak / fullScale)
	}
	if m.clipped >= clippedShare && m.peak > 1000 {
		rail = Bad
	}
	if m.amplitude < flatBelow {
		flat = Bad
	}
	if m.amplitude > quietBelow {
		relative = relativeLimit.grade(m.amplitude / typical)
	}
	findings := []struct {
		status Status
		fault  Fault
	}{
		{rail, Railed}, {flat, Flat}, {offsetLimit.grade(math.Abs(m.offset)), Offset},
		{mainsLimit.grade(m.mains), Mains}, {amplitudeLimit.grade(m.amplitude), Noisy}, {relative, Noisy},
	}
	for _, status := range []Status{Bad, Fair} {
		for _, finding := range findings {
			if finding.status == status {
				return status, finding.fault
			}
		}
	}
	return Good, ""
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

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return sorted[(len(sorted)-1)/2]
}
