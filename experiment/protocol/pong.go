package protocol

import (
	"errors"
	"fmt"
)

// PongMode says when a movement counts.
type PongMode string

// The modes of Pong.
const (
	PongContinuous PongMode = "continuous" // at any time
	PongCued       PongMode = "cued"       // once in each rest, prepare, move cycle
)

// Pong holds the settings of the game. Times are in seconds, and speeds in court heights a second.
type Pong struct {
	Mode        PongMode `toml:"mode"`
	Lives       int      `toml:"lives"`
	TimeLimit   float64  `toml:"time_limit"`   // of play, not counting pauses
	BallSpeed   float64  `toml:"ball_speed"`   // along the court, which is 1.8 heights long
	PaddleSpeed float64  `toml:"paddle_speed"` // across it
	PaddleSize  float64  `toml:"paddle_size"`  // in court heights
	// AdaptPace speeds the game up while no turn is due and after a return, and slows it after a miss.
	AdaptPace bool `toml:"adapt_pace"`
	// ShowPath draws where the ball will go, and says when to turn.
	ShowPath bool `toml:"show_path"`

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

// DefaultPong is the booth's game: continuous, and over within two and a half minutes.
func DefaultPong() Pong {
	return Pong{
		Mode: PongContinuous, Lives: 5, TimeLimit: 150,
		BallSpeed: 0.28, PaddleSpeed: 0.085, PaddleSize: 0.28, AdaptPace: true, ShowPath: true,
		LeadIn: 3, Prepare: 3, Move: 3, Feedback: 1,
	}
}

// Validate names every setting that the game cannot run with.
func (p Pong) Validate() error {
	var problems []error
	if p.Mode != PongContinuous && p.Mode != PongCued {
		problems = append(problems, fmt.Errorf("pong.mode is %q; use %q or %q", p.Mode, PongContinuous, PongCued))
	}
	if p.Mode == PongCued && p.PauseDuringCues && p.Rest+p.Feedback < 0.5 {
		problems = append(problems, errors.New("pong.pause_during_cues leaves the ball no time to move; make pong.rest or pong.feedback at least 0.5"))
	}
	return errors.Join(append(problems,
		gameSettingWithin("pong.lives", p.Lives, 1, 99),
		gameSettingWithin("pong.time_limit", p.TimeLimit, 1, 3600),
		gameSettingWithin("pong.ball_speed", p.BallSpeed, 0.01, 5),
		gameSettingWithin("pong.paddle_speed", p.PaddleSpeed, 0.01, 5),
		gameSettingWithin("pong.paddle_size", p.PaddleSize, 0.05, 0.8),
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
