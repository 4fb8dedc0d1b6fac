// Package caps knows electrode names, their places on the head, and which amplifier input
// each cap connects them to.
package caps

import (
	"slices"
	"strings"
	"unicode"

	"headstart/drivers"
)

// Canonical gives an electrode's usual spelling: "EEG C3-REF", "C3.." and "c3" are C3, and T3 is T7.
// Other names, bipolar ones such as "C3-P3" among them, only lose their padding.
func Canonical(name string) string {
	if found, ok := findSite(name); ok {
		return found.name
	}
	return trim(name)
}

func trim(name string) string {
	return strings.TrimRight(strings.TrimSpace(name), ". \x00")
}

// references may follow an electrode's name without making it another signal.
var references = []string{"ref", "le", "re", "ar", "av", "avg", "car", "cms", "a1", "a2", "a12", "a1a2", "m1", "m2", "m1m2", "eeg"}

func findSite(name string) (site, bool) {
	key := strings.ToLower(trim(name))
	key = strings.Trim(strings.TrimPrefix(key, "eeg"), " .:_-")
	if cut := strings.IndexAny(key, "-:_ "); cut > 0 && slices.Contains(references, strings.Trim(key[cut:], "-:_ ")) {
		key = trim(key[:cut])
	}
	found, ok := sites()[key]
	return found, ok
}

// kindWords are the words, in lower case, that give away what a channel carries.
var kindWords = []struct {
	kind  drivers.Kind
	words string
}{
	{drivers.Unused, "unused nc"},
	{drivers.Trigger, "status trigger triggers trig trg stim sti marker markers mark mkr event events digi"},
	{drivers.EOG, "eog heog veog eogh eogv eogl eogr leog reog heogl heogr veogb veogu veogl veogt loc roc eye"},
	{drivers.EMG, "emg emgl emgr lemg remg semg chin"},
	{drivers.Other, "ecg ekg acc accel accx accy accz accelerometer gyro gyrox gyroy gyroz gyroscope counter count " +
		"index sample package packet saw sawtooth time timestamp timestamps battery aux analog digital other misc " +
		"resp respiration airflow flow thorax abdomen snore temp temperature gsr eda ppg pleth plet pulse spo sao " +
		"hr erg photic light audio sound impedance validation quality cq label class target"},
}

// KindOf tells from its name what a channel carries. A name that says nothing, such as "Ch 5", is EEG.
func KindOf(name string) drivers.Kind {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, group := range kindWords {
		for word := range strings.FieldsSeq(group.words) {
			if slices.Contains(words, word) {
				return group.kind
			}
		}
	}
	return drivers.EEG
}
