package model

import (
	"slices"

	"headstart/model/internal/guard"
	"headstart/model/internal/stage"
)

// minder guards a front end that knows nothing of artefacts. It freezes dead electrodes, and holds
// until a pop or a clench has left the window.
type minder struct {
	guard        *guard.Guard
	dead         []bool
	last, passed []float64
	hold         Hold
	steps, left  int
}

func newMinder(in stage.Input) *minder {
	return &minder{
		guard: guard.New(in.Rate, in.Places), steps: in.Samples() / guard.Step(in.Rate),
		dead: make([]bool, len(in.Channels)), last: make([]float64, len(in.Channels)),
	}
}

func (m *minder) pass(samples []float64) []float64 {
	m.guard.Push(samples)
	m.passed = m.passed[:0]
	for sample := range slices.Chunk(samples, len(m.last)) {
		for c, v := range sample {
			if !m.dead[c] {
				m.last[c] = v
			}
		}
		m.passed = append(m.passed, m.last...)
	}
	return m.passed
}

func (m *minder) endStep() Hold {
	verdict := m.guard.EndStep()
	copy(m.dead, verdict.Dead)
	switch {
	case verdict.Fault != guard.None && verdict.Fault != guard.Blink:
		m.hold, m.left = Hold(verdict.Fault), m.steps-2
	case m.left > 0:
		m.left--
	default:
		m.hold = Hold(verdict.Fault)
	}
	return m.hold
}
