package sim

import (
	"math/rand/v2"

	"headstart/drivers"
)

const (
	readinessSeconds = 1.5
	ipsilateralShare = 0.55
	imaginedShare    = 0.8
)

// motor turns an action into its course in each hemisphere (0 left, 1 right) and in the muscle.
type motor struct {
	action  drivers.Action
	elapsed float64
	effort  float64 // no two movements are alike

	desync    [2]float64 // 0 at rest, 1 in a full movement
	recent    [2]float64 // desync, lagging; its excess over desync is the beta rebound
	readiness float64
	muscle    float64
}

func (m *motor) begin(action drivers.Action, random *rand.Rand) {
	m.action, m.elapsed, m.effort = action, 0, between(0.75, 1.2, random)
}

// involvement is how much of a movement each hemisphere carries.
func (m *motor) involvement() [2]float64 {
	switch m.action.Hand {
	case drivers.Right:
		return [2]float64{1, ipsilateralShare}
	case drivers.Left:
		return [2]float64{ipsilateralShare, 1}
	case drivers.Both:
		return [2]float64{1, 1}
	}
	return [2]float64{}
}

func (m *motor) step() {
	m.elapsed += 1 / rate
	involved := m.involvement()
	sinceStart := m.elapsed - m.action.Delay
	var drive, readiness, muscle float64
	switch {
	case involved == [2]float64{}:
	case sinceStart < 0:
		readiness = max(0, 1+sinceStart/readinessSeconds) * min(1, m.elapsed/0.5)
		drive = 0.7 * readiness
	case sinceStart < m.action.Duration:
		drive, muscle = 1, 1
	}
	if m.action.Imagined {
		drive, muscle = drive*imaginedShare, 0
	}
	for side := range m.desync {
		m.desync[side] = approach(m.desync[side], drive*m.effort*involved[side], 0.2)
		m.recent[side] = approach(m.recent[side], m.desync[side], 0.9)
	}
	m.readiness = approach(m.readiness, readiness*m.effort, 0.12)
	m.muscle = approach(m.muscle, muscle, 0.015)
}

func (m *motor) rebound(side int) float64 {
	return max(0, m.recent[side]-m.desync[side])
}
