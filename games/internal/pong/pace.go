package pong

import "math"

// Pace and rush change the speeds of ball and paddle alike. They give or take time, and never
// change where either goes.
const (
	paceAfterReturn = 1.03
	paceAfterMiss   = 0.85
	slowestPace     = 0.8
	fastestPace     = 1.6
	// A match never goes slower than it began, since more time is more chance of a false trigger.
	matchPaceAfterReturn = 1.02
	fastestMatchPace     = 1.3
	fullRush             = 3.5
	// cuedPace makes up for having only one chance to turn in each cycle.
	cuedPace = 0.4
	// steeredMatchPace gives the slower left/right decoder time to settle.
	steeredMatchPace = 0.6
	// steeredBoost lets a steered paddle make up for the time it spends going the wrong way.
	steeredBoost = 1.5
	// steeredCrossings is how often a steered paddle can cross the court during a shot in a match.
	// Any faster, and the decoder's last second would decide where it ends up.
	steeredCrossings = 1.5
)

func (g *Game) speeds() (ball, paddle float64) {
	ball, paddle = g.Pace*g.Settings.BallSpeed*g.Ball.Speed, g.Pace*g.Settings.PaddleSpeed
	switch {
	case g.Cued() && !g.Settings.PauseDuringCues && g.Opponent != nil:
		ball *= cuedPace
	case g.Cued() && !g.Settings.PauseDuringCues:
		ball, paddle = ball*cuedPace, paddle*cuedPace
	case g.Steered && !g.Cued() && g.Opponent != nil:
		ball *= steeredMatchPace
		paddle = min(paddle, steeredCrossings*ball/Length)
	case g.Steered && !g.Cued():
		paddle *= steeredBoost
	}
	switch {
	case g.Ball.Incoming():
		return ball, paddle
	case g.Opponent.Smash:
		return Length / smashSeconds, paddle
	}
	return Length / tapSeconds, paddle
}

// hurry runs a game against the wall fast until shortly before a turn is due. That also shelters a
// paddle that is on course by luck, so a match does without it.
func (g *Game) hurry(seconds float64) float64 {
	const (
		warning = 1.6 // seconds at the plain pace before a call
		braking = 3.0 // and before those
		easing  = 0.2
	)
	var idle float64
	switch {
	case !g.Settings.AdaptPace || g.Opponent != nil || g.Cued() || g.Steered || g.setup.replayed:
	case g.Advice.Call == Relax:
		idle = 1
	case g.Advice.Call == Wait:
		idle = max(0, min(1, (g.Advice.In-warning)/braking))
	}
	g.Rush += (1 + idle*(fullRush-1) - g.Rush) * (1 - math.Exp(-seconds/easing))
	return g.Rush
}

func (g *Game) quicken() {
	switch {
	case !g.Settings.AdaptPace:
	case g.Opponent != nil:
		g.Pace = min(fastestMatchPace, g.Pace*matchPaceAfterReturn)
	default:
		g.Pace = min(fastestPace, g.Pace*paceAfterReturn)
	}
}

func (g *Game) slacken() {
	switch {
	case !g.Settings.AdaptPace:
	case g.Opponent != nil:
		g.Pace = 1
	default:
		g.Pace = max(slowestPace, g.Pace*paceAfterMiss)
	}
}
