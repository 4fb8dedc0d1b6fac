package sidecar

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/internal/cues"
	"headstart/drivers/internal/eegfile"
	"headstart/drivers/internal/table"
)

// The headings of a list of events, the likeliest first.
var (
	onsetHeadings = []string{"onset", "time", "timestamp", "start", "start_time", "onset_time", "sample"}
	labelHeadings = []string{"label", "trial_type", "description", "event_type", "event", "marker", "class", "condition", "name", "type"}
	valueHeadings = []string{"value", "code", "event_code", "event_id"}
)

// eventList is a sheet of events for a recording.
type eventList struct {
	*table.Sheet
	file            *eegfile.File
	name            string
	onset, duration int // columns
}

// Events adds those of a list that f does not have yet. A chosen column gives their labels.
// With sameClock the onsets count like a table's time column; otherwise only if nothing else fits.
func (r Reader) Events(f *eegfile.File, path string, choice cues.Choice, sameClock bool) error {
	sheet, warning, err := r.read(path, onsetHeadings)
	if sheet == nil {
		return err
	}
	f.Warn(warning)
	l := eventList{sheet, f, filepath.Base(path), sheet.Find(onsetHeadings...), sheet.Find("duration")}
	if err := l.UseNumbers(l.onset, l.duration); err != nil {
		return fmt.Errorf("%s: %w", l.name, err)
	}
	f.Columns = append(f.Columns, l.otherHeadings()...)
	onsets, err := l.onsets(sameClock)
	if err != nil {
		return err
	}
	kinds, labels := l.labels(choice)
	var events []drivers.Event
	for row, onset := range onsets {
		if math.IsNaN(onset) {
			f.Warnf("rows without an onset in %s were left out", l.name)
			continue
		}
		if labels[row] == "" && l.Find(choice...) >= 0 {
			continue
		}
		duration, _ := l.seconds(row, l.duration)
		event := drivers.Event{Sample: f.ToSamples(onset), Duration: f.ToSamples(duration), Label: labels[row]}
		events = append(events, event)
		if kinds != nil && kinds[row] != event.Label {
			event.Label = kinds[row]
			f.Aliases = append(f.Aliases, event)
		}
	}
	return cues.Merge(f, events)
}

func (l eventList) otherHeadings() []string {
	var others []string
	for c, heading := range l.Headings {
		if c != l.onset && c != l.duration && heading != "" && heading != "sample" {
			others = append(others, heading)
		}
	}
	return others
}

func (l eventList) seconds(row, column int) (float64, bool) {
	value, ok := l.Number(row, column)
	switch {
	case column < 0:
		return 0, false
	case l.Headings[column] == "sample" || l.Units[column] == "samples":
		return value / l.file.Rate, ok
	}
	return value * cmp.Or(table.Tick(l.Units[column]), 1), ok
}

// onsets gives each row's seconds from the first sample, or NaN.
func (l eventList) onsets(sameClock bool) ([]float64, error) {
	onsets := make([]float64, l.Len())
	for row := range onsets {
		onset, ok := l.seconds(row, l.onset)
		text := l.Text(row, l.onset)
		if !ok && strings.ContainsAny(text, "0123456789") && !l.isFooter(row) {
			return nil, fmt.Errorf("%s: line %d: the onset %.40q is not a plain number of seconds; correct it", l.name, l.Line(row), text)
		}
		if !ok {
			onset = math.NaN()
		}
		onsets[row] = onset
	}
	length := float64(l.file.Samples) / l.file.Rate
	fitting := func(origin float64) int {
		return len(slices.DeleteFunc(slices.Clone(onsets), func(onset float64) bool { return !(onset >= origin && onset <= origin+length) }))
	}
	if sameClock || fitting(l.file.Origin) > fitting(0) {
		for row := range onsets {
			onsets[row] -= l.file.Origin
		}
	}
	return onsets, nil
}

// isFooter recognises a line of text that has no other cell.
func (l eventList) isFooter(row int) bool {
	for c := range l.Headings {
		if c != l.onset && l.Text(row, c) != "" {
			return false
		}
	}
	return len(l.Headings) > 1
}

// labels names each row. Where the rows of one kind differ in value, as BIDS lists often do, a label is
// KIND/VALUE, and kinds has the plain ones.
func (l eventList) labels(choice cues.Choice) (kinds, labels []string) {
	if chosen := l.Find(choice...); chosen >= 0 {
		return nil, l.column(chosen)
	}
	named, valued := l.Find(labelHeadings...), l.Find(valueHeadings...)
	if others := l.otherHeadings(); named < 0 && valued < 0 && len(others) == 1 {
		named = l.Find(others[0])
	} else if named < 0 && valued < 0 && l.Len() > 0 {
		l.file.Warnf("%s has no column headed \"label\" or \"trial_type\"; --cues picks the one that names its events", l.name)
	}
	kinds, values := l.column(named), l.column(valued)
	valuesOf := map[string]map[string]bool{}
	for row, kind := range kinds {
		if valuesOf[kind] == nil {
			valuesOf[kind] = map[string]bool{}
		}
		if values[row] != "" {
			valuesOf[kind][values[row]] = true
		}
	}
	const mostValues = 64 // more are measurements or serial numbers
	labels = make([]string, l.Len())
	for row, kind := range kinds {
		labels[row] = cmp.Or(kind, values[row])
		if count := len(valuesOf[kind]); kind != "" && values[row] != "" && count > 1 && count <= mostValues {
			labels[row] = kind + "/" + values[row]
		}
		kinds[row] = cmp.Or(kind, values[row])
	}
	return kinds, labels
}

func (l eventList) column(c int) []string {
	cells := make([]string, l.Len())
	for row := range cells {
		cells[row] = l.Text(row, c)
		if c >= 0 && l.Headings[c] != "label" { // ours, where any text is meant
			cells[row] = given(cells[row])
		}
	}
	return cells
}
