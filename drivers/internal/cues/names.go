// Package cues turns what a column or a channel holds into events: codes on a trigger port, markers, classes or words.
package cues

import (
	"regexp"
	"slices"
	"strings"
)

// Style is what a column's name promises of its cells.
type Style int

// The styles.
const (
	None    Style = iota
	Port          // holds a code until the next, so its first is no event
	Markers       // 0 is no mark
	Classes       // 0 is a class like any other
	Words         // cues only if nothing else holds any
	Remarks       // likewise, and only if they repeat
)

const suffix = `(\d+|ids?|codes?|types?|names?|values?|valueint|channel|index|stream|line|in|input|hardware|markers?|labels?)?$`

// styleNames match a name in lower case, without what parts its words.
var styleNames = []struct {
	style Style
	name  *regexp.Regexp
}{
	{Port, regexp.MustCompile(`^(status|(triggers?|trig|trg|stim|sti|ttl|digi|din)` + suffix + `)$`)},
	{Markers, regexp.MustCompile(`^(hardware)?(markers?|marks?|mkr|mrk|events?|annotations?|stimulus|stimuli|stimulations?|cues?)` + suffix)},
	{Classes, regexp.MustCompile(`^(labels?|class|classes|klasse|conditions?|targets?|task|trialtype)` + suffix)},
	{Remarks, regexp.MustCompile(`^(comments?|notes?|remarks?|opmerking(en)?|notities?|kommentar|bemerkung(en)?)$`)},
}

var joints = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "")

// StyleOf tells from its name whether a column or a channel holds cues.
func StyleOf(name string) Style {
	key := strings.TrimPrefix(joints.Replace(strings.ToLower(name)), "eeg")
	for _, candidate := range styleNames {
		if candidate.name.MatchString(key) {
			return candidate.style
		}
	}
	return None
}

// Trusted is the style of a column that is known to hold cues.
func Trusted(style Style) Style {
	if style == Port || style == Classes {
		return style
	}
	return Markers
}

var looseNames = strings.Fields("y state phase direction side hand movement action command")

// MayHoldClasses is true of a name that people give to a column of classes, and also to a sensor.
func MayHoldClasses(name string) bool { return slices.Contains(looseNames, strings.ToLower(name)) }

// Choice names the columns that hold the cues, by the user's word or the device's. If it is empty, their names decide.
type Choice []string

// Has reports whether a column is among the chosen, however its words are parted and in any letter case.
func (c Choice) Has(name string) bool {
	return slices.ContainsFunc(c, func(chosen string) bool { return strings.EqualFold(joints.Replace(chosen), joints.Replace(name)) })
}
