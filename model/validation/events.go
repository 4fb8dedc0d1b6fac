package validation

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"headstart/model"
	"headstart/model/internal/search"
)

// Events are detected by turning a recording into trials that lie end to end, a tick apart.
const tickSeconds = 0.3

const quietTick, busyTick = "tick/quiet", "tick/event"

func tickClasses() []model.Class {
	return []model.Class{{Name: "no", Labels: []string{quietTick}}, {Name: "yes", Labels: []string{busyTick}}}
}

func tickSamples(rec model.Recording) int64 {
	return max(int64(math.Round(tickSeconds*rec.Layout().Rate)), 1)
}

// ticked is a recording whose cues are ticks.
type ticked struct {
	model.Recording
	ticks []model.Event // with the recording's BAD stretches and eye movements
}

func (t ticked) Events() []model.Event { return t.ticks }

// withTicks puts a cue at every tick of a recording.
func (p Plan) withTicks(ctx context.Context, rec model.Recording) (ticked, error) {
	var values int64
	err := rec.Stream(func(samples []float64) error {
		values += int64(len(samples))
		return ctx.Err()
	})
	t := ticked{Recording: rec, ticks: slices.Clone(rec.Events())}
	busy, step := p.busyTicks(rec, p.Events...), tickSamples(rec)
	for sample := step; sample*int64(max(len(rec.Layout().Channels), 1)) <= values; sample += step {
		tick := model.Event{Sample: sample, Label: quietTick}
		if busy[sample] {
			tick.Label = busyTick
		}
		t.ticks = append(t.ticks, tick)
	}
	return t, err
}

// busyTicks finds the ticks whose latest sample lies in an event, or with AnySample any since the tick before.
// A short event counts at the next tick.
func (p Plan) busyTicks(rec model.Recording, labels ...string) map[int64]bool {
	const longest = 1 << 20 // ticks; a damaged file may state any duration
	busy, step := map[int64]bool{}, tickSamples(rec)
	for _, event := range rec.Events() {
		if slices.Contains(labels, event.Label) {
			lasts := max(event.Duration, step)
			if p.AnySample {
				lasts = max(event.Duration, 1) + step - 1
			}
			end := event.Sample + min(lasts, longest*step)
			for tick := (event.Sample/step + 1) * step; tick <= end; tick += step {
				busy[tick] = true
			}
		}
	}
	return busy
}

// EventLabels lists the labels that a Plan's Events could hold, in order of first occurrence.
func EventLabels(runs []Run) (labels []string) {
	seen := map[string]bool{}
	for _, run := range runs {
		for _, event := range run.Events() {
			if !seen[event.Label] && !strings.HasPrefix(event.Label, "BAD") {
				seen[event.Label], labels = true, append(labels, event.Label)
			}
		}
	}
	return labels
}

func checkEvents(runs []Run, events []string) error {
	labels := EventLabels(runs)
	for _, event := range events {
		if !slices.Contains(labels, event) {
			return fmt.Errorf("no event is labelled %q; the labels are %q", event, labels[:min(len(labels), 32)])
		}
	}
	return nil
}

// thinQuiet keeps evenly spread ticks without the event, at most eight for each with it. More would
// slow the fit and teach it little, since the classifiers weigh the two classes equally.
func thinQuiet(ticks, classes []int) (kept []int) {
	const quietPerEvent = 8
	counts := search.Counts(search.Pick(classes, ticks), 2)
	room, seen := min(quietPerEvent*counts[1], counts[0]), 0
	for _, i := range ticks {
		if classes[i] == 0 {
			seen++
			if seen*room/counts[0] == (seen-1)*room/counts[0] {
				continue
			}
		}
		kept = append(kept, i)
	}
	return kept
}
