package model

import (
	"fmt"
	"math"

	"headstart/model/internal/guard"
)

// Hold says why a stream is not acting on the signal. It is empty when it is.
type Hold string

// The reasons for a hold.
const (
	Settling Hold = "settling" // too little signal has been seen so far
	Blink    Hold = "blink"
	Muscle   Hold = "muscle" // a clenched jaw, a frown
	Pop      Hold = "pop"    // a jump on an electrode
	Gap      Hold = "gap"    // samples are missing
)

// Decision is a stream's output at one moment.
type Decision struct {
	Sample   int64               // how many samples had been pushed; it uses only those
	P        [MaxClasses]float64 // in the order of the model's classes
	Evidence float64             // from 0 to 1; the switch fires at 1
	Trigger  bool                // never during a hold
	Spent    bool                // the switch has fired, and waits for rest before it can again
	Hold     Hold
}

// runner is a model at work on one signal.
type runner interface {
	// push takes whole, finite, interleaved samples of the model's channels, and must not keep them.
	push(samples []float64)
	// decide fills in a decision whose Sample and Hold are set. It may hold for reasons of its own.
	decide(d *Decision, sensitivity float64)
}

// Stream decodes one signal as it arrives. It is for one goroutine at a time.
type Stream struct {
	intake      *intake
	runner      runner
	step        int
	window      int64
	sensitivity float64
}

// NewStream starts decoding a signal, or names what the signal lacks.
func (m *Model) NewStream(layout Layout) (*Stream, error) {
	if p, ok := m.engine.(*pooled); ok {
		var err error
		if m, err = p.forLayout(m.header, layout); err != nil {
			return nil, err
		}
	}
	in, err := newIntake(&m.header, layout)
	if err != nil {
		return nil, fmt.Errorf("the signal does not fit the model: %w; use the cap and rate of the calibration, or calibrate again", err)
	}
	run, err := m.engine.start(&m.header)
	if err != nil {
		return nil, err
	}
	return &Stream{intake: in, runner: run, step: guard.Step(m.SampleRate), window: int64(m.input().Samples()), sensitivity: 0.5}, nil
}

// SetSensitivity moves the switch's threshold: 0 fires seldom, 1 readily, and 0.5 as calibrated.
func (s *Stream) SetSensitivity(sensitivity float64) {
	if !math.IsNaN(sensitivity) {
		s.sensitivity = min(max(sensitivity, 0), 1)
	}
}

// Push takes whole interleaved samples and appends the decisions that they complete to dst.
// NaN marks missing values. The decisions do not depend on how the signal is split into calls.
func (s *Stream) Push(dst []Decision, samples []float64) []Decision {
	in := s.intake
	for len(samples) >= in.width {
		due := s.step - int(in.taken%int64(s.step))
		n := min(due, len(samples)/in.width)
		s.runner.push(in.take(samples[:n*in.width]))
		samples = samples[n*in.width:]
		if n == due {
			dst = append(dst, Decision{Sample: in.taken})
			s.decide(&dst[len(dst)-1])
		}
	}
	return dst
}

// recovery is for how many samples a gap holds the output. A decoder that leaves spoiled steps out
// of its window need not wait until the gap has passed through that.
func (s *Stream) recovery() int64 {
	if r, ok := s.runner.(*cuedRunner); ok && r.careful != nil {
		return min(s.window, max(3*int64(s.step), s.intake.fault.length()))
	}
	return s.window
}

func (s *Stream) decide(d *Decision) {
	switch {
	case s.intake.fault.last > max(0, d.Sample-s.recovery()):
		d.Hold = Gap
	case d.Sample < s.window:
		d.Hold = Settling
	}
	s.runner.decide(d, s.sensitivity)
	d.Trigger = d.Trigger && d.Hold == ""
}
