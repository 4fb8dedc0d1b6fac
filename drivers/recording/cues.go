package recording

import (
	"fmt"

	"headstart/drivers"
	"headstart/drivers/internal/graz"
)

// Cues lists the events as an experiment should take them. It differs from Events only for
// Graz-style files: cues of unknown class (783) get theirs from a label file, the cues of rejected
// trials (1023) become "rejected/769" and the like, and eye-movement blocks gain an "eyes" event.
// What Cues changes is added to Warnings. The caller must not change the events.
func (r *Reader) Cues() ([]drivers.Event, error) {
	events, err := graz.Cues(r.file, r.path, r.labels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.path, err)
	}
	return events, nil
}
