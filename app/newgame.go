package app

import (
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/games"
)

// newGame sets up the game that a launch asks for. keeper may be nil.
func newGame(brain experiment.Brain, launch experiment.Launch, keeper experiment.Scorekeeper) games.Game {
	screen := launch.Screen
	opts := games.Options{
		Language: launch.Language, Seed: launch.Seed, Nickname: launch.Nickname, Scoreboard: launch.Scoreboard,
		FullScreen: screen.FullScreen, Monitor: screen.Monitor, Locked: screen.Locked, Mute: screen.Mute,
	}
	if keeper != nil {
		opts.OnPong, opts.OnBucket = keeper.AddPong, keeper.AddBucket
	}
	switch launch.Game {
	case protocol.PlayPong:
		return games.Pong(brain, launch.Pong, opts)
	case protocol.PlayBucket:
		return games.Bucket(brain, launch.Bucket, opts)
	}
	return games.Attract(opts)
}
