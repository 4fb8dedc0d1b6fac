// Package graz interprets the event codes of Graz-style recordings, such as those of
// BCI Competition IV: withheld classes, rejected trials and eye-movement blocks.
package graz

import (
	"fmt"
	"slices"
	"strconv"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// Event codes. The cue of class n is trialStart + n.
const (
	trialStart    = 768
	unknownCue    = 783
	rejectedTrial = 1023
)

// eyeMovements are the codes of the blocks recorded for EOG regression: any movement, horizontal,
// vertical, rotation in either direction, and blinks.
var eyeMovements = []int{1072, 1077, 1078, 1079, 1080, 1081}

const (
	// rejectedPrefix keeps a cue out of every class.
	rejectedPrefix = "rejected/"
	eyesLabel      = "eyes"
	// eyeBlockSeconds is the longest that an eye block without a duration is taken to last.
	eyeBlockSeconds = 15
)

func code(e drivers.Event) int {
	n, _ := strconv.Atoi(e.Label)
	return n
}

func isCue(e drivers.Event) bool {
	return code(e) == unknownCue || isClass(float64(code(e)-trialStart))
}

// Cues returns the events of the file at path as an experiment should take them, and adds to
// the file's warnings what was changed. labels is a label file, a folder of them, or "" to look
// beside the recording. A file without Graz cues keeps its events as they are.
func Cues(f *eegfile.File, path, labels string) ([]drivers.Event, error) {
	if !slices.ContainsFunc(f.Events, isCue) {
		if labels != "" {
			f.Warnf("--labels was ignored, since the file has no cues of unknown class (%d)", unknownCue)
		}
		return f.Events, nil
	}
	events := slices.Clone(f.Events)
	if err := disclose(f, events, path, labels); err != nil {
		return nil, err
	}
	if rejected := reject(events); rejected > 0 {
		f.Warnf("left out %s that the file marks as rejected (%d)", eegfile.Count(rejected, "trial"), rejectedTrial)
	}
	return withEyeBlocks(f, events), nil
}

// disclose gives the cues of unknown class their class from a label file.
func disclose(f *eegfile.File, events []drivers.Event, path, labels string) error {
	var all, unknown []*drivers.Event
	for i, event := range events {
		if isCue(event) {
			all = append(all, &events[i])
		}
		if code(event) == unknownCue {
			unknown = append(unknown, &events[i])
		}
	}
	if unknown == nil {
		return nil
	}
	count := fmt.Sprintf("%s of unknown class (%d)", eegfile.Count(len(unknown), "cue"), unknownCue)
	source, err := findLabels(path, labels)
	if err != nil {
		return err
	}
	if source == "" {
		f.Warnf("%s cannot serve as trials without labels; give --labels FILE, or put %s.mat or %[2]s.txt beside the recording", count, stem(path))
		return nil
	}
	classes, err := readLabels(source)
	if err != nil {
		return err
	}
	cues := unknown
	if len(classes) == len(all) {
		cues = all
	}
	if len(classes) != len(cues) {
		return fmt.Errorf("it has %s, but %s holds %s; name this recording's label file with --labels", count, source, eegfile.Count(len(classes), "label"))
	}
	for i, cue := range cues {
		switch stated := code(*cue); {
		case classes[i] == undisclosed:
		case stated != unknownCue && stated != trialStart+classes[i]:
			return fmt.Errorf("its cue %d is %s, but %s says %s; name this recording's label file with --labels",
				i+1, classNames[stated-trialStart-1], source, classNames[classes[i]-1])
		default:
			cue.Label = strconv.Itoa(trialStart + classes[i])
		}
	}
	f.Warnf("labelled %s from %s", count, source)
	return nil
}

// reject renames the cues of rejected trials, and counts them. The competition puts the mark on
// the trial's start. A trial lasts until the next one starts; in a file that marks no starts, a
// mark belongs to the first cue at or after it.
func reject(events []drivers.Event) (count int) {
	var starts []int64
	var cues []*drivers.Event
	for i, event := range events {
		if code(event) == trialStart {
			starts = append(starts, event.Sample)
		} else if isCue(event) {
			cues = append(cues, &events[i])
		}
	}
	for _, mark := range events {
		if code(mark) != rejectedTrial {
			continue
		}
		from := mark.Sample
		next, _ := slices.BinarySearch(starts, mark.Sample+1)
		if next > 0 {
			from = starts[next-1]
		}
		first, _ := slices.BinarySearchFunc(cues, from, func(cue *drivers.Event, at int64) int { return int(cue.Sample - at) })
		if first < len(cues) && isCue(*cues[first]) && (next == len(starts) || cues[first].Sample < starts[next]) {
			cues[first].Label = rejectedPrefix + cues[first].Label
			count++
		}
	}
	return count
}

// withEyeBlocks follows each eye-movement code with the event that EOG regression looks for.
func withEyeBlocks(f *eegfile.File, events []drivers.Event) []drivers.Event {
	marked := make([]drivers.Event, 0, len(events))
	for i, event := range events {
		marked = append(marked, event)
		if !slices.Contains(eyeMovements, code(event)) {
			continue
		}
		if event.Duration <= 1 {
			end := min(event.Sample+f.ToSamples(eyeBlockSeconds), f.Samples)
			if later := slices.IndexFunc(events[i:], func(e drivers.Event) bool { return e.Sample > event.Sample }); later >= 0 {
				end = min(end, events[i+later].Sample)
			}
			event.Duration = end - event.Sample
		}
		event.Label = eyesLabel
		marked = append(marked, event)
	}
	return marked
}
