// Package stream runs a fitted model of any kind on a signal as it arrives, and paces its decisions.
package stream

import (
	"fmt"

	"headstart/model/internal/guard"
	"headstart/model/internal/signal"
)

// Decision mirrors model.Decision.
type Decision struct {
	Sample         int64
	P              [signal.MaxClasses]float64
	Evidence       float64
	Trigger, Spent bool // the switch fires now; it has fired, and waits for rest
	Hold           guard.Fault
}

// Engine is the fitted part of a model. It is stored as JSON.
type Engine interface {
	// Start prepares to decode the header's channels, or says why the stored parameters cannot.
	Start(h *signal.Header) (Runner, error)
}

// Runner is a model at work on one signal.
type Runner interface {
	// Push takes whole, finite, interleaved samples of the model's channels, and must not keep them.
	Push(samples []float64)
	// Decide fills in a decision whose Sample and Hold are set. It may hold for reasons of its own.
	Decide(d *Decision, sensitivity float64)
	// SkipsFaults reports whether spoiled steps are left out of the window.
	SkipsFaults() bool
}

// Stream decodes one signal. It is for one goroutine at a time.
type Stream struct {
	Sensitivity float64 // from 0 to 1

	intake *signal.Intake
	runner Runner
	step   int
	window int64
	latest Decision
}

// New starts decoding a signal, or names what the signal lacks.
func New(h *signal.Header, engine Engine, layout signal.Layout) (*Stream, error) {
	in, err := signal.NewIntake(h, layout)
	if err != nil {
		return nil, fmt.Errorf("the signal does not fit the model: %w; use the cap and rate of the calibration, or calibrate again", err)
	}
	runner, err := engine.Start(h)
	if err != nil {
		return nil, err
	}
	return &Stream{Sensitivity: 0.5, intake: in, runner: runner, step: guard.Step(h.Rate), window: int64(h.Input().Samples())}, nil
}

// Push takes whole interleaved samples, and passes on each decision that they complete.
func (s *Stream) Push(samples []float64, decided func(Decision)) {
	in := s.intake
	for len(samples) >= in.Width {
		due := s.step - int(in.Taken%int64(s.step))
		n := min(due, len(samples)/in.Width)
		s.runner.Push(in.Take(samples[:n*in.Width]))
		samples = samples[n*in.Width:]
		if n == due {
			decided(s.decide())
		}
	}
}

func (s *Stream) decide() Decision {
	s.latest = Decision{Sample: s.intake.Taken}
	d := &s.latest
	switch {
	case s.intake.Gap.Last > max(0, d.Sample-s.recovery()):
		d.Hold = guard.Gap
	case d.Sample < s.window:
		d.Hold = guard.Settling
	}
	s.runner.Decide(d, s.Sensitivity)
	d.Trigger = d.Trigger && d.Hold == guard.None
	return *d
}

// recovery is for how many samples a gap holds the output. A decoder that leaves spoiled steps out
// of its window need not wait until the gap has passed through that.
func (s *Stream) recovery() int64 {
	if s.runner.SkipsFaults() {
		return min(s.window, max(3*int64(s.step), s.intake.Gap.Length()))
	}
	return s.window
}
