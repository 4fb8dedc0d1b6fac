// Package puppet stands in for a brain and its decoder, with no EEG at all. It plays the attract
// mode's demonstrations and the rules' tests, and says nothing about how well anything decodes.
package puppet

import (
	"headstart/drivers"
	"headstart/experiment"
	"headstart/model"
)

const (
	// Rate is the pretended number of samples a second.
	Rate = 250.0
	lag  = 1.3 // seconds from a movement to the trigger
)

// Brain obeys every Act, as late as a real decoder would. Its fields may be set at any time.
type Brain struct {
	Source      drivers.Origin
	Names       []string
	Deaf        bool // movements have no effect
	Stalled     bool
	Hold        model.Hold
	Sensitivity float64
	Marked      func(label string, sample int64)

	seconds  float64
	hand     drivers.Hand
	spent    bool // this movement has had its trigger
	evidence float64
}

// New returns a simulated brain with the classes rest and move.
func New() *Brain {
	return &Brain{Source: drivers.Simulated, Names: []string{"rest", "move"}, Sensitivity: 0.5, hand: drivers.Neither}
}

// Advance lets time pass.
func (b *Brain) Advance(seconds float64) {
	if b.Stalled {
		return
	}
	b.seconds += seconds
	if b.hand == drivers.Neither || b.spent || b.Deaf {
		seconds = -seconds
	}
	b.evidence = max(0, min(1, b.evidence+seconds/lag))
}

func (b *Brain) now() int64 { return int64(b.seconds * Rate) }

// Poll implements experiment.Brain.
func (b *Brain) Poll() experiment.Reading {
	reading := experiment.Reading{Stalled: b.Stalled, Now: b.now(), Rate: Rate, Sensitivity: b.Sensitivity}
	if b.Stalled {
		return reading
	}
	d := model.Decision{Sample: reading.Now, Evidence: b.evidence, Hold: b.Hold, Trigger: b.evidence == 1 && b.Hold == ""}
	switch {
	case b.Deaf || b.hand == drivers.Left || b.hand == drivers.Neither && b.Names[0] == "rest":
		d.P[1] = 0.2
	case b.hand == drivers.Neither:
		d.P[1] = 0.5
	default:
		d.P[1] = 0.8
	}
	d.P[0] = 1 - d.P[1]
	if d.Trigger {
		b.spent, b.evidence = true, 0
	}
	reading.Decisions = []model.Decision{d}
	return reading
}

// Mark implements experiment.Brain.
func (b *Brain) Mark(label string) int64 {
	if b.Marked != nil {
		b.Marked(label, b.now())
	}
	return b.now()
}

// Act implements experiment.Brain.
func (b *Brain) Act(action drivers.Action) { b.hand, b.spent = action.Hand, false }

// Origin implements experiment.Brain.
func (b *Brain) Origin() drivers.Origin { return b.Source }

// Classes implements experiment.Brain.
func (b *Brain) Classes() []string { return b.Names }

// SetSensitivity implements experiment.Brain.
func (b *Brain) SetSensitivity(sensitivity float64) { b.Sensitivity = sensitivity }

// Info implements experiment.Brain.
func (b *Brain) Info() drivers.Info {
	return drivers.Info{Name: "puppet", Origin: b.Source, Rate: Rate}
}

// Layout implements experiment.Brain.
func (b *Brain) Layout() model.Layout { return model.Layout{Rate: Rate} }

// Samples implements experiment.Brain.
func (b *Brain) Samples() []drivers.Block { return nil }
