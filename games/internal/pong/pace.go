package pong

import (
	"math"

	"headstart/drivers"
)

// Pace and rush change the speeds of ball and paddle alike. They give or take time, and never
// change where either goes.
const (
	paceAfterReturn = 1.03
	paceAfterMiss   = 0.85
	slowestPace     = 0.8
	fastestPace     = 1.6
	fullRush        = 3.5
	// cuedPace makes up for having only one chance to turn in each cycle.
	cuedPace = 0.4
	// steeredBoost lets a steered paddle make up for the time it spends going the wrong way.
	steeredBoost = 1.5
)

func (m *Match) speeds() (ball, paddle float64) {
	ball, paddle = m.Pace*m.Settings.BallSpeed, m.Pace*m.Settings.PaddleSpeed
	switch {
	case m.Cued() && !m.Settings.PauseDuringCues:
		return ball * cuedPace, paddle * cuedPace
	case m.Signal.Steered && !m.Cued():
		return ball, paddle * steeredBoost
	}
	return ball, paddle
}

// hurry runs the game fast until shortly before a turn is due. That leaves out the dull part, in
// which all that can happen is a false trigger.
func (m *Match) hurry(seconds float64) float64 {
	const (
		warning = 1.6 // seconds at the plain pace before a call
		braking = 3.0 // and before those
		easing  = 0.2
	)
	var idle float64
	switch {
	case !m.Settings.AdaptPace || m.Cued() || m.Signal.Steered || m.Origin() == drivers.Replayed:
	case m.Advice.Call == Relax:
		idle = 1
	case m.Advice.Call == Wait:
		idle = max(0, min(1, (m.Advice.In-warning)/braking))
	}
	m.Rush += (1 + idle*(fullRush-1) - m.Rush) * (1 - math.Exp(-seconds/easing))
	return m.Rush
}

func (m *Match) adaptPace(factor float64) {
	if m.Settings.AdaptPace {
		m.Pace = max(slowestPace, min(fastestPace, m.Pace*factor))
	}
}
