package caps

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"headstart/drivers"
)

// kindWords give away what a channel carries, in lower case. A part counts anywhere in a name,
// and a word only by itself.
var kindWords = []struct {
	kind         drivers.Kind
	parts, words []string
}{
	{drivers.Unused, nil, strings.Fields("unused nc")},
	{
		drivers.Trigger,
		strings.Fields("trigger marker stimul"),
		strings.Fields("status trig trg stim sti mark mkr mrk event events digi ttl cue cues"),
	},
	{drivers.EOG, strings.Fields("eog"), strings.Fields("loc roc eye eyes blink heo veo")},
	{
		drivers.EMG,
		strings.Fields("emg muscle flexor extensor biceps triceps forearm tibialis masseter"),
		strings.Fields("chin jaw fdi apb adm fcr ecr fds edc"),
	},
	{
		drivers.Other,
		strings.Fields("ecg ekg accel gyr magnet quaternion counter timestamp battery interpolat impedance quality headband"),
		strings.Fields(`acc accx accy accz imu mag magx magy magz mot motion pitch roll yaw force grip
			cnt count index seq sequence sample samples sampling package packet saw sawtooth time clock dt sync
			bat batt valid validation flag cq eq hsi rssi aux analog digital other misc
			resp respiration airflow flow thorax abdomen snore temp temperature gsr eda ppg pleth plet pulse spo sao
			hr heart erg photic light audio sound label class target trial epoch
			delta theta alpha beta gamma pow power psd attention meditation`),
	},
}

// wordStart finds the seam in "HeadBand" and "EMGRight".
var wordStart = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})`)

// KindOf tells from its name what a channel carries. A name that says nothing, such as "Ch 5", is EEG.
func KindOf(name string) drivers.Kind {
	lower := strings.ToLower(name)
	parted := strings.ToLower(wordStart.ReplaceAllString(name, "$1$3 $2$4"))
	words := strings.FieldsFunc(lower+" "+parted, func(r rune) bool { return !unicode.IsLetter(r) })
	for _, group := range kindWords {
		hasPart := slices.ContainsFunc(group.parts, func(part string) bool { return strings.Contains(lower, part) })
		hasWord := slices.ContainsFunc(words, func(word string) bool { return slices.Contains(group.words, word) })
		if hasPart || hasWord {
			return group.kind
		}
	}
	return drivers.EEG
}
