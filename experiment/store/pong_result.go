package store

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
}
