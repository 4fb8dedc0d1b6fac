package pong

import (
	"math"
	"slices"

	"headstart/experiment"
	"headstart/model"
)

const (
	steeringSmoothing = 0.35 // seconds
	steeringDeadZone  = 0.03
	steeringGain      = 3.0
	// A player uses both hands about equally, so a lean that lasts this long is the decoder's own.
	biasSeconds = 20.0
)

// Signal is what the decoder last said.
type Signal struct {
	Evidence    float64 // the paddle turns at 1
	Lean        float64 // from -1, surely the left hand or rest, to 1, surely the right or a movement
	Hold        model.Hold
	Stalled     bool
	Sensitivity float64

	steered    bool
	decidedAt  int64 // the sample of the latest decision
	second     int   // the class that Lean counts as positive
	spent      bool  // the switch has fired, and has not seen rest since
	heard      bool
	raw        float64 // Lean before smoothing
	bias       float64 // the recent mean of raw, when steering
	stalledFor float64
}

func newSignal(classes []string) Signal {
	s := Signal{second: 1}
	s.steered = len(classes) == 2 && slices.Contains(classes, "left") && slices.Contains(classes, "right")
	if i := slices.IndexFunc(classes, func(name string) bool { return name == "move" || s.steered && name == "right" }); i >= 0 {
		s.second = i
	}
	return s
}

// take turns a frame's news into control of the game.
func (s *Signal) take(reading experiment.Reading, seconds float64) control {
	c := control{seconds: seconds, readAt: math.NaN()}
	if reading.Window != (model.Window{}) {
		c.readAt = reading.Window.To
	}
	s.Sensitivity, s.Stalled = reading.Sensitivity, reading.Stalled
	if s.Stalled {
		s.stalledFor += seconds
		s.Evidence, s.Lean, s.raw = 0, 0, 0
		return c
	}
	s.stalledFor = 0
	for _, decision := range reading.Decisions {
		s.Hold, s.Evidence, s.spent = decision.Hold, decision.Evidence, decision.Spent
		s.heard, s.raw, s.decidedAt = true, 0, decision.Sample
		if p := decision.P[s.second]; s.Hold == "" && !math.IsNaN(p) {
			s.raw = 2*p - 1
			c.fired = c.fired || decision.Trigger
		}
	}
	if s.steered && s.Hold == "" {
		s.bias += (s.raw - s.bias) * (1 - math.Exp(-seconds/biasSeconds))
	}
	s.Lean += (max(-1, min(1, s.raw-s.bias)) - s.Lean) * (1 - math.Exp(-seconds/steeringSmoothing))
	c.spent, c.push, c.lean = s.spent, s.push(), s.raw
	c.age = float64(reading.Now-s.decidedAt) / reading.Rate
	return c
}

// Ready reports whether the decoder has settled.
func (s *Signal) Ready() bool { return s.heard && s.Hold != model.Settling }

func (s *Signal) tune(steps int) float64 {
	s.Sensitivity = max(0, min(1, math.Round(10*s.Sensitivity+float64(steps))/10))
	return s.Sensitivity
}

// push is the heading of a steered paddle.
func (s *Signal) push() float64 {
	if s.Hold != "" {
		return 0
	}
	strength := (math.Abs(s.Lean) - steeringDeadZone) * steeringGain * math.Exp2(4*s.Sensitivity-2)
	return math.Copysign(max(0, min(1, strength)), s.Lean)
}
