package cues

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment"
)

// token is a trial in the row under the cues.
type token uint8

const (
	noToken token = iota
	toCome
	guessed
	notGuessed
)

// mostTokens is as many as can be told apart from two metres. Longer series have a bar.
const mostTokens = 40

// robot learns from the visitor, and guesses after each trial what they did.
type robot struct {
	shown  bool
	mood   art.Mood
	lamps  int
	says   string
	result token // of the guess that it says
	tokens [mostTokens]token
}

// robotOf tells nothing of the trial under way: what it shows follows from the finished ones.
func robotOf(tr *message.Printer, snap experiment.Snapshot) robot {
	cue, guesses := snap.Cue, snap.Guesses
	r := robot{shown: true, lamps: art.Lamps, tokens: tokensOf(guesses, cue.Total)}
	if cue.Test == nil && cue.Total > 0 {
		r.lamps = (art.Lamps*cue.Done + cue.Total - 1) / cue.Total
	}
	switch {
	case cue.Phase == experiment.Move:
		r.mood = art.Listening
	case cue.Phase == experiment.LeadIn || cue.Done == 0:
		r.says = tr.Sprintf("I will guess what you do!")
	case cue.Test != nil && cue.Test.Mode == experiment.Free:
		r.says = tr.Sprintf("My guess:\n%s", guessWords(tr, cue.Test.Read))
	case len(guesses) == 0 || guesses[len(guesses)-1].Read == "":
		r.says = tr.Sprintf("I am still learning…")
	case guesses[len(guesses)-1].Right:
		r.mood, r.result = art.Cheering, guessed
		r.says = tr.Sprintf("I guessed:\n%s", guessWords(tr, guesses[len(guesses)-1].Read))
	default:
		r.mood, r.result = art.Puzzled, notGuessed
		r.says = tr.Sprintf("Oops! I guessed:\n%s", guessWords(tr, guesses[len(guesses)-1].Read))
	}
	return r
}

func tokensOf(guesses []experiment.Guess, total int) (tokens [mostTokens]token) {
	if total > mostTokens {
		return tokens
	}
	for i := range total {
		switch {
		case i >= len(guesses):
			tokens[i] = toCome
		case guesses[i].Right:
			tokens[i] = guessed
		default:
			tokens[i] = notGuessed
		}
	}
	return tokens
}

// guessWords name a class as the cues do.
func guessWords(tr *message.Printer, class string) string {
	switch class {
	case "rest":
		return tr.Sprintf("BE STILL")
	case "move":
		return tr.Sprintf("SQUEEZE")
	case "left":
		return tr.Sprintf("Left hand")
	case "right":
		return tr.Sprintf("Right hand")
	}
	return class
}

func (t token) picture() fyne.Resource {
	return [...]fyne.Resource{toCome: art.Dot(), guessed: art.Star(), notGuessed: art.Ring()}[t]
}

type robotView struct {
	body, tail, prize *art.Sprite
	bubble            *canvas.Rectangle
	words             *ui.Block
	tokens            [mostTokens]*art.Sprite
}

func newRobotView() (robotView, []fyne.CanvasObject) {
	v := robotView{body: art.NewSprite(), tail: art.NewSprite(), prize: art.NewSprite(), bubble: ui.Rounded(assets.Line, 0), words: ui.NewBlock()}
	parts := []fyne.CanvasObject{v.body.Image, v.tail.Image, v.bubble, v.words.Root, v.prize.Image}
	for i := range v.tokens {
		v.tokens[i] = art.NewSprite()
		parts = append(parts, v.tokens[i].Image)
	}
	return v, parts
}

// arrange puts the robot in a column round x, and the tokens along the bottom.
func (v robotView) arrange(r robot, x, w, h, unit float32) {
	var body, tail, prize fyne.Resource
	if r.shown {
		body = art.Robot(r.mood, r.lamps)
	}
	if r.says != "" {
		tail = art.Tail()
	}
	if r.result == guessed {
		prize = art.Star()
	}
	v.body.Show(body, x, 0.61*h, 0.48*unit)

	width, top, height := min(0.33*w, 0.7*unit), 0.07*h, 0.25*h
	ui.SetVisible(v.bubble, r.says != "")
	v.bubble.CornerRadius = 0.04 * unit
	ui.Place(v.bubble, x-width/2, top, width, height)
	ui.Place(v.words.Root, x-0.46*width, top+0.05*height, 0.92*width, 0.9*height)
	v.words.Set(r.says, assets.Text, 0.075*unit)
	v.tail.Show(tail, x-0.1*unit, top+height, 0.1*unit)
	v.prize.Show(prize, x+0.2*unit, 0.41*h, 0.16*unit)

	count := 0
	for count < mostTokens && r.tokens[count] != noToken {
		count++
	}
	pitch := min(0.08*unit, 0.94*w/float32(max(count, 1)))
	for i, sprite := range v.tokens {
		sprite.Show(r.tokens[i].picture(), w/2+pitch*(float32(i)-float32(count-1)/2), 0.94*h, 0.96*pitch)
	}
}
