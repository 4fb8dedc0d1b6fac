// Package bucketview draws and sounds a game of Flip-that-Bucket.
package bucketview

import (
	"math"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
	"headstart/games/internal/sound"
	"headstart/games/internal/stage"
)

const (
	longAgo     = 100.0 // seconds
	impactAfter = 0.3   // from a flip until the slime lands
)

// View is the scene of a game.
type View struct {
	Demo bool // nobody plays, so no keys are offered

	game     *bucket.Game
	tr       *message.Printer
	nickname string
	today    store.Scoreboard
	scores   art.Scores

	clock      float64
	since      [bucket.Ended + 1]float64 // seconds since each event
	drops      art.Particles
	shown      [2]float64 // the player's and the robot's score bars, catching up
	alarm      float64
	nextBubble float64
	page       page
	onPage     float64
	done       bool
}

// New shows a game.
func New(game *bucket.Game, language assets.Language, nickname string, today store.Scoreboard) *View {
	v := &View{game: game, tr: language.Printer(), nickname: nickname, today: today, scores: art.NewScores(today.Bucket)}
	for i := range v.since {
		v.since[i] = longAgo
	}
	return v
}

// Status implements stage.Scene.
func (v *View) Status() stage.Status {
	return stage.Status{Origin: v.game.Origin(), Stalled: v.game.Stalled, Over: v.game.Over(), Done: v.done}
}

// Update implements stage.Scene.
func (v *View) Update(seconds float64, in input.State) []sound.Note {
	g := v.game
	if in.Clicked && (g.Phase == bucket.Intent || g.Phase == bucket.Questions) {
		in.Press, in.Digit = false, v.optionAt(in.X, in.Y)
	}
	if g.Over() {
		v.turnPages(seconds, in)
	}
	g.Update(seconds, in)
	v.clock += seconds
	if age := v.since[bucket.Flipped]; age < impactAfter && age+seconds >= impactAfter {
		v.splatter()
	}
	for i := range v.since {
		v.since[i] += seconds
	}
	v.drops.Update(seconds)
	v.catchUp(seconds)
	var notes []sound.Note
	for _, event := range g.Events {
		v.since[event] = 0
		notes = append(notes, v.react(event)...)
	}
	if g.Phase == bucket.Flow && v.clock >= v.nextBubble {
		notes = append(notes, v.bubble())
	}
	return notes
}

func (v *View) catchUp(seconds float64) {
	g, share := v.game, 1-math.Exp(-6*seconds)
	standing := g.Score()
	for i, score := range [2]float64{standing.PlayerSlime, standing.RobotSlime} {
		v.shown[i] += (score - v.shown[i]) * share
	}
	var suspicion float64
	if g.Phase == bucket.Splash {
		suspicion = g.Flip.Suspicion
	}
	v.alarm += (suspicion - v.alarm) * share
}

// bubble is irregular in pitch and time, so that it gives neither the level nor a beat away.
func (v *View) bubble() sound.Note {
	luck := art.Scatter(int(v.clock * 100))
	v.nextBubble = v.clock + 0.09 + 0.2*art.Scatter(int(v.clock*100)+1)
	v.drops.Throw(art.Burst{
		X: art.Middle, Y: bucketRim, Count: 2, Angle: -math.Pi / 2, Spread: 1.6,
		Speed: 230, Size: 6, Gravity: 900, Seconds: 0.4, Colour: art.Goo,
	})
	return sound.Note{Hz: 140 + 160*luck, SlideTo: 420 + 300*luck, Seconds: 0.09, Gain: 0.12}
}

func (v *View) splatter() {
	size := float64(v.game.Flip.Size())
	burst := art.Burst{
		X: v.victimX(), Y: crownY, Count: int(9 * size * size), Angle: -math.Pi / 2, Spread: 3.6,
		Speed: 160 + 190*size, Size: 6 + 3*size, Gravity: 1300, Seconds: 0.5 + 0.2*size, Colour: art.Goo,
	}
	v.drops.Throw(burst)
	burst.Count, burst.Colour = burst.Count/2, art.GooShade
	v.drops.Throw(burst)
}

func (v *View) react(event bucket.Event) []sound.Note {
	switch event {
	case bucket.BlockBegan:
		standing := v.game.Score()
		v.shown = [2]float64{standing.PlayerSlime, standing.RobotSlime}
		return sound.Tune(sound.Bell, 0.12, 0, 4, 7, 12)
	case bucket.Flowed:
		return []sound.Note{{Timbre: sound.Noise, Hz: 2500, SlideTo: 500, Seconds: 0.25, Gain: 0.12}}
	case bucket.Flipped:
		return flipSound(v.game.Flip)
	case bucket.TooSoon:
		return sound.Tune(sound.Buzz, 0.06, -12)
	case bucket.Shifted:
		return sound.Tune(sound.Bell, 0.03, 12)
	case bucket.Answered:
		return sound.Tune(sound.Bell, 0.05, 12, 19)
	case bucket.Ended:
		return v.conclude()
	}
	return nil
}

func flipSound(flip bucket.Flip) []sound.Note {
	size := float64(flip.Size())
	jingle := sound.Tune(sound.Bell, 0.08, 7, 12, 16, 19)
	if flip.ByRobot {
		jingle = sound.Tune(sound.Buzz, 0.1, 3, -2, 3, -5) // the robot's laugh
	}
	for i := range jingle {
		jingle[i].After += impactAfter + 0.2
	}
	return append(jingle,
		sound.Note{Timbre: sound.Buzz, Hz: 180, SlideTo: 90, Seconds: 0.08, Gain: 0.3},
		sound.Note{Timbre: sound.Noise, Hz: 1800, SlideTo: 150, After: impactAfter, Seconds: 0.25 * size, Gain: 0.15 + 0.1*size},
		sound.Note{Hz: 260 - 50*size, SlideTo: 45, After: impactAfter, Seconds: 0.15 * size, Gain: 0.4})
}

func (v *View) conclude() []sound.Note {
	result := v.game.Result
	v.scores = v.scores.With(v.nickname, result.Score)
	switch {
	case result.Score > result.RobotScore:
		v.today.Scientists++
		v.drops.Confetti()
		return sound.Tune(sound.Buzz, 0.13, 0, 4, 7, 12, 7, 12, 16, 19)
	case result.Score < result.RobotScore:
		v.today.Robots++
	}
	return sound.Tune(sound.Buzz, 0.2, 7, 6, 5, 4)
}

// Draw implements stage.Scene.
func (v *View) Draw(c *canvas.Canvas) {
	switch v.game.Phase {
	case bucket.Title:
		v.drawTitle(c)
	case bucket.Intro:
		v.drawIntro(c)
	case bucket.Questions:
		v.drawQuestion(c)
	case bucket.Standings:
		v.drawStandings(c, v.scores.With(v.nickname, v.game.Block().Score), v.game.InPhase)
	case bucket.Thinking:
		v.drawThinking(c)
	case bucket.Over:
		v.drawClosing(c)
	default:
		v.drawRound(c)
	}
}
