package store

import "math"

// PongResult is how one game of Pong went.
type PongResult struct {
	Score    int     `json:"score"`
	Returns  int     `json:"returns"`
	Misses   int     `json:"misses"`
	Streak   int     `json:"streak"`  // the most returns in a row
	Turns    int     `json:"turns"`   // of the paddle, by the decoder
	Seconds  float64 `json:"seconds"` // of play, not counting pauses
	Steered  bool    `json:"steered"` // each hand moved the paddle one way
	Finished bool    `json:"finished"`

	Opponent string `json:"opponent,omitempty"` // robot or friend; empty for the wall
	Goals    int    `json:"goals,omitempty"`    // balls that the opponent missed

	// The game is played again Replays times, with the decoder's decisions shifted in time.
	// Without replays, as in a result stored by 0.1.0, the fields after it mean nothing.
	Replays    int     `json:"replays,omitempty"`
	Luck       float64 `json:"luck"`        // the share of balls that the replays returned
	P          float64 `json:"p,omitempty"` // the chance of playing this well by luck
	ReadsBrain bool    `json:"reads_brain"`
}

// Balls is how many came to the player.
func (r PongResult) Balls() int { return r.Returns + r.Misses }

// LuckyReturns is how many of the balls luck would have returned.
func (r PongResult) LuckyReturns() int { return int(math.Round(r.Luck * float64(r.Balls()))) }
