package pool

import "headstart/model/internal/signal"

const (
	idleSettling = 10 // seconds before the first trial
	idleSpacing  = 8  // seconds from one trial to the next
	// idleWeight is that of a person who only rests, beside one who also moves.
	idleWeight = 0.5
)

// withRestCues gives a recording in which nobody moves a rest trial every few seconds. It keeps only the BAD events.
func withRestCues(rec signal.Recording, label string) (signal.Recording, error) {
	values := 0
	err := rec.Stream(func(samples []float64) error {
		values += len(samples)
		return nil
	})
	var events []signal.Event
	for _, event := range rec.Events {
		if event.Bad() {
			events = append(events, event)
		}
	}
	spacing := int64(idleSpacing * rec.Rate)
	for at := int64(idleSettling * rec.Rate); spacing > 0 && at < int64(values/len(rec.Channels)); at += spacing {
		events = append(events, signal.Event{Sample: at, Duration: spacing, Label: label})
	}
	rec.Events = events
	return rec, err
}
