package art

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/games/internal/canvas"
)

const (
	tableRows   = 5
	longestName = 16
)

// Scores is a table of high scores, in which the player's latest stands out.
type Scores struct {
	rows   []store.HighScore
	latest int // counted from 1; 0 for none
}

// NewScores sorts a copy of the scores.
func NewScores(scores []store.HighScore) Scores {
	rows := slices.Clone(scores)
	slices.SortStableFunc(rows, func(a, b store.HighScore) int { return cmp.Compare(b.Score, a.Score) })
	return Scores{rows: rows}
}

// With returns the table with the player's score added, below any that it equals.
func (s Scores) With(nickname string, score int) Scores {
	place := 0
	for place < len(s.rows) && s.rows[place].Score >= score {
		place++
	}
	return Scores{rows: slices.Insert(slices.Clone(s.rows), place, store.HighScore{Nickname: nickname, Score: score}), latest: place + 1}
}

// Record reports whether the player's latest score heads the table.
func (s Scores) Record() bool { return s.latest == 1 && s.rows[0].Score > 0 }

// Draw shows the table on a card 380 high. A player below the top takes its last row.
func (s Scores) Draw(c *canvas.Canvas, tr *message.Printer, title string, x, y, w float64) {
	Card(c, x, y, w, 380)
	c.Text(title, x+w/2, y+42, canvas.Style{Size: 32, Colour: assets.Amber, Fit: w - 40})
	if len(s.rows) == 0 {
		c.Text(tr.Sprintf("Be the first!"), x+w/2, y+210, canvas.Style{Size: 40, Colour: assets.Muted, Fit: w - 40})
	}
	for row := range min(tableRows, len(s.rows)) {
		place := row + 1
		if place == tableRows {
			place = max(place, s.latest)
		}
		entry, middle := s.rows[place-1], y+106+57*float64(row)
		name, colour := Name(entry.Nickname, tr.Sprintf("Visitor")), assets.Text
		if place == s.latest {
			name, colour = Name(entry.Nickname, tr.Sprintf("You")), assets.Night
			c.Box(x+14, middle-26, w-28, 52, 14, assets.Cyan)
		}
		c.Text(strconv.Itoa(place), x+50, middle, canvas.Style{Size: 32, Colour: colour, Fit: 56})
		c.Text(name, x+90, middle, canvas.Style{Size: 32, Colour: colour, Align: canvas.Left, Fit: w - 220})
		c.Text(strconv.Itoa(entry.Score), x+w-30, middle, canvas.Style{Size: 32, Colour: colour, Align: canvas.Right, Fit: 90})
	}
}

// Name makes any nickname one short line, or returns the fallback if nothing is left of it.
func Name(nickname, fallback string) string {
	words := strings.FieldsFunc(nickname, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsPrint(r) })
	letters := []rune(strings.Join(words, " "))
	if len(letters) > longestName {
		return string(letters[:longestName-1]) + "…"
	}
	return cmp.Or(string(letters), fallback)
}

// Tally is today's tug of war between scientists and robots, about 90 high from y down.
func Tally(c *canvas.Canvas, tr *message.Printer, scientists, robots int, y, seconds float64) {
	const left, width = 200.0, 880.0
	split := width * (float64(scientists) + 0.5) / float64(scientists+robots+1)
	Bar(c, left, y+34, width, 30, 1, assets.Pink)
	c.Box(left, y+34, max(30, split), 30, 15, assets.Cyan)
	c.Circle(left+max(15, split-15), y+49, 19, assets.Text)
	c.Text(tr.Sprintf("Scientists: %d", scientists), left, y+6, canvas.Style{Size: 36, Colour: assets.Cyan, Align: canvas.Left, Fit: 340})
	c.Text(tr.Sprintf("wins today"), Middle, y+8, canvas.Style{Size: 26, Colour: assets.Muted, Fit: 190})
	c.Text(tr.Sprintf("Robots: %d", robots), left+width, y+6, canvas.Style{Size: 36, Colour: assets.Pink, Align: canvas.Right, Fit: 340})
	c.Push(left-66, y+36, 0, 0.55)
	ScientistHead(c, Pose{Clock: seconds})
	c.Pop()
	c.Push(left+width+66, y+38, 0, 0.55)
	RobotHead(c, Pose{Clock: seconds})
	c.Pop()
}
