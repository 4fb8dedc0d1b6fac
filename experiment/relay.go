package experiment

import (
	"context"
	"encoding/gob"
	"errors"
	"io"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/experiment/internal/worker"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// The relay joins the console to a game in another process, since Fyne and Ebitengine each want
// the main thread. Both ends are the same executable, so these messages are no lasting format.

// greeting is the first message to the game.
type greeting struct {
	Launch  Launch
	Info    drivers.Info
	LeftOut []string
	Model   []byte // JSON; empty if the game needs none
	Pulse   pulse
}

// pulse is every later message to the game: the state of the signal, with a block if one came.
type pulse struct {
	Block       *drivers.Block
	Now         int64
	Stalled     bool
	Sensitivity float64
}

// reply is a message from the game. One of its fields is set.
type reply struct {
	Event       *drivers.Event
	Action      *drivers.Action
	Pong        *store.PongResult
	Bucket      *store.BucketResult
	Sensitivity *struct{ Value float64 } // gob drops a pointer to a bare zero
}

const (
	pulseInterval = 100 * time.Millisecond
	// mostUnread is how many messages may wait for a game that has stopped reading.
	mostUnread = 50_000
)

var errGameFrozen = errors.New("the game has stopped responding")

// Relay feeds a game in another process and takes back its events and results, until fromGame ends.
// When ctx ends it closes toGame, which asks the game to stop. Whatever becomes of the game, the
// visit and its recording go on.
func (v *Visit) Relay(ctx context.Context, game protocol.Game, screen Screen, toGame io.WriteCloser, fromGame io.Reader) error {
	defer toGame.Close()
	start, err := v.startGame(game)
	if err != nil {
		return err
	}
	station := v.station
	hello := greeting{Launch: start.launch, Info: station.info, LeftOut: start.leftOut}
	hello.Launch.Screen = screen
	hello.Launch.Scoreboard = Scoreboard(v.store, station.info.Origin)
	if start.model != nil {
		hello.Model, err = start.model.MarshalJSON()
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer context.AfterFunc(ctx, func() { _ = toGame.Close() })()

	// A write fails only when the game has gone, which the reading side finds out too.
	encoder := gob.NewEncoder(toGame)
	hello.Pulse = v.pulse(nil)
	_ = encoder.Encode(hello)
	sender := worker.New(false, func(b *drivers.Block) { _ = encoder.Encode(v.pulse(b)) })
	send := func(b *drivers.Block) {
		if sender.Send(b) > mostUnread {
			cancel(errGameFrozen)
		}
	}
	removeTap := station.addTap(start.cleanFrom, func(b drivers.Block) { send(&b) })
	var pulsing sync.WaitGroup
	pulsing.Go(func() {
		every(ctx, pulseInterval, func() { send(nil) })
		removeTap()
	})

	v.takeReplies(fromGame)
	cancel(nil)
	_ = toGame.Close()
	pulsing.Wait()
	sender.Close()
	station.act(drivers.Action{Hand: drivers.Neither})
	if cause := context.Cause(ctx); errors.Is(cause, errGameFrozen) {
		return cause
	}
	return nil
}

func (v *Visit) pulse(b *drivers.Block) pulse {
	v.mu.Lock()
	defer v.mu.Unlock()
	return pulse{Block: b, Now: v.station.now(), Stalled: v.station.stalled(), Sensitivity: v.sensitivity}
}

func (v *Visit) takeReplies(fromGame io.Reader) {
	decoder := gob.NewDecoder(fromGame)
	for {
		var r reply
		switch err := decoder.Decode(&r); {
		case err != nil:
			return // the game's exit status tells whether it ended well
		case r.Event != nil:
			v.station.mark(*r.Event)
		case r.Action != nil:
			v.station.act(*r.Action)
		case r.Pong != nil:
			v.AddPong(*r.Pong)
		case r.Bucket != nil:
			v.AddBucket(*r.Bucket)
		case r.Sensitivity != nil:
			v.SetSensitivity(r.Sensitivity.Value)
		}
	}
}

// Announce starts a game in another process that needs no signal: the attract mode.
// Closing toGame asks it to stop.
func Announce(launch Launch, toGame io.Writer) error {
	return gob.NewEncoder(toGame).Encode(greeting{Launch: launch})
}
