package store

import (
	"slices"
	"time"

	"headstart/drivers"
)

// HighScore is one line of a game's table. Nickname is the visitor's own text, and may be empty.
type HighScore struct {
	Nickname string `json:"nickname"`
	Score    int    `json:"score"`
}

// Scoreboard is one day's best, drawn from the visits themselves: so a score is as safe as its
// visit, and goes when its visitor is forgotten.
type Scoreboard struct {
	Pong, Bucket       []HighScore // each visit's best, highest first
	Scientists, Robots int         // games of Flip-that-Bucket won
}

const scoreboardLines = 10

// NewScoreboard ranks the visits of one local day. Only those of one origin compete, so that the
// simulator never beats a person.
func NewScoreboard(records []Record, day time.Time, origin drivers.Origin) Scoreboard {
	var board Scoreboard
	date := day.Local().Format(time.DateOnly)
	// Of equal scores, the earlier stands first.
	for _, r := range slices.Backward(records) {
		if r.Origin == origin && r.Started.Local().Format(time.DateOnly) == date {
			board.add(r)
		}
	}
	for _, table := range []*[]HighScore{&board.Pong, &board.Bucket} {
		slices.SortStableFunc(*table, func(a, b HighScore) int { return b.Score - a.Score })
		*table = (*table)[:min(len(*table), scoreboardLines)]
	}
	return board
}

func (b *Scoreboard) add(r Record) {
	pong, bucket := 0, 0
	for _, game := range r.Pong {
		pong = max(pong, game.Score)
	}
	for _, game := range r.Bucket {
		if !game.Finished {
			continue
		}
		bucket = max(bucket, game.Score)
		switch {
		case game.Score > game.RobotScore:
			b.Scientists++
		case game.Score < game.RobotScore:
			b.Robots++
		}
	}
	if pong > 0 {
		b.Pong = append(b.Pong, HighScore{r.Nickname, pong})
	}
	if bucket > 0 {
		b.Bucket = append(b.Bucket, HighScore{r.Nickname, bucket})
	}
}
