package cues

import (
	"math"
	"slices"
	"strconv"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

const (
	// Codes change in fewer than busyShare of the samples, and take few values that are no whole number.
	// It takes leastRuns changes to tell, and plentyRuns to be sure before the end.
	busyShare, mostFractions = 0.25, 16
	leastRuns, plentyRuns    = 32, 20_000
	mostChangeRate           = 60 // a second
	// An input creeps if creepShare of its changes go up by one step and as many down, through more than mostLevels.
	creepShare, mostLevels = 0.35, 8
	// nearWhole is the error that a file's calibration may leave in a code.
	nearWhole = 0.05
	// A pulse lasts at most so many seconds, and a line with pulses idles for at least idleShare of the time.
	longestPulse, idleShare = 0.25, 0.8
	// highLines is the least code that is more likely a port's unused lines than anyone's choice.
	highLines = 128
)

// run is a stretch of equal cells. A blank one has no label, and one of words no code.
type run struct {
	start int64
	label string
	code  float64
}

// Track follows one column or channel.
type Track struct {
	Name  string
	Style Style
	// Chosen says that the user named it, and Lasting that its events have a duration.
	Chosen, Lasting bool

	runs       []run
	labelBytes int
	overflowed bool
}

// Number takes the value of a sample. NaN is a blank.
func (t *Track) Number(sample int64, value float64) {
	if whole := math.Round(value); math.Abs(value-whole) < nearWhole {
		value = whole + 0 // without the sign of -0
	}
	switch {
	case math.IsNaN(value):
		t.Text(sample, "")
	case !t.overflowed && (t.runs == nil || t.runs[len(t.runs)-1].code != value):
		bits := 64
		if value != math.Round(value) {
			bits = 32 // which is how most files store it
		}
		t.add(run{sample, strconv.FormatFloat(value, 'f', -1, bits), value})
	}
}

// Text takes the words of a sample.
func (t *Track) Text(sample int64, label string) {
	if !t.overflowed && (t.runs == nil || t.runs[len(t.runs)-1].label != label) {
		t.add(run{sample, label, math.NaN()})
	}
}

func (t *Track) add(r run) {
	t.runs = append(t.runs, r)
	t.labelBytes += len(r.label)
	busy := len(t.runs) > plentyRuns && float64(len(t.runs)) > busyShare*float64(r.start)
	t.overflowed = busy || len(t.runs) > 2*eegfile.MaxEvents || t.labelBytes > eegfile.MaxLabels
}

// isBusy recognises an analogue input, a counter, or words that differ from row to row.
func (t *Track) isBusy(f *eegfile.File) bool {
	if t.overflowed || len(t.runs) < leastRuns {
		return t.overflowed
	}
	fractions := map[float64]bool{}
	for _, r := range t.runs {
		if math.Abs(r.code-math.Round(r.code)) > 0 {
			fractions[r.code] = true
		}
	}
	changes := float64(len(t.runs)) / float64(f.Samples)
	return len(fractions) > mostFractions || changes > busyShare || changes*f.Rate > mostChangeRate || t.creeps(f)
}

// creeps recognises a quiet analogue input, which moves up and down by one step of its converter.
func (t *Track) creeps(f *eegfile.File) bool {
	least, levels := math.Inf(1), map[string]bool{}
	for i, r := range t.runs[1:] {
		least, levels[r.label] = min(least, math.Abs(r.code-t.runs[i].code)), true
	}
	var ups, downs float64
	for i, r := range t.runs[1:] {
		switch step := math.Round((r.code - t.runs[i].code) / least); step {
		case 1:
			ups++
		case -1:
			downs++
		}
	}
	if min(ups, downs) < creepShare*float64(len(t.runs)) {
		return false
	}
	// A few codes around 0 also lie one step apart.
	usual, _ := t.usualRun(f)
	flickers := len(levels) > 2 && (math.Abs(usual.code) > mostLevels || least != math.Round(least)) && t.othersAreBrief(f, usual.label)
	return flickers || len(levels) > mostLevels
}

func (t *Track) length(f *eegfile.File, i int) int64 {
	if i+1 < len(t.runs) {
		return t.runs[i+1].start - t.runs[i].start
	}
	return f.Samples - t.runs[i].start
}

// events makes one of each run that is neither blank nor the resting state.
func (t *Track) events(f *eegfile.File) []drivers.Event { return t.eventsBut(f, t.restingLabel(f)) }

func (t *Track) eventsBut(f *eegfile.File, rest string) []drivers.Event {
	var events []drivers.Event
	for i, r := range t.runs {
		if r.label == "" || r.label == rest || i == 0 && t.Style == Port {
			continue
		}
		event := drivers.Event{Sample: r.start, Label: r.label}
		if length := t.length(f, i); t.Lasting && length > 1 {
			event.Duration = length
		}
		events = append(events, event)
	}
	return events
}

// restingLabel is what the track holds while nothing happens. It is empty if every label means something.
func (t *Track) restingLabel(f *eegfile.File) string {
	usual, share := t.usualRun(f)
	pulses := t.othersAreBrief(f, usual.label)
	switch {
	case usual.label == "" && t.Style != Port:
		return "" // among blanks, someone wrote that 0
	case t.Style != Classes && t.idlesHigh(usual.code):
		return usual.label
	case pulses && share >= idleShare && (t.Style == Port || !slices.ContainsFunc(t.runs, isNothing)):
		return usual.label
	case (t.Style == Classes || t.Style == Words || t.Chosen && t.Style != Port) && !pulses:
		return ""
	}
	return "0"
}

func isNothing(r run) bool { return r.label == "" || r.code == 0 || math.IsNaN(r.code) }

// usualRun has the label that is held longest in all, for a share of the time.
func (t *Track) usualRun(f *eegfile.File) (usual run, share float64) {
	held := map[string]int64{}
	for i, r := range t.runs {
		held[r.label] += t.length(f, i)
		if held[r.label] > held[usual.label] {
			usual = r
		}
	}
	return usual, float64(held[usual.label]) / float64(f.Samples)
}

// othersAreBrief reports whether most runs with another label are pulses.
func (t *Track) othersAreBrief(f *eegfile.File, label string) bool {
	others, brief := 0, 0
	for i, r := range t.runs {
		if r.label == label {
			continue
		}
		others++
		if t.length(f, i) <= max(1, f.ToSamples(longestPulse)) {
			brief++
		}
	}
	return 2*brief > others
}

// idlesHigh recognises a port whose lines are all high, or whose unused lines are high in every code.
func (t *Track) idlesHigh(code float64) bool {
	if code == -1 || code == math.MaxUint8 || code == math.MaxUint16 {
		return t.Style == Port || !slices.ContainsFunc(t.runs, func(r run) bool { return r.code == 0 }) && code != -1
	}
	if !(math.Abs(code) >= highLines) || t.Style != Port {
		return false
	}
	lines := int64(code)
	return !slices.ContainsFunc(t.runs, func(r run) bool { return !isNothing(r) && int64(r.code)&lines != lines })
}
