package eegfile

import (
	"strings"

	"headstart/drivers"
)

// CalledEEG is the kind of a channel that another program gives the type EEG. Many give it to every
// channel, so the name may still know better. No channel leaves the drivers with this kind.
const CalledEEG drivers.Kind = "called eeg"

// StatedKind understands our own word for what a channel carries, and is empty for any other text.
func StatedKind(word string) drivers.Kind {
	switch kind := drivers.Kind(strings.ToLower(strings.TrimSpace(word))); kind {
	case drivers.EEG, drivers.EMG, drivers.EOG, drivers.Trigger, drivers.Other, drivers.Unused:
		return kind
	}
	return ""
}

// TypedKind understands the channel types of BIDS and LSL, and is empty where none is given.
func TypedKind(word string) drivers.Kind {
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "", "n/a", "unknown", "exg", "signal", "data":
		return ""
	case "eeg":
		return CalledEEG
	case "emg":
		return drivers.EMG
	case "eog", "heog", "veog":
		return drivers.EOG
	case "trigger", "trig", "trg", "stim", "marker", "markers", "status", "event":
		return drivers.Trigger
	case "unused":
		return drivers.Unused
	}
	return drivers.Other
}
