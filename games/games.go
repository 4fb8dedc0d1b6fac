// Package games holds Pong, Flip-that-Bucket and the attract mode. A game runs in a window,
// through Play, or without one, through Step; the rules are the same.
package games

import (
	"context"

	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/robot"
	"headstart/experiment/store"
	"headstart/games/internal/attract"
	"headstart/games/internal/bucket"
	"headstart/games/internal/bucketview"
	"headstart/games/internal/input"
	"headstart/games/internal/pong"
	"headstart/games/internal/pongview"
	"headstart/games/internal/sound"
	"headstart/games/internal/stage"
)

// Options are what the games share. The zero value is English, in a window, with sound.
type Options struct {
	Language   assets.Language
	Seed       uint64
	FullScreen bool
	Monitor    int  // counted from 0, the primary one
	Locked     bool // leaving a game part-way takes holding Esc
	Mute       bool

	Nickname   string
	Scoreboard store.Scoreboard // today's, before this game

	// OnPong and OnBucket are called as each game ends, with Finished false if it was left part-way.
	OnPong   func(store.PongResult)
	OnBucket func(store.BucketResult)
}

// rules are a game without its pictures.
type rules interface {
	Update(seconds float64, in input.State)
	Over() bool
	Leave()
}

// Game is a game that is ready to start.
type Game struct {
	rules    rules
	scene    func() stage.Scene
	title    string
	settings stage.Settings
	err      error // why it cannot start
}

func newGame(title string, r rules, o Options, scene func() stage.Scene) Game {
	return Game{rules: r, scene: scene, title: "Headstart: " + title, settings: stage.Settings{
		Language: o.Language, FullScreen: o.FullScreen, Monitor: o.Monitor, Locked: o.Locked, Mute: o.Mute, Unattended: r == nil,
	}}
}

// Pong is steered if the brain's classes are left and right. Otherwise a movement turns the paddle.
func Pong(brain experiment.Brain, settings protocol.Pong, o Options) Game {
	session := pong.New(brain, settings, o.Seed, o.OnPong)
	return newGame("Pong", session, o, func() stage.Scene {
		return pongview.New(session, o.Language, o.Nickname, o.Scoreboard.Pong)
	})
}

// Bucket is Flip-that-Bucket. Its robot fits a detector of its own, so the brain needs no model.
func Bucket(brain experiment.Brain, settings protocol.Bucket, o Options) Game {
	opponent, err := robot.New(robot.Options{
		Layout: brain.Layout(), Detector: settings.Detector, Seed: o.Seed, Booth: settings.Rules == protocol.BucketBooth,
	})
	if err != nil {
		return Game{err: err}
	}
	game := bucket.New(brain, opponent, settings, o.Seed, o.OnBucket)
	return newGame("Flip-that-Bucket", game, o, func() stage.Scene {
		return bucketview.New(game, o.Language, o.Nickname, o.Scoreboard)
	})
}

// Attract is the silent show between visitors: the games playing themselves, an explanation and
// today's scores. It has no rules, so Step finds it over at once.
func Attract(o Options) Game {
	return newGame("between visitors", nil, o, func() stage.Scene { return attract.New(o.Language, o.Scoreboard, o.Seed) })
}

// Step advances the game with nobody at the controls, and reports whether it is over.
// It may wait for a detector to be fitted, so that the same seed gives the same game.
func (g Game) Step(seconds float64) (over bool) {
	if g.rules == nil {
		return true
	}
	g.rules.Update(seconds, input.State{Headless: true})
	return g.rules.Over()
}

// Leave ends a game that Step has not finished, and reports its result so far.
func (g Game) Leave() {
	if g.rules != nil {
		g.rules.Leave()
	}
}

// Play shows the game until the player leaves or ctx ends. It needs the main goroutine,
// and works once in a process.
func Play(ctx context.Context, game Game) error {
	if game.err != nil {
		return game.err
	}
	defer game.Leave()
	return stage.Show(ctx, game.title, game.scene(), game.settings)
}

// Beep starts a pure tone and returns at once. Without a sound device it does nothing.
// The first call opens the device, so a Beep of no length beforehand makes the next one punctual.
func Beep(hz, seconds float64) {
	sound.Play(sound.Note{Timbre: sound.Pure, Hz: hz, Seconds: seconds, Gain: 0.5})
}
