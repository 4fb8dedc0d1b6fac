package store

import "headstart/experiment/robot"

// BucketResult is how one game of Flip-that-Bucket went. By the classic rules the scores and rounds won
// are those of the last block played, out of 100. In a booth's match they run on over the blocks.
type BucketResult struct {
	Booth           bool          `json:"booth,omitempty"` // so nobody was asked whether they had wanted to act
	Score           int           `json:"score"`           // the player's
	RobotScore      int           `json:"robot_score"`
	ScientistRounds int           `json:"scientist_rounds"`
	RobotRounds     int           `json:"robot_rounds"`
	Blocks          []BucketBlock `json:"blocks"`
	// ReadsBrain is true when the robot did better on the player's EEG than chance allows.
	ReadsBrain bool    `json:"reads_brain"`
	Seconds    float64 `json:"seconds"`
	Finished   bool    `json:"finished"`
	// Robot is the test behind ReadsBrain, and the player's waves; nil for an unfinished game.
	Robot *robot.Result `json:"robot,omitempty"`
}

// BucketBlock is how one block of rounds went.
type BucketBlock struct {
	Name            string `json:"name"` // practice, training, validation or test
	Score           int    `json:"score"`
	RobotScore      int    `json:"robot_score"`
	ScientistRounds int    `json:"scientist_rounds"`
	RobotRounds     int    `json:"robot_rounds"`
	// Intended counts the robot's rounds in which the player said they had wanted to act.
	Intended int            `json:"intended"`
	Answers  *BucketAnswers `json:"answers,omitempty"` // nil when nothing was asked
}

// BucketAnswers is a filled-in questionnaire. Its scales run from 1 (not at all) to 5 (very).
type BucketAnswers struct {
	Fun           int  `json:"fun"`
	FeltFree      bool `json:"felt_free"`
	HardToWin     int  `json:"hard_to_win"`
	RobotAccurate int  `json:"robot_accurate"`
}

// WithoutEEG returns the result without the player's waves.
func (r BucketResult) WithoutEEG() BucketResult {
	if r.Robot != nil {
		r.Robot = new(*r.Robot)
		r.Robot.Waves = nil
	}
	return r
}
