package experiment

import (
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/experiment/internal/worker"
	"headstart/experiment/store"
	"headstart/model"
)

// silentFor is how long the console may say nothing before its signal counts as stalled.
const silentFor = time.Second

// Remote is the game's end of the relay. The classifier runs here, next to the game.
type Remote struct {
	Launch Launch
	Brain  Brain // nil in the attract mode

	rate    float64
	replies *worker.Queue[reply]

	mu      sync.Mutex
	latest  pulse
	heardAt time.Time
	told    int64 // the latest answer of now
}

// remoteBrain also tells the console when the player changes the sensitivity.
type remoteBrain struct {
	*feed
	remote *Remote
}

func (b remoteBrain) SetSensitivity(s float64) {
	b.feed.SetSensitivity(s)
	b.remote.replies.Send(reply{Sensitivity: &struct{ Value float64 }{min(max(s, 0), 1)}})
}

// Join connects to the console that started this process. The context that it returns ends when
// the console asks the game to stop, or dies.
func Join(ctx context.Context, fromConsole io.Reader, toConsole io.Writer) (context.Context, *Remote, error) {
	decoder, encoder := gob.NewDecoder(fromConsole), gob.NewEncoder(toConsole)
	var hello greeting
	if err := decoder.Decode(&hello); err != nil {
		return nil, nil, fmt.Errorf("no word from the console: %w", err)
	}
	r := &Remote{Launch: hello.Launch, rate: hello.Info.Rate, latest: hello.Pulse, heardAt: time.Now()}
	var f *feed
	if len(hello.Info.Channels) > 0 {
		var err error
		f, err = r.newFeed(hello)
		if err != nil {
			return nil, nil, err
		}
		r.Brain = remoteBrain{f, r}
	}
	// If the console has gone, the reading side ends the game.
	r.replies = worker.New(false, func(message reply) { _ = encoder.Encode(message) })
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		r.follow(decoder, f)
	}()
	return ctx, r, nil
}

func (r *Remote) newFeed(hello greeting) (f *feed, err error) {
	var m *model.Model
	if len(hello.Model) > 0 {
		m, err = model.Parse(hello.Model)
	}
	if err != nil {
		return nil, err
	}
	f, err = newFeed(hello.Info, hello.LeftOut, m, r, false)
	if err != nil {
		return nil, err
	}
	f.SetSensitivity(hello.Pulse.Sensitivity)
	return f, nil
}

func (r *Remote) follow(decoder *gob.Decoder, f *feed) {
	if f != nil {
		defer f.close()
	}
	for {
		var p pulse
		if err := decoder.Decode(&p); err != nil || f == nil {
			return
		}
		r.mu.Lock()
		changed := p.Sensitivity != r.latest.Sensitivity
		r.latest, r.heardAt = p, time.Now()
		r.mu.Unlock()
		if changed {
			f.SetSensitivity(p.Sensitivity)
		}
		if p.Block != nil {
			f.push(*p.Block)
		}
	}
}

// Close waits until the console has been sent every event and result.
func (r *Remote) Close() { r.replies.Close() }

// AddPong sends a result to the console.
func (r *Remote) AddPong(result store.PongResult) { r.replies.Send(reply{Pong: &result}) }

// AddBucket sends a result to the console.
func (r *Remote) AddBucket(result store.BucketResult) { r.replies.Send(reply{Bucket: &result}) }

// now runs the console's clock on since its last word.
func (r *Remote) now() int64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.told = max(r.told, r.latest.Now+int64(time.Since(r.heardAt).Seconds()*r.rate))
	return r.told
}

func (r *Remote) stalled() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.latest.Stalled || time.Since(r.heardAt) > silentFor
}

func (r *Remote) mark(e drivers.Event)      { r.replies.Send(reply{Event: &e}) }
func (r *Remote) act(action drivers.Action) { r.replies.Send(reply{Action: &action}) }
