package pong

import (
	"math/rand/v2"

	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// Event is something to show or sound.
type Event int

// The events.
const (
	Counted Event = iota
	Served
	Turned
	HitSide
	HitFarSide // the wall or the opponent sent the ball back
	Returned
	Lost
	Scored // the opponent missed
	Joined // a friend took the robot's paddle
	Ended
	Prepared // the cued mode asks to get ready
	Prompted // it is time to squeeze
	Tuned    // the sensitivity changed
	EventKinds
)

const (
	breakSeconds = 1.6 // after a miss against the wall
	// A goal leaves time to read what the robot has to say.
	goalSeconds = 2.4
	extraTime   = 0.3 // the most, as a share of the time limit

	pointsPerReturn = 10
	longestStreak   = 5 // that still adds to a return's points
	bonusPoints     = 10
	// GoalPoints are for getting a ball past the opponent.
	GoalPoints = 50
)

// setup is all that decides a game, besides what the players do.
type setup struct {
	settings protocol.Pong
	steered  bool // each hand moves the paddle one way
	replayed bool // the EEG is a recording that cannot follow advice
	seed     uint64
	number   uint64 // of the game in its session
}

// Game is one game, from the first serve to the last ball. It knows nothing of a brain, so that it can
// be played again on other decisions. Its fields are for reading.
type Game struct {
	Settings protocol.Pong
	Steered  bool
	Ball     Flight
	Paddle   Paddle
	Opponent *Opponent // nil for the wall
	Break    float64   // seconds until the next serve; 0 while the ball flies
	Pace     float64
	Rush     float64 // a further factor against the wall, above 1 while the player has nothing to do
	Streak   int
	Gained   int  // by the latest return
	Bonus    bool // the latest return was off the paddle's middle, or in a match, came of a timely turn
	Result   store.PongResult
	Cue      Cue
	Advice   Advice
	Events   []Event // of the latest update

	setup     setup
	random    *rand.Rand
	coach     coach
	lastSide  float64 // that a steered paddle went to
	answered  bool    // this ball's call brought a timely turn
	offCourse float64 // seconds for which the paddle was set to miss
}

func newGame(s setup) Game {
	g := Game{
		Settings: s.settings, Steered: s.steered, Pace: 1, Rush: 1,
		Paddle: Paddle{At: 0.5, Size: s.settings.PaddleSize, Heading: 1},
		Result: store.PongResult{Steered: s.steered},
		Cue:    Cue{Left: s.settings.LeadIn},
		setup:  s, random: rand.New(rand.NewPCG(s.seed, 3*s.number+1)), coach: coach{lag: usualLag},
	}
	if s.steered {
		g.Paddle.Size = min(widestPaddle, steeredWidth*g.Paddle.Size)
	}
	if s.settings.Opponent == protocol.PongRobot {
		g.Opponent = newOpponent(rand.New(rand.NewPCG(s.seed, 3*s.number+3)))
		g.Result.Opponent = string(protocol.PongRobot)
	}
	g.placeBall()
	g.Advice.Ghost = g.Paddle
	return g
}

// Cued reports whether movements count only on cue.
func (g *Game) Cued() bool { return g.Settings.Mode == protocol.PongCued }

// TimeLeft is in seconds of play.
func (g *Game) TimeLeft() float64 { return max(0, g.Settings.TimeLimit-g.Result.Seconds) }

// Lead is by how many goals the player is ahead in a match.
func (g *Game) Lead() int { return g.Result.Goals - g.Result.Misses }

// OutOfTime reports whether the time limit has passed. A match still plays out its last ball.
func (g *Game) OutOfTime() bool { return g.Settings.TimeLimit > 0 && g.TimeLeft() == 0 }

// ExtraTime reports whether a level match goes on until the next goal.
func (g *Game) ExtraTime() bool {
	return g.Opponent != nil && g.OutOfTime() && g.Lead() == 0 && g.Result.Seconds < g.Settings.TimeLimit*(1+extraTime)
}

func (g *Game) decided() bool {
	lives := g.Settings.Lives
	return g.OutOfTime() && !g.ExtraTime() || lives > 0 && max(g.Result.Misses, g.Result.Goals) >= lives
}

func (g *Game) note(event Event) { g.Events = append(g.Events, event) }

// step advances the game, under the decoder's control and a friend's slide.
func (g *Game) step(c control, slide float64) {
	if g.Opponent != nil {
		g.Opponent.move(g, c.seconds, slide)
	}
	if g.Break > 0 {
		g.rest(c.seconds)
	} else {
		g.rally(c)
	}
	g.Advice = g.coach.advise(g, c)
	if g.Break == 0 && g.Ball.Incoming() && !g.Advice.Ghost.Covers(g.Ball.Landing()) {
		g.offCourse += c.seconds
	}
}

func (g *Game) rest(seconds float64) {
	g.Break = max(0, g.Break-seconds)
	switch {
	case g.Break > 0:
	case g.decided():
		g.Result.Finished = true
	default:
		g.placeBall()
		g.note(Served)
	}
}

func (g *Game) placeBall() {
	if g.Opponent == nil {
		g.Ball = offTheWall(g.Paddle.At, g.random)
		return
	}
	g.Ball = g.Opponent.shoot(g, g.Opponent.Paddle.At)
}

func (g *Game) rally(c control) {
	g.Result.Seconds += c.seconds
	switch {
	case g.Cued():
		g.runCues(c)
	case g.Steered:
		g.steer(c.push)
	case c.fired:
		g.turn()
	}
	if !g.Frozen() {
		g.fly(c.seconds * g.hurry(c.seconds))
	}
	outOfCues := g.Cued() && g.Settings.Trials > 0 && g.Cue.Done >= g.Settings.Trials
	if outOfCues || g.Opponent == nil && g.decided() {
		g.Result.Finished = true
	}
}

func (g *Game) turn() {
	g.Paddle = g.Paddle.turned()
	g.Result.Turns++
	if g.coach.sawTurn() {
		g.answered = true
	}
	g.note(Turned)
}

func (g *Game) steer(heading float64) {
	if heading != 0 && heading*g.lastSide <= 0 {
		g.lastSide = heading
		g.Result.Turns++
	}
	g.Paddle.Heading = heading
}

func (g *Game) fly(seconds float64) {
	ballSpeed, paddleSpeed := g.speeds()
	before, untilLanding := g.Ball, g.Ball.Remaining()/ballSpeed
	g.Ball.Flown += ballSpeed * min(seconds, untilLanding)
	g.Paddle = g.Paddle.after(paddleSpeed * min(seconds, untilLanding))
	if g.Ball.sideBounces() != before.sideBounces() {
		g.note(HitSide)
	}
	if g.Opponent == nil && before.Flown < Length && g.Ball.Flown >= Length {
		g.note(HitFarSide)
	}
	switch landing := g.Ball.Landing(); {
	case seconds < untilLanding:
	case !g.Ball.Incoming():
		g.reachOpponent(landing)
	case g.Paddle.Covers(landing):
		g.returnBall(landing)
	default:
		g.missBall()
	}
}

// returnBall scores for each return in a row, and a bonus for a true aim or, in a match, a timely turn.
func (g *Game) returnBall(landing float64) {
	const bullseye = 0.75
	merit := 1 - g.Paddle.offCentre(landing)
	if g.Opponent != nil && !g.Steered {
		merit = 0
		if g.answered {
			merit = 1
		}
	}
	g.Streak++
	g.Gained = pointsPerReturn*min(g.Streak, longestStreak) + int(bonusPoints*merit+0.5)
	g.Bonus, g.answered = merit > bullseye, false
	g.Result.Score += g.Gained
	g.Result.Returns++
	g.Result.Streak = max(g.Result.Streak, g.Streak)
	g.quicken()
	if g.Opponent == nil {
		g.Ball = offTheWall(landing, g.random)
	} else {
		g.Ball = g.Opponent.receive(g, landing)
	}
	g.note(Returned)
}

func (g *Game) missBall() {
	g.Streak, g.answered = 0, false
	g.Result.Misses++
	g.slacken()
	g.Break = breakSeconds
	if g.Opponent != nil {
		g.Break = goalSeconds
	}
	g.note(Lost)
}

func (g *Game) reachOpponent(landing float64) {
	switch {
	case !g.Opponent.defend(g, landing):
		g.Result.Goals++
		g.Result.Score += GoalPoints
		g.Break = goalSeconds
		g.note(Scored)
	case g.decided():
		g.Result.Finished = true
	default:
		g.Ball = g.Opponent.shoot(g, landing)
		g.note(HitFarSide)
	}
}
