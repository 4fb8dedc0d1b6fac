package onset

import "math"

const (
	debounceSeconds = 2
	decisionWindow  = 11 // frames
)

// Output is a switch's response to a frame.
type Output struct {
	P        float64 // of a movement; it ranks frames, but is not calibrated
	Evidence float64 // from 0 to 1, at which the switch fires
	Trigger  bool
	Artefact bool
}

// Switch holds what a decision rule remembers. The zero value is ready for use.
type Switch struct {
	recent     [decisionWindow]phase // oldest first
	seen       int                   // how many of them are real
	sum        float64
	negatives  int
	above      bool
	quietUntil float64
	repeats    bool // there is no debounce
	workspace  workspace
}

// Step responds to the next frame. Sensitivity runs from 0 to 1 and is 0.5 as calibrated; it
// moves the threshold of readiness and linear, while gmm and narrow-band decide by counting and have none.
func (s *Switch) Step(d *Detector, frame Frame, sensitivity float64) Output {
	c, _ := d.classifier()
	s.repeats = d.Repeats
	if frame.Values == nil {
		s.forget()
		return Output{}
	}
	return s.step(c, frame.Time, c.read(frame.Values, &s.workspace), math.Exp2(1-2*sensitivity))
}

func (s *Switch) step(c classifier, time float64, r reading, strictness float64) Output {
	if r.artefact {
		s.forget()
		return Output{Artefact: true}
	}
	out := c.respond(s, r, strictness)
	// A movement is reported once: the rule must let go before it can fire again.
	out.Trigger = out.Evidence >= 1 && !s.above && time >= s.quietUntil
	s.above = out.Evidence >= 1
	if out.Trigger && !s.repeats {
		s.quietUntil = time + debounceSeconds
	}
	out.Evidence = min(max(out.Evidence, 0), 1)
	return out
}

func (s *Switch) forget() { *s = Switch{quietUntil: s.quietUntil, repeats: s.repeats} }

// remember adds a phase to the decision window, and returns the window.
func (s *Switch) remember(r reading) []phase {
	latest := r.phase
	if r.unsure {
		latest = s.recent[decisionWindow-1]
	}
	copy(s.recent[:], s.recent[1:])
	s.recent[decisionWindow-1] = latest
	s.seen = min(s.seen+1, decisionWindow)
	return s.recent[decisionWindow-s.seen:]
}

// heldOut is a reading of a row by a classifier that did not learn from it.
type heldOut struct {
	row
	reading reading
}

func readAll(c classifier, rows []row) []heldOut {
	var w workspace
	readings := make([]heldOut, len(rows))
	for i, r := range rows {
		readings[i] = heldOut{row: r, reading: reading{artefact: true}}
		if r.Values != nil {
			readings[i].reading = c.read(r.Values, &w)
		}
	}
	return readings
}

// replay applies a decision rule to stored readings, and returns those on which it fires.
func replay(c classifier, readings []heldOut, repeats bool) []row {
	s := Switch{repeats: repeats}
	var fired []row
	for _, h := range readings {
		if s.step(c, h.Time, h.reading, 1).Trigger {
			fired = append(fired, h.row)
		}
	}
	return fired
}

// falseBudget is the triggers a minute of rest that a threshold is set to allow.
const falseBudget = 2.5

// lowerThreshold lowers a classifier's threshold from top until just before it would exceed the
// budget. It looks at rest alone, so that nothing after an onset has a say.
func lowerThreshold(c classifier, threshold *float64, top float64, readings []heldOut, s Setup) {
	var rest []heldOut
	for _, h := range readings {
		if h.idle() && !h.reading.artefact {
			rest = append(rest, h)
		}
	}
	allowed := falseBudget * float64(len(rest)) * s.stepSeconds() / 60
	const notch = 0.98
	*threshold = top
	for *threshold > top/100 {
		*threshold *= notch
		if float64(len(replay(c, rest, false))) > allowed {
			*threshold /= notch
			return
		}
	}
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
