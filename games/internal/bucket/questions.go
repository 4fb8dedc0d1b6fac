package bucket

import (
	"strconv"

	"headstart/games/internal/input"
)

// Question is one of the questionnaire's.
type Question int

// The questions, in order.
const (
	Fun Question = iota
	FeltFree
	HardToWin
	RobotAccurate
)

// Options is 2 for yes or no, and 5 for a scale.
func (q Question) Options() int {
	if q == FeltFree {
		return 2
	}
	return 5
}

const (
	yes, no = 1, 2
	// scanSeconds is how long each option stays lit for a player who has only the one button.
	scanSeconds = 1.3
)

// Choice is a question on screen. Nothing is lit at first, so that a press meant for the bucket
// answers nothing. Then the options light up in turn, until the player steers.
type Choice struct {
	Options int
	Lit     int // from 1; 0 for none
	steered bool
}

// take returns the chosen option, or 0.
func (c *Choice) take(in input.State, age float64) int {
	switch {
	case in.Digit >= 1 && in.Digit <= c.Options:
		return in.Digit
	case c.Options == 2 && in.Yes:
		return yes
	case c.Options == 2 && in.No:
		return no
	case in.Press:
		return c.Lit
	case in.Shift != 0 && c.Options == 2:
		c.Lit, c.steered = max(yes, in.Shift+1), true
	case in.Shift != 0 && c.Lit == 0:
		c.Lit, c.steered = (c.Options+1)/2, true
	case in.Shift != 0:
		c.Lit, c.steered = max(1, min(c.Options, c.Lit+in.Shift)), true
	case !c.steered && age >= scanSeconds:
		c.Lit = 1 + int(age/scanSeconds-1)%c.Options
	}
	return 0
}

func (g *Game) pose(phase Phase, options int) {
	g.Choice = Choice{Options: options}
	g.enter(phase)
	g.Events = append(g.Events, Asked)
}

// answer returns 0 while the player thinks. It gives up if there is no player.
func (g *Game) answer(in input.State) (option int, nobody bool) {
	if in.Shift != 0 {
		g.Events = append(g.Events, Shifted)
	}
	option = g.Choice.take(in, g.InPhase)
	return option, option == 0 && in.Headless && g.InPhase > 2*ponderSeconds
}

func (g *Game) askIntent(in input.State) {
	option, nobody := g.answer(in)
	switch {
	case option == yes:
		g.Block().Intended++
		g.note(Answered, "intent/yes")
	case option == no:
		g.note(Answered, "intent/no")
	case !nobody:
		return
	}
	g.Robot.Answered(option == yes)
	g.enter(Breather)
}

func (g *Game) ask(in input.State) {
	option, nobody := g.answer(in)
	if nobody {
		g.afterQuestions()
	}
	if option == 0 {
		return
	}
	var label string
	switch value := strconv.Itoa(option); g.Question {
	case Fun:
		g.answers.Fun, label = option, "fun/"+value
	case FeltFree:
		g.answers.FeltFree, label = option == yes, [...]string{yes: "free/yes", no: "free/no"}[option]
	case HardToWin:
		g.answers.HardToWin, label = option, "hard/"+value
	case RobotAccurate:
		g.answers.RobotAccurate, label = option, "accurate/"+value
	}
	g.note(Answered, "answer/"+label)
	if g.Question < RobotAccurate {
		g.Question++
		g.pose(Questions, g.Question.Options())
		return
	}
	g.Block().Answers = new(g.answers)
	g.afterQuestions()
}
