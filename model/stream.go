package model

import (
	"math"

	"headstart/model/internal/cued"
	"headstart/model/internal/stream"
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

// Stream decodes one signal as it arrives. It is for one goroutine at a time.
type Stream struct{ inner *stream.Stream }

// NewStream starts decoding a signal, or names what the signal lacks.
func (m *Model) NewStream(layout Layout) (*Stream, error) {
	fitted := m.fitted
	var err error
	if pooled, ok := fitted.Engine.(*cued.Pooled); ok {
		fitted.Engine, err = pooled.ForLayout(&fitted.Header, layout.internal())
		if err != nil {
			return nil, err
		}
	}
	inner, err := stream.New(&fitted.Header, fitted.Engine, layout.internal())
	if err != nil {
		return nil, err
	}
	return &Stream{inner}, nil
}

// SetSensitivity moves the switch's threshold, from 0 (seldom) to 1 (readily). It starts at 0.5; see FalseTriggers.
func (s *Stream) SetSensitivity(sensitivity float64) {
	if !math.IsNaN(sensitivity) {
		s.inner.Sensitivity = min(max(sensitivity, 0), 1)
	}
}

// Push takes whole interleaved samples and appends the decisions that they complete to dst.
// NaN marks missing values. The decisions do not depend on how the signal is split into calls.
func (s *Stream) Push(dst []Decision, samples []float64) []Decision {
	s.inner.Push(samples, func(d stream.Decision) {
		dst = append(dst, Decision{Sample: d.Sample, P: d.P, Evidence: d.Evidence, Trigger: d.Trigger, Spent: d.Spent, Hold: Hold(d.Hold)})
	})
	return dst
}

// FalseTriggers is how often a cued model's switch is set to fire, per minute of rest, at a sensitivity.
func FalseTriggers(sensitivity float64) float64 { return cued.FalseTriggers(sensitivity) }
