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

// Phase is where a session stands.
type Phase int

// The phases, in order. Over leads back to Countdown for another game.
const (
	Title Phase = iota
	Practice
	Countdown
	Playing
	Over
)

// Times in seconds.
const (
	CountSeconds = 0.8 // for each of 3, 2, 1
	// A key that was meant for the page before must not skip the title or the score.
	titleSeconds = 0.5
	overSeconds  = 1.5
	// LuckSeconds is how long the score shows before luck's. The replays run meanwhile, off the frame.
	LuckSeconds = 1.0
	// patience bounds the wait for the decoder to settle, and a headless game's wait for samples.
	patience = 30.0
)

// Session is one game after another with the same player. Its fields are for reading.
type Session struct {
	Game
	Phase    Phase
	InPhase  float64 // seconds
	Ready    bool    // the player has asked to start
	Done     bool    // and to go on from the score
	Signal   Signal
	Visitor  Visitor
	Recorded Recorded

	brain    experiment.Brain
	report   func(store.PongResult)
	controls history
	verdict  chan store.PongResult // nil unless the replays are under way
}

// New sets up a session at its title. It calls report at the end of each game.
func New(brain experiment.Brain, settings protocol.Pong, seed uint64, report func(store.PongResult)) *Session {
	signal := newSignal(brain.Classes())
	first := setup{settings: settings, steered: signal.steered, replayed: brain.Origin() == drivers.Replayed, seed: seed}
	return &Session{
		Game: newGame(first), Signal: signal, Visitor: Visitor{random: rand.New(rand.NewPCG(seed, 2))},
		brain: brain, report: report,
	}
}

// Origin says whose EEG is playing.
func (s *Session) Origin() drivers.Origin { return s.brain.Origin() }

// Over reports whether the game has ended.
func (s *Session) Over() bool { return s.Phase == Over }

// InPlay reports whether a ball has been served, be it for practice.
func (s *Session) InPlay() bool { return s.Phase == Practice || s.Phase == Playing }

// Count is the number that the countdown shows.
func (s *Session) Count() int { return 3 - int(s.InPhase/CountSeconds) }

// Update advances the session.
func (s *Session) Update(seconds float64, in input.State) {
	s.Events = s.Events[:0]
	reading := s.brain.Poll()
	decided := s.Signal.take(reading, seconds)
	if s.Origin() == drivers.Replayed {
		s.Recorded.follow(s.brain.Samples(), reading)
	}
	if in.Tune != 0 && !s.Cued() {
		s.brain.SetSensitivity(s.Signal.tune(in.Tune))
		s.note(Tuned)
	}
	if in.Headless && s.Signal.stalledFor > patience && !s.Over() {
		s.end()
	}
	if !s.Over() && (in.Paused || s.Signal.Stalled) {
		return
	}
	s.advance(decided, in)
	if s.Origin().Obeys() {
		s.Visitor.play(s, seconds, in)
	}
	if in.Headless || s.InPhase >= LuckSeconds {
		s.awaitVerdict()
	}
}

func (s *Session) advance(c control, in input.State) {
	count := s.Count()
	s.InPhase += c.seconds
	if s.Opponent != nil && (s.Phase == Title || s.Phase == Countdown) {
		s.Opponent.move(&s.Game, c.seconds, s.slide(in))
	}
	switch s.Phase {
	case Title:
		s.awaitPlayer(in)
	case Practice:
		s.practise(c, in)
	case Countdown:
		if s.Count() <= 0 {
			s.serve(Playing, "serve")
		} else if s.Count() != count {
			s.note(Counted)
		}
	case Playing:
		s.play(c, in)
	case Over:
		s.awaitChoice(in)
	}
}

// slide is the friend's input. Along the top of a steered game, the side arrows are theirs too,
// unless those move a simulated visitor.
func (s *Session) slide(in input.State) float64 {
	switch {
	case !s.Steered || s.Origin().Obeys() || in.Left == in.Right:
		return in.Slide
	case in.Left:
		return -1
	}
	return 1
}

func (s *Session) awaitPlayer(in input.State) {
	s.Ready = s.Ready || in.Headless || in.Press && s.InPhase >= titleSeconds
	switch {
	case !s.Ready || !s.Signal.Ready() && s.InPhase < patience:
	case s.Settings.Practice:
		s.serve(Practice, "practice")
	default:
		s.countDown()
	}
}

// practise plays one ball, and lets its outcome be seen.
func (s *Session) practise(c control, in input.State) {
	s.step(c, s.slide(in))
	nextBall := s.Result.Balls() > 0 && s.Break == 0 && s.Ball.Incoming()
	if nextBall || s.Result.Finished {
		s.nextGame()
	}
}

// nextGame keeps a friend at the paddle.
func (s *Session) nextGame() {
	next, friend := s.setup, s.Opponent != nil && s.Opponent.Friend
	next.number++
	s.Game, s.controls = newGame(next), nil
	if friend {
		s.Opponent.seatFriend(&s.Game)
	}
	s.countDown()
}

func (s *Session) countDown() { s.enter(Countdown, Counted, "start") }

// serve starts from the opponent's paddle, wherever a friend has put it meanwhile.
func (s *Session) serve(phase Phase, label string) {
	if s.Opponent != nil {
		image := s.Ball.From + s.Ball.Slope*Length
		s.Ball = flightTo(image, s.Opponent.Paddle.At, Length, 2*Length, s.Ball.Speed)
	}
	s.enter(phase, Served, label)
}

func (s *Session) enter(phase Phase, event Event, label string) {
	s.Phase, s.InPhase = phase, 0
	s.note(event)
	s.brain.Mark("pong/" + label)
}

// marks name the events that go into the recording.
var marks = map[Event]string{
	Served: "serve", Returned: "return", Lost: "miss", Scored: "goal", Joined: "friend", Prepared: "prepare",
}

func (s *Session) play(c control, in input.State) {
	turns := s.Result.Turns
	s.controls = s.controls.with(c)
	s.step(c, s.slide(in))
	if s.Result.Turns > turns {
		s.brain.Mark("pong/turn")
	}
	for _, event := range s.Events {
		switch label, marked := marks[event]; {
		case marked:
			s.brain.Mark("pong/" + label)
		case event == Prompted && s.Cued():
			s.brain.Mark("pong/move")
		case event == Prompted && s.Settings.ShowPath:
			s.brain.Mark("pong/call")
		}
	}
	if s.Result.Finished {
		s.end()
	}
}

func (s *Session) awaitChoice(in input.State) {
	switch {
	case !in.Press || s.InPhase < overSeconds:
	case in.Enter:
		s.Done = true
	default:
		s.nextGame()
	}
}

// Leave ends the session. A game in which a ball has been played is reported as unfinished.
func (s *Session) Leave() {
	if s.Phase == Playing && s.Result.Balls() > 0 {
		s.end()
	}
	s.awaitVerdict()
	s.Phase = Over
	s.Visitor.move(s, drivers.Neither)
}

func (s *Session) end() {
	if s.Phase != Playing {
		s.Result = newGame(s.setup).Result // a practice ball does not count
	}
	if s.Opponent == nil && s.OutOfTime() {
		s.Result.Seconds = s.Settings.TimeLimit
	}
	s.Result.Seconds = math.Round(10*s.Result.Seconds) / 10
	s.Visitor.move(s, drivers.Neither)
	s.enter(Over, Ended, "over")
	played, controls, verdict := s.Game, s.controls, make(chan store.PongResult, 1)
	go func() { verdict <- judge(&played, controls) }()
	s.verdict = verdict
}

// awaitVerdict reports a game that has ended, once it has been held against luck.
func (s *Session) awaitVerdict() {
	if s.verdict == nil {
		return
	}
	s.Result, s.verdict = <-s.verdict, nil
	if s.report != nil {
		s.report(s.Result)
	}
}
