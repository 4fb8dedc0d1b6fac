// Package inputs decides what each input of a source carries, by one rule for files and live streams.
//
// An input is EEG on evidence: the user's word, the device catalogue, a place on the scalp or a stated type.
// Beside inputs that have such evidence, one without it is not EEG. Where none has, those that do not
// behave like EEG are ruled out.
package inputs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/internal/catalogue"
	"headstart/drivers/internal/eegfile"
)

// Source is a signal as it describes itself. A channel's Kind is final, unless it is empty or eegfile.CalledEEG.
type Source struct {
	drivers.Info
	Stream, Type string           // of an LSL stream
	Device       catalogue.Device // if the driver or the file's layout tells
	// Probe returns some stretches of interleaved samples. It is called only if nothing else decides, and may be nil.
	Probe func() [][]float64
}

// Choices are the user's word.
type Choices struct {
	Device   string // an ID from the catalogue, in place of what is recognised
	Cap      string
	Encoding string // of the cap file
	Marks    []Mark
	// Wanted names channels to decode. That is evidence for one that lacked it, but makes no EEG of a gyroscope.
	Wanted []string
	// Respell makes the names unique once the cap is applied, so that marks go by what the user sees.
	Respell func([]drivers.Channel)
}

// Reading is what a source's inputs are taken for. Their units are still the source's.
type Reading struct {
	Channels []drivers.Channel
	Device   catalogue.Device
	// Assumed says that the sites are the device's usual wiring, which nobody has confirmed.
	Assumed  bool
	Warnings []string

	doubts []doubt // by channel; empty where there is none
}

// Read gives every input a name and a kind.
func Read(source Source, choices Choices) (Reading, error) {
	device, err := source.device(choices)
	if err != nil {
		return Reading{}, err
	}
	r := Reading{Channels: slices.Clone(source.Channels), Device: device, doubts: make([]doubt, len(source.Channels))}
	for i := range r.Channels {
		r.Channels[i].Kind = statedKind(r.Channels[i])
		r.checkStatedEEG(i)
	}
	if err := r.applyDevice(source); err != nil {
		return Reading{}, err
	}
	r.weighEvidence(source.Probe)
	for i := range r.Channels {
		r.Channels[i].Name = cmp.Or(r.Channels[i].Name, "Ch"+strconv.Itoa(i+1))
	}
	if err := r.applyChoices(source.Name, choices); err != nil {
		return Reading{}, err
	}
	r.explainDoubts()
	r.warnOfOddEEG()
	return r, nil
}

func (s Source) device(choices Choices) (catalogue.Device, error) {
	switch {
	case choices.Device != "":
		return catalogue.Find(choices.Device)
	case s.Device.ID != "":
		return s.Device, nil
	}
	clues := catalogue.Clues{Stream: s.Stream, Type: s.Type, Names: Names(s.Channels), Rate: s.Rate, Cap: choices.Cap}
	return catalogue.Recognise(clues), nil
}

// SetRange gives the device's range to the electrodes that have none. They must be in µV by now.
func (r Reading) SetRange() {
	for i, channel := range r.Channels {
		if IsElectrode(channel.Kind) && channel.Unit == drivers.Microvolt {
			r.Channels[i].FullScale = cmp.Or(channel.FullScale, r.Device.Range)
		}
	}
}

// explainDoubts names the inputs that were left out on a judgement, which the user may know better.
func (r *Reading) explainDoubts() {
	var groups []string
	for _, reason := range []doubt{otherName, unknownName, constant, counting, stepping, faint, oneSided, afterMotion} {
		var names []string
		for i, channel := range r.Channels {
			if r.doubts[i] == reason {
				names = append(names, channel.Name)
			}
		}
		if names != nil {
			groups = append(groups, fmt.Sprintf("%s (%s)", eegfile.List(names), reason))
		}
	}
	if groups != nil {
		r.Warnings = append(r.Warnings, "not taken for EEG: "+strings.Join(groups, "; ")+"; --eeg overrules that")
	}
}

// warnOfOddEEG names what is EEG against its own name, on the user's word.
func (r *Reading) warnOfOddEEG() {
	var names []string
	for _, channel := range r.Channels {
		if channel.Kind == drivers.EEG && caps.KindOf(channel.Name) != drivers.EEG {
			names = append(names, channel.Name)
		}
	}
	if names != nil {
		r.Warnings = append(r.Warnings,
			"marked as EEG despite the name: "+eegfile.List(names)+"; unless that is on the scalp, scores say nothing about the brain")
	}
}

// IsElectrode is true of an input that measures a voltage on the body, or could.
func IsElectrode(kind drivers.Kind) bool { return kind != drivers.Trigger && kind != drivers.Other }

// Names lists the channels' names.
func Names(channels []drivers.Channel) []string {
	names := make([]string, len(channels))
	for i, channel := range channels {
		names[i] = channel.Name
	}
	return names
}
