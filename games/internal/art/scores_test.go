package art

import (
	"strings"
	"testing"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/games/internal/canvas"
)

func TestAnyNicknameBecomesOneShortLine(t *testing.T) {
	for nickname, want := range map[string]string{
		"Zoë": "Zoë", "%s <b>x": "%s <b>x", "two\nlines\x00": "two lines", " \t\u202e": "nobody",
		strings.Repeat("é", 500): strings.Repeat("é", 15) + "…",
	} {
		if got := Name(nickname, "nobody"); got != want {
			t.Errorf("%q became %q", nickname, got)
		}
	}
}

func TestAPlayerBelowTheTopStillSeesTheirPlace(t *testing.T) {
	var rows []store.HighScore
	for score := range 8 {
		rows = append(rows, store.HighScore{Nickname: "n", Score: 10 * (score + 1)})
	}
	scores := NewScores(rows).With("", 20)
	var c canvas.Canvas
	c.Begin(canvas.Width, canvas.Height)
	scores.Draw(&c, assets.English.Printer(), "top", 0, 0, 500)
	var words []string
	for _, line := range c.Written() {
		words = append(words, line.Text)
	}
	if got := strings.Join(words, " "); got != "top 1 n 80 2 n 70 3 n 60 4 n 50 8 You 20" || scores.Record() {
		t.Errorf("the table reads %q", got)
	}
}
