package experiment

import (
	"log/slog"
	"slices"
	"time"

	"headstart/assets"
	"headstart/drivers"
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
func (v *Visit) AddPong(result store.PongResult) {
	v.locked(func() {
		v.record.Pong = append(slices.Clip(v.record.Pong), result)
		v.saveRecord()
	})
}

// AddBucket stores a game's result with the visit.
func (v *Visit) AddBucket(result store.BucketResult) {
	v.locked(func() {
		v.record.Bucket = append(slices.Clip(v.record.Bucket), result)
		v.saveRecord()
	})
}

// stage is a visit's state as a game starts.
type stage struct {
	launch    Launch
	model     *model.Model // nil for a game that fits its own detector
	leftOut   []string
	cleanFrom int64
}

func (v *Visit) setStage(game protocol.Game) (st stage, err error) {
	v.locked(func() {
		if game == protocol.PlayPong {
			if st.model = v.model; st.model == nil {
				err = errNoModel
				return
			}
		}
		v.enter(store.Play)
		v.station.replayTestPart()
		st.leftOut, st.cleanFrom = v.record.LeftOut, v.cleanFrom
		st.launch = Launch{
			Game: game, Pong: v.protocol.Pong, Bucket: v.protocol.Bucket,
			Language: v.record.Language, Nickname: v.record.Nickname, Seed: v.random.Uint64(), Sensitivity: v.sensitivity,
		}
	})
	return st, err
}

// Listen starts a classifier for a game in this process, until stop is called.
func (v *Visit) Listen(game protocol.Game) (brain Brain, launch Launch, stop func(), err error) {
	st, err := v.setStage(game)
	if err != nil {
		return nil, Launch{}, nil, err
	}
	brain, stop, err = v.station.listen(st.model, st.leftOut, st.cleanFrom)
	return brain, st.launch, stop, err
}

// Scoreboard gives today's best in a data folder. Visits that cannot be read are left out.
func Scoreboard(st *store.Store, origin drivers.Origin) store.Scoreboard {
	records, err := st.List()
	if err != nil {
		slog.Warn("visits left out of the high scores", "problem", err)
	}
	return store.NewScoreboard(records, time.Now(), origin)
}
