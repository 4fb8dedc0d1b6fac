package protocol

import (
	"errors"
	"fmt"

	"github.com/BurntSushi/toml"
)

// PongMode says when a movement counts.
type PongMode string

// The modes of Pong.
const (
	PongContinuous PongMode = "continuous" // at any time
	PongCued       PongMode = "cued"       // once in each rest, prepare, move cycle
)

// PongOpponent says what is on the other side of the court.
type PongOpponent string

// The opponents.
const (
	PongWall  PongOpponent = "wall"  // sends each ball back to any place; so does an empty PongOpponent
	PongRobot PongOpponent = "robot" // plays a match, aiming for the corners; a friend may take its paddle
)

// Pong holds the settings of the game. Times are in seconds, and speeds in court heights a second.
type Pong struct {
	Mode        PongMode     `toml:"mode"`
	Opponent    PongOpponent `toml:"opponent"`
	Practice    bool         `toml:"practice"`     // a ball that does not count comes first
	Lives       int          `toml:"lives"`        // of each side in a match; 0 for no limit
	TimeLimit   float64      `toml:"time_limit"`   // of play, not counting pauses; 0 leaves the end to Trials
	BallSpeed   float64      `toml:"ball_speed"`   // along the court, which is 1.8 heights long
	PaddleSpeed float64      `toml:"paddle_speed"` // across it
	PaddleSize  float64      `toml:"paddle_size"`  // in court heights
	// AdaptPace speeds the game up after a return, and slows it after a miss. Against the wall it also
	// hurries while no turn is due.
	AdaptPace bool `toml:"adapt_pace"`
	// ShowPath draws where the ball will go, and says when to turn.
	ShowPath bool `toml:"show_path"`
	// Sensitivity is what the switch starts at, from 0 to 1; see StartingSensitivity.
	Sensitivity *float64 `toml:"sensitivity"`

	// The rest is for the cued mode.
	Trials          int     `toml:"trials"`  // cycles after which the game ends; 0 leaves that to lives and time
	LeadIn          float64 `toml:"lead_in"` // before the first cycle
	Rest            float64 `toml:"rest"`    // between cycles
	Prepare         float64 `toml:"prepare"`
	Move            float64 `toml:"move"`
	Feedback        float64 `toml:"feedback"` // for which the decoder's answer is shown
	PauseDuringCues bool    `toml:"pause_during_cues"`
	// MoveText and StillText replace the words for the decoder's two answers.
	MoveText  string `toml:"move_text"`
	StillText string `toml:"still_text"`
}

// DefaultPong is the game against the wall. Stored protocols rely on it, so it must not change.
func DefaultPong() Pong {
	return Pong{
		Mode: PongContinuous, Lives: 5, TimeLimit: 150,
		BallSpeed: 0.28, PaddleSpeed: 0.085, PaddleSize: 0.28, AdaptPace: true, ShowPath: true,
		LeadIn: 3, Prepare: 3, Move: 3, Feedback: 1,
	}
}

// DefaultPongMatch is the booth's game: a match against the robot, of about two and a half minutes.
func DefaultPongMatch() Pong {
	p := DefaultPong()
	p.Opponent, p.Practice, p.Lives = PongRobot, true, 7
	p.BallSpeed, p.PaddleSpeed, p.PaddleSize = 0.32, 1.1, 0.34
	return p
}

// StartingSensitivity is the one that is set, or else suits the opponent. A match wants an eager switch:
// nearly every ball needs a turn, and a squeeze that goes unheard costs a goal.
func (p Pong) StartingSensitivity() float64 {
	const usual, eager = 0.5, 0.7
	switch {
	case p.Sensitivity != nil:
		return *p.Sensitivity
	case p.Opponent == PongRobot:
		return eager
	}
	return usual
}

// pongDefaults fill in a protocol's text, according to the opponent that it names.
func pongDefaults(text string) Pong {
	var head struct {
		Pong struct{ Opponent PongOpponent }
	}
	_, _ = toml.Decode(text, &head) // decoding all of the text names any mistake
	lower(&head.Pong.Opponent)
	if head.Pong.Opponent == PongRobot {
		return DefaultPongMatch()
	}
	return DefaultPong()
}

// Validate names every setting that the game cannot run with.
func (p Pong) Validate() error {
	var problems []error
	if p.Mode != PongContinuous && p.Mode != PongCued {
		problems = append(problems, fmt.Errorf("pong.mode is %q; use %q or %q", p.Mode, PongContinuous, PongCued))
	}
	if p.Opponent != "" && p.Opponent != PongWall && p.Opponent != PongRobot {
		problems = append(problems, fmt.Errorf("pong.opponent is %q; use %q or %q", p.Opponent, PongRobot, PongWall))
	}
	if p.Mode == PongCued && p.PauseDuringCues && p.Rest+p.Feedback < 0.5 {
		problems = append(problems,
			errors.New("pong.pause_during_cues leaves the ball no time to move; make pong.rest or pong.feedback at least 0.5"))
	}
	if endsWithTrials := p.Mode == PongCued && p.Trials > 0; p.TimeLimit != 0 || !endsWithTrials {
		problems = append(problems, gameSettingWithin("pong.time_limit", p.TimeLimit, 1, 3600))
	}
	return errors.Join(append(problems,
		gameSettingWithin("pong.lives", p.Lives, 0, 99),
		gameSettingWithin("pong.ball_speed", p.BallSpeed, 0.01, 5),
		gameSettingWithin("pong.paddle_speed", p.PaddleSpeed, 0.01, 5),
		gameSettingWithin("pong.paddle_size", p.PaddleSize, 0.05, 0.8),
		gameSettingWithin("pong.sensitivity", p.StartingSensitivity(), 0, 1),
		gameSettingWithin("pong.trials", p.Trials, 0, 1000),
		gameSettingWithin("pong.lead_in", p.LeadIn, 0, 60),
		gameSettingWithin("pong.rest", p.Rest, 0, 60),
		gameSettingWithin("pong.prepare", p.Prepare, 0, 60),
		gameSettingWithin("pong.move", p.Move, 0.5, 60),
		gameSettingWithin("pong.feedback", p.Feedback, 0, 60),
	)...)
}

func gameSettingWithin[T int | float64](key string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %v; use a value from %v to %v", key, value, low, high)
}
