package amp

import (
	"fmt"
	"math"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/inputs"
)

// Headset is what a source was recognised as, and what that means for a visit.
type Headset struct {
	ID       string // for Options.Device; empty if the catalogue does not know the device
	Name     string
	Coverage Coverage
	// AskWiring says that only the user knows where the electrodes are, and has not said so with a cap.
	// Meanwhile the inputs have the names of the device's usual wiring, if there is one.
	AskWiring bool
	// Advice says in English what Coverage and AskWiring mean, if they are worth a warning.
	Advice string
}

// Coverage says how close the EEG electrodes come to the hand areas, where the games read movement.
type Coverage string

// The degrees of coverage.
const (
	OverHands Coverage = "over"
	NearHands Coverage = "near" // it may play, but weakly
	OffHands  Coverage = "none" // it cannot play
	Unplaced  Coverage = "unknown"
)

// Distances from C3 or C4 on the unit sphere. The first takes in their direct neighbours, such as FC3 and C1.
// The second is as far as the pooled decoder looks, which takes in FC5 but not F3, Cz or T7.
const overHands, nearHands = 0.45, 0.7

// Headsets lists the devices in the catalogue, by ID and Name.
func Headsets() []Headset {
	var all []Headset
	for _, device := range catalogue.Devices() {
		all = append(all, Headset{ID: device.ID, Name: device.Name})
	}
	return all
}

// Headset says what is behind the Link.
func (l *Link) Headset() Headset { return l.headset() }

// Recognise is what Headset would be under other options. It changes nothing.
func (l *Link) Recognise(opts Options) (Headset, error) {
	d, err := opts.describe(l.own)
	if err != nil {
		return Headset{}, err
	}
	return d.headset(), nil
}

func (d description) headset() Headset {
	var eeg []drivers.Channel
	for _, c := range d.info.Channels {
		if c.Kind == drivers.EEG {
			eeg = append(eeg, c)
		}
	}
	h := Headset{ID: d.reading.Device.ID, Name: d.reading.Device.Name, Coverage: coverage(eeg)}
	h.AskWiring = d.reading.Assumed || h.Coverage == Unplaced && eeg != nil
	names := inputs.Names(eeg)
	switch {
	case d.reading.Assumed:
		h.Advice = fmt.Sprintf("the inputs are named as the %s is usually wired (%s); confirm that with --cap %s, "+
			"or list where the electrodes really are, as in --cap C3,C4,Cz", h.Name, strings.Join(names, " "), h.ID)
	case h.Coverage == Unplaced:
		h.Advice = "no EEG input is named after a place on the head; say where the electrodes really are with --cap, as in --cap C3,C4,Cz"
	case h.Coverage == OffHands:
		h.Advice = fmt.Sprintf("this headset cannot play: none of its electrodes (%s) lies over the hand areas, "+
			"where the games read movement; use one with electrodes at or near C3 and C4", eegfile.List(names))
	case h.Coverage == NearHands:
		h.Advice = "this headset has electrodes near the hand areas but none over them, so expect weak play"
	}
	return h
}

func coverage(eeg []drivers.Channel) Coverage {
	hand, _ := caps.Locate("C4")
	nearest := math.Inf(1)
	for _, c := range eeg {
		if at, known := caps.Locate(c.Name); known {
			nearest = min(nearest, math.Hypot(math.Abs(at.X)-hand.X, math.Hypot(at.Y-hand.Y, at.Z-hand.Z)))
		}
	}
	switch {
	case nearest < overHands:
		return OverHands
	case nearest < nearHands:
		return NearHands
	case math.IsInf(nearest, 1):
		return Unplaced
	}
	return OffHands
}
