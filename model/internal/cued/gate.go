package cued

import (
	"slices"

	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
)

// gate guards a front end that knows nothing of artefacts. It freezes dead electrodes, and holds
// until a pop or a clench has left the window.
type gate struct {
	guard        *guard.Guard
	dead         []bool
	last, passed []float64
	hold         guard.Fault
	steps, left  int
}

func newGate(in pipeline.Input) *gate {
	all := make([]int, len(in.Channels))
	for c := range all {
		all[c] = c
	}
	return &gate{
		guard: guard.New(in.Rate, in.Places, all), steps: in.Samples() / guard.Step(in.Rate),
		dead: make([]bool, len(in.Channels)), last: make([]float64, len(in.Channels)),
	}
}

func (g *gate) pass(samples []float64) []float64 {
	g.guard.Push(samples)
	g.passed = g.passed[:0]
	for sample := range slices.Chunk(samples, len(g.last)) {
		for c, v := range sample {
			if !g.dead[c] {
				g.last[c] = v
			}
		}
		g.passed = append(g.passed, g.last...)
	}
	return g.passed
}

func (g *gate) endStep() guard.Fault {
	verdict := g.guard.EndStep()
	copy(g.dead, verdict.Dead)
	switch {
	case verdict.Fault != guard.None && verdict.Fault != guard.Blink:
		g.hold, g.left = verdict.Fault, g.steps-2
	case g.left > 0:
		g.left--
	default:
		g.hold = verdict.Fault
	}
	return g.hold
}
