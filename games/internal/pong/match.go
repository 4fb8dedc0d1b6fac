package pong

import (
	"math"
	"math/rand/v2"

	"headstart/drivers"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/input"
)

// Phase is where a match stands.
type Phase int

// The phases, in order. Missed leads back to Rally while there are lives.
const (
	Title Phase = iota
	Countdown
	Rally
	Missed
	Over
)

// Event is something to show or sound.
type Event int

// The events.
const (
	Counted Event = iota
	Served
	Turned
	HitSide
	HitFarWall
	Returned
	Lost
	Ended
	Prompted // the advice became "move now"
	Tuned    // the sensitivity changed
)

// Times in seconds.
const (
	titleSeconds  = 2.8
	CountSeconds  = 0.8 // for each of 3, 2, 1
	missedSeconds = 1.6
	overSeconds   = 1.5 // before a press starts again, so that a late one doesn't hide the score
	// patience bounds the wait for the decoder to settle, and a headless game's wait for samples.
	patience = 30.0
)

// Match is one game after another with the same player. Its fields are for reading.
type Match struct {
	Settings protocol.Pong
	Phase    Phase
	InPhase  float64 // seconds
	Ball     Flight
	Paddle   Paddle
	Pace     float64
	Rush     float64 // a further factor, above 1 while the player has nothing to do
	Lives    int
	Streak   int
	Gained   int  // by the latest return
	Bullseye bool // the latest return was off the paddle's middle
	Result   store.PongResult
	Signal   Signal
	Cue      Cue
	Advice   Advice
	Visitor  Visitor
	Recorded Recorded
	Events   []Event // of the latest Update

	brain  experiment.Brain
	random *rand.Rand
	report func(store.PongResult)
	coach  coach
}

// New sets up a match at its title. It calls report at the end of each game.
func New(brain experiment.Brain, settings protocol.Pong, seed uint64, report func(store.PongResult)) *Match {
	m := &Match{
		Settings: settings, brain: brain, report: report,
		random:  rand.New(rand.NewPCG(seed, 1)),
		Signal:  newSignal(brain.Classes()),
		Visitor: Visitor{random: rand.New(rand.NewPCG(seed, 2))},
		coach:   coach{lag: usualLag},
	}
	m.reset()
	return m
}

func (m *Match) reset() {
	m.Lives, m.Streak, m.Pace, m.Rush = m.Settings.Lives, 0, 1, 1
	m.Result = store.PongResult{Steered: m.Signal.Steered}
	m.Paddle = Paddle{At: 0.5, Size: m.Settings.PaddleSize, Heading: 1}
	if m.Signal.Steered {
		m.Paddle.Size = min(widestPaddle, steeredWidth*m.Paddle.Size)
	}
	m.Cue = Cue{Left: m.Settings.LeadIn}
	m.Ball = aim(m.Paddle.At, m.random)
}

// Origin says whose EEG is playing.
func (m *Match) Origin() drivers.Origin { return m.brain.Origin() }

// Over reports whether the game has ended.
func (m *Match) Over() bool { return m.Phase == Over }

// Update advances the match.
func (m *Match) Update(seconds float64, in input.State) {
	m.Events = m.Events[:0]
	reading := m.brain.Poll()
	fired := m.Signal.take(reading, seconds)
	if m.Origin() == drivers.Replayed {
		m.Recorded.follow(m.brain.Samples(), reading)
	}
	if in.Tune != 0 && !m.Cued() {
		m.brain.SetSensitivity(m.Signal.tune(in.Tune))
		m.Events = append(m.Events, Tuned)
	}
	if in.Headless && m.Signal.stalledFor > patience {
		m.Leave()
	}
	if m.Phase != Over && (in.Paused || m.Signal.Stalled) {
		return
	}
	m.advance(seconds, in, fired)
	m.Advice = m.coach.advise(m, seconds)
	if m.Origin().Obeys() {
		m.Visitor.play(m, seconds, in)
	}
}

func (m *Match) advance(seconds float64, in input.State, fired bool) {
	count := m.Count()
	m.InPhase += seconds
	switch m.Phase {
	case Title:
		if (in.Press || m.InPhase >= titleSeconds) && (m.Signal.Ready() || m.InPhase >= patience) {
			m.begin()
		}
	case Countdown:
		if m.Count() <= 0 {
			m.serve()
		} else if m.Count() != count {
			m.Events = append(m.Events, Counted)
		}
	case Rally:
		m.rally(seconds, fired)
	case Missed:
		if m.InPhase >= missedSeconds {
			m.Ball = aim(m.Paddle.At, m.random)
			m.serve()
		}
	case Over:
		if in.Press && m.InPhase >= overSeconds {
			m.reset()
			m.begin()
		}
	}
}

// Count is the number that the countdown shows.
func (m *Match) Count() int { return 3 - int(m.InPhase/CountSeconds) }

// TimeLeft is in seconds of play.
func (m *Match) TimeLeft() float64 { return max(0, m.Settings.TimeLimit-m.Result.Seconds) }

// Cued reports whether movements count only on cue.
func (m *Match) Cued() bool { return m.Settings.Mode == protocol.PongCued }

func (m *Match) enter(phase Phase, event Event, label string) {
	m.Phase, m.InPhase = phase, 0
	m.note(event, label)
}

func (m *Match) note(event Event, label string) {
	m.Events = append(m.Events, event)
	m.brain.Mark("pong/" + label)
}

func (m *Match) begin() { m.enter(Countdown, Counted, "start") }
func (m *Match) serve() { m.enter(Rally, Served, "serve") }

func (m *Match) rally(seconds float64, fired bool) {
	m.Result.Seconds += min(seconds, m.TimeLeft())
	switch {
	case m.Cued():
		m.runCues(seconds)
	case m.Signal.Steered:
		m.steer(m.Signal.push())
	case fired:
		m.turn()
	}
	if !m.Frozen() {
		m.fly(seconds * m.hurry(seconds))
	}
	outOfCues := m.Cued() && m.Settings.Trials > 0 && m.Cue.Done >= m.Settings.Trials
	if m.Lives == 0 || m.TimeLeft() == 0 || outOfCues {
		m.Result.Finished = true
		m.end()
	}
}

func (m *Match) turn() {
	m.Paddle = m.Paddle.turned()
	m.Result.Turns++
	m.coach.sawTurn()
	m.note(Turned, "turn")
}

func (m *Match) steer(heading float64) {
	if heading != 0 && heading*m.Signal.lastSide <= 0 {
		m.Signal.lastSide = heading
		m.Result.Turns++
		m.brain.Mark("pong/turn")
	}
	m.Paddle.Heading = heading
}

func (m *Match) fly(seconds float64) {
	ballSpeed, paddleSpeed := m.speeds()
	before, untilLanding := m.Ball, m.Ball.Remaining()/ballSpeed
	m.Ball.Flown += ballSpeed * min(seconds, untilLanding)
	m.Paddle = m.Paddle.after(paddleSpeed * min(seconds, untilLanding))
	if m.Ball.sideBounces() != before.sideBounces() {
		m.Events = append(m.Events, HitSide)
	}
	if before.Flown < Length && m.Ball.Flown >= Length {
		m.Events = append(m.Events, HitFarWall)
	}
	if seconds < untilLanding {
		return
	}
	if landing := m.Ball.Landing(); m.Paddle.Covers(landing) {
		m.returnBall(landing)
	} else {
		m.Lives, m.Streak = m.Lives-1, 0
		m.Result.Misses++
		m.adaptPace(paceAfterMiss)
		m.enter(Missed, Lost, "miss")
	}
}

// returnBall scores 10 for each return in a row, up to 50, and up to 10 more for a true aim.
func (m *Match) returnBall(landing float64) {
	m.Streak++
	accuracy := 1 - m.Paddle.offCentre(landing)
	m.Gained, m.Bullseye = 10*min(m.Streak, 5)+int(10*accuracy+0.5), accuracy > 0.75
	m.Result.Score += m.Gained
	m.Result.Returns++
	m.Result.Streak = max(m.Result.Streak, m.Streak)
	m.adaptPace(paceAfterReturn)
	m.Ball = aim(landing, m.random)
	m.note(Returned, "return")
}

// Leave ends the match, and reports a game that was under way as unfinished.
func (m *Match) Leave() {
	if m.Phase != Over {
		m.end()
	}
}

func (m *Match) end() {
	m.Result.Seconds = math.Round(10*m.Result.Seconds) / 10
	m.enter(Over, Ended, "over")
	m.brain.Act(drivers.Action{Hand: drivers.Neither})
	if m.report != nil {
		m.report(m.Result)
	}
}
