package amp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/inputs"
	"headstart/drivers/internal/lsl"
	"headstart/drivers/internal/wire"
)

// State says whether a Link's samples are fresh.
type State string

// The states of a Link. Only while it is Streaming may anything be decided from its samples.
const (
	Streaming    State = "streaming"
	Stalled      State = "stalled" // connected, but silent or still catching up
	Reconnecting State = "reconnecting"
	Failed       State = "failed" // for good: Read returns the Problem
)

// Status is a Link's health at one instant.
type Status struct {
	State   State
	Lost    int64 // samples filled in so far
	Problem error // why it is not Streaming, and what to try
}

// ErrClosed is what Read returns after Close.
var ErrClosed = errors.New("the connection to the amplifier was closed")

var errBusy = errors.New("this computer cannot keep up with the samples: close other programs")

const (
	staleAfter   = time.Second
	queuedBlocks = 1 << 14 // over a minute from the most talkative device
)

// Link is a drivers.Source that lasts through faults. Its blocks are contiguous from sample 0,
// finite, and rounded to float32, so that what is decoded live equals what is recorded. Lost
// samples are filled in, and the block that holds them carries a drivers.GapLabel event. A gap of
// over a minute is filled for one minute, and the block after it carries a drivers.BreakLabel event.
// All methods but Read suit any goroutine.
type Link struct {
	own inputs.Source // as the source first described itself
	description
	opts      Options
	local     drivers.Source // the simulator or a replay; nil for an amplifier
	unpaced   bool
	impedance bool
	silence   error         // the Problem while it is Stalled
	outlet    *lsl.Outlet   // nil unless asked for
	listener  *lsl.Listener // nil unless other programs' markers are recorded
	outbox    *outbox       // nil unless the device stores events
	adviser   *adviser      // nil for a local source
	owned     []io.Closer

	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup
	closing sync.Once
	queue   chan drivers.Block // closed on failure

	mender  *mender
	waiting *drivers.Block // comes after the gap that is being filled

	mu       sync.Mutex
	timeline timeline
	sleep    sleepWatch
	conn     wire.Conn // nil between connections
	aligned  bool      // the timeline knows conn's numbering
	status   Status
	read     int64 // samples that Read has returned
	arrived  time.Time
	stride   time.Duration // the usual pause between blocks
	now      int64
	warnings []string
}

func newLink(own inputs.Source, opts Options) (*Link, error) {
	d, err := opts.describe(own)
	if err != nil {
		return nil, err
	}
	info, gains := d.info, d.gains
	l := &Link{
		own:         own,
		description: d,
		opts:        opts,
		silence:     errBusy,
		queue:       make(chan drivers.Block, queuedBlocks),
		mender:      newMender(info, gains),
		timeline:    timeline{clock: newClock(info.Rate), channels: len(info.Channels)},
		sleep:       newSleepWatch(timeAsleep),
		status:      Status{State: Streaming},
		arrived:     time.Now(),
	}
	if opts.Markers != Nobody {
		if l.outlet, err = lsl.NewOutlet(opts.Markers == Network); err != nil {
			return nil, err
		}
		l.owned = append(l.owned, l.outlet)
	}
	l.life, l.end = context.WithCancel(context.Background())
	l.warn(d.reading.Warnings...)
	return l, nil
}

// Info describes the signal, with the cap and the other options applied.
func (l *Link) Info() drivers.Info { return l.info }

// Describe is what Info would be under other options. It changes nothing.
func (l *Link) Describe(opts Options) (drivers.Info, error) {
	d, err := opts.describe(l.own)
	return d.info, err
}

// Read waits for the next block, through any outage. It fails only when ctx ends, after Close,
// and once the Link has Failed, which a replay does with io.EOF at its end.
func (l *Link) Read(ctx context.Context) (drivers.Block, error) {
	if l.life.Err() != nil {
		return drivers.Block{}, ErrClosed
	}
	if l.waiting == nil {
		b, err := l.take(ctx)
		if err != nil {
			return drivers.Block{}, err
		}
		l.waiting = &b
	}
	var b drivers.Block
	if l.waiting.First > l.mender.next {
		b = l.mender.filler(*l.waiting)
	} else {
		b, l.waiting = l.mender.clean(*l.waiting), nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, e := range b.Events {
		if e.Label == drivers.GapLabel {
			l.status.Lost += e.Duration
		}
	}
	l.read = l.mender.next
	return b, nil
}

func (l *Link) take(ctx context.Context) (drivers.Block, error) {
	if err := ctx.Err(); err != nil {
		return drivers.Block{}, err
	}
	if l.unpaced {
		return l.readLocal(ctx)
	}
	select {
	case <-ctx.Done():
		return drivers.Block{}, ctx.Err()
	case <-l.life.Done():
		return drivers.Block{}, ErrClosed
	case b, ok := <-l.queue:
		if !ok {
			return b, l.Status().Problem
		}
		return b, nil
	}
}

// Now returns the sample that is being measured at this instant, by the clock fit. It runs on
// through the first minute of an outage and never goes back. With Options.Fast it is the number of samples read.
func (l *Link) Now() int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.unpaced || !l.timeline.clock.started() {
		return l.read
	}
	l.timeline.skip(l.sleep.missed())
	measured := int64(l.timeline.clock.countAt(time.Now().Add(l.opts.Offset)))
	l.now = max(l.now, min(measured, l.timeline.horizon()))
	return l.now
}

// Status reports the Link's health.
func (l *Link) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	status := l.status
	if status.State == Streaming && !l.unpaced && l.stale(time.Now()) {
		status.State, status.Problem = Stalled, l.silence
	}
	return status
}

// stale is true in a silence, and also until Read has worked through a backlog.
func (l *Link) stale(now time.Time) bool {
	newest := l.arrived
	if clock := l.timeline.clock; clock.started() {
		newest = clock.timeOf(l.read)
	}
	return now.Sub(newest) > max(staleAfter, 2*l.stride)
}

// Device returns what is behind the Link, to assert drivers.Actor, drivers.Scripted or
// drivers.ImpedanceTester on. It stays valid through reconnections. Read only the Link itself.
func (l *Link) Device() drivers.Source {
	if l.local != nil {
		return l.local
	}
	if l.impedance {
		return impedanceLink{l}
	}
	return l
}

// Close releases the device and waits for the Link's goroutines.
func (l *Link) Close() error {
	var err error
	l.closing.Do(func() {
		if l.outbox != nil {
			l.outbox.flush()
		}
		l.end()
		l.workers.Wait()
		for _, thing := range l.owned {
			err = errors.Join(err, thing.Close())
		}
	})
	return err
}

// start runs acquire, which feeds the queue, until it gives up.
func (l *Link) start(acquire func() error) {
	l.workers.Go(func() {
		err := guarded(acquire)
		if l.life.Err() != nil {
			err = ErrClosed
		}
		l.setState(Failed, err)
		close(l.queue)
	})
}

// guarded keeps a driver's panic from taking the visit with it.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the driver broke down (%v): connect again, and please report this", cause)
		}
	}()
	return work()
}

func (l *Link) setState(state State, problem error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.status.State, l.status.Problem = state, problem
}

// accept takes in a block from the device.
func (l *Link) accept(b wire.Block) {
	if a := l.adviser; a != nil {
		l.warn(a.unit(b), a.bursts(b), a.rate(l.timeline.clock))
	}
	l.mu.Lock()
	l.status.State, l.status.Problem = Streaming, nil
	length := seconds(float64(len(b.Samples)/len(l.info.Channels)) / l.info.Rate)
	l.stride += (min(length, b.Arrived.Sub(l.arrived), 2*staleAfter) - l.stride) / 8
	l.arrived = b.Arrived
	l.timeline.skip(l.sleep.missed())
	placed := l.timeline.add(b)
	l.aligned = l.timeline.doubt == nil
	warnings := []string{l.breakWarning()}
	if l.listener != nil && len(placed) > 0 {
		warnings = append(warnings, l.addMarkers(&placed[len(placed)-1])...)
	}
	l.mu.Unlock()
	l.warn(warnings...)
	l.enqueue(placed)
}

// breakWarning tells once of a gap that was cut short, and is otherwise empty. It needs the lock.
func (l *Link) breakWarning() string {
	gap := l.timeline.cut.Round(time.Second)
	if gap == 0 {
		return ""
	}
	l.timeline.cut = 0
	return fmt.Sprintf("no signal came for %v, as when the computer sleeps; only one minute of that is filled in, "+
		"and a visit goes on in a new recording", gap)
}

func (l *Link) enqueue(blocks []drivers.Block) {
	for _, b := range blocks {
		select {
		case l.queue <- b:
		case <-l.life.Done():
		}
	}
}
