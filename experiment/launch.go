package experiment

import (
	"log/slog"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/internal/state"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/model"
)

// Launch is what a game needs to know, besides the brain.
type Launch struct {
	Game        protocol.Game // empty for the attract mode
	Pong        protocol.Pong
	Bucket      protocol.Bucket
	Language    assets.Language
	Nickname    string
	Seed        uint64
	Sensitivity float64
	Scoreboard  store.Scoreboard
	Screen      Screen
}

// Screen says where and how a game shows.
type Screen struct {
	FullScreen bool
	Monitor    int
	Locked     bool // a visitor cannot quit by accident
	Mute       bool
}

// Scorekeeper takes the results of games.
type Scorekeeper interface {
	AddPong(store.PongResult)
	AddBucket(store.BucketResult)
}

// AddPong stores a game's result with the visit.
func (v *Visit) AddPong(result store.PongResult) { v.change(func() { v.state.AddPong(result) }) }

// AddBucket stores a game's result with the visit.
func (v *Visit) AddBucket(result store.BucketResult) { v.change(func() { v.state.AddBucket(result) }) }

// gameStart is what a game's classifier starts from.
type gameStart struct {
	launch    Launch
	model     *model.Model // nil for a game that fits its own detector
	leftOut   []string
	cleanFrom int64
}

func (v *Visit) startGame(game protocol.Game) (start gameStart, err error) {
	err = v.try(func() error {
		s := &v.state
		if game == protocol.PlayPong {
			if s.Model == nil {
				return state.ErrNoModel
			}
			start.model = s.Model
		}
		start.leftOut, start.cleanFrom = s.LeftOut, v.cleanFrom
		start.launch = Launch{
			Game: game, Pong: s.Plan.Pong, Bucket: s.Plan.Bucket,
			Language: s.Language, Nickname: s.Nickname, Seed: v.random.Uint64(), Sensitivity: v.sensitivity,
		}
		v.station.replayTestPart()
		v.station.dedicate(drivers.Testing)
		return v.enter(store.Play)
	})
	return start, err
}

// Listen starts a classifier for a game in this process, until stop is called.
func (v *Visit) Listen(game protocol.Game) (brain Brain, launch Launch, stop func(), err error) {
	start, err := v.startGame(game)
	if err == nil {
		brain, stop, err = v.station.listen(start.model, start.leftOut, start.cleanFrom)
	}
	if err == nil {
		brain.SetSensitivity(start.launch.Sensitivity)
	}
	return brain, start.launch, stop, err
}

// Scoreboard gives today's best in a data folder. Visits that cannot be read are left out.
func Scoreboard(st *store.Store, origin drivers.Origin) store.Scoreboard {
	records, err := st.List()
	if err != nil {
		slog.Warn("visits left out of the high scores", "problem", err)
	}
	return store.NewScoreboard(records, time.Now(), origin)
}
