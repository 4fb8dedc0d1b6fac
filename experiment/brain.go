package experiment

import (
	"headstart/drivers"
	"headstart/model"
)

// Brain is what a game sees of the EEG, in a window or without one. Its methods never wait.
type Brain interface {
	Origin() drivers.Origin
	Info() drivers.Info
	Layout() model.Layout
	// Classes names the entries of a decision's P: rest and move, or left and right.
	// It is nil when there is no model.
	Classes() []string
	Poll() Reading
	// Samples returns the signal since the previous call, with NaN in its gaps.
	// The first call returns the recent past.
	Samples() []drivers.Block
	// SetSensitivity moves the switch's threshold: 0 is the most reluctant, 1 the most eager.
	SetSensitivity(float64)
	// Mark records an event at the present sample, and returns that sample.
	Mark(label string) int64
	// Act moves a simulated visitor, and does nothing to a real one.
	Act(drivers.Action)
}

// Reading is the news since the previous Poll.
type Reading struct {
	// Decisions count samples as Now and Mark do.
	Decisions   []model.Decision
	Stalled     bool // no fresh samples are arriving, so the game must pause
	Now         int64
	Rate        float64
	Sensitivity float64
	Window      model.Window // the part of a cued trial that the model learned from; zero if unknown
}
