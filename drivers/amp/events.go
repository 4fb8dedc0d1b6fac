package amp

import (
	"context"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/wire"
)

const (
	queuedEvents = 1024
	eventRetry   = 100 * time.Millisecond
	lastEvents   = 500 * time.Millisecond // for which Close lets queued events go out
)

// eventSink is a connection that stores events, in the device's own numbering.
type eventSink interface {
	WriteEvent(context.Context, drivers.Event) error
}

// outbox holds events for the device, also through an outage.
type outbox struct {
	events chan drivers.Event
	finish chan struct{}
	done   chan struct{}
}

// WriteEvent passes a cue or a prediction on to the FieldTrip buffer and the LSL marker outlet,
// where there is one. It never blocks.
func (l *Link) WriteEvent(e drivers.Event) error {
	if l.life.Err() != nil {
		return ErrClosed
	}
	if l.outlet != nil {
		// A marker has no length. A trial is known only once it is over, and its cue has marked the start.
		l.outlet.Push(e.Label, l.timeOf(e.Sample+e.Duration))
	}
	if l.outbox != nil {
		select {
		case l.outbox.events <- e:
		default:
			l.warn("some events did not reach the buffer, which was away or too slow; the recording has them all")
		}
	}
	return nil
}

// timeOf is the inverse of Now.
func (l *Link) timeOf(sample int64) time.Time {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.unpaced || !l.timeline.clock.started() {
		return time.Now()
	}
	return l.timeline.clock.timeOf(sample).Add(-l.opts.Offset)
}

func (l *Link) startOutbox() {
	o := &outbox{events: make(chan drivers.Event, queuedEvents), finish: make(chan struct{}), done: make(chan struct{})}
	l.outbox = o
	l.workers.Go(func() {
		defer close(o.done)
		for l.life.Err() == nil {
			select {
			case e := <-o.events:
				l.deliver(e)
			case <-o.finish:
				if len(o.events) == 0 {
					return
				}
			}
		}
	})
}

// deliver waits for a connection whose numbering is known. An event from before the device's
// restart has no place in its new recording.
func (l *Link) deliver(e drivers.Event) {
	const attempts = 3
	for failed := 0; failed < attempts; {
		l.mu.Lock()
		sink, connected := l.conn.(eventSink)
		ready, theirs := connected && l.aligned, e
		theirs.Sample -= l.timeline.shift
		l.mu.Unlock()
		if ready {
			if theirs.Sample < 0 || guarded(func() error { return sink.WriteEvent(l.life, theirs) }) == nil {
				return
			}
			failed++
		}
		if wire.Sleep(l.life, eventRetry) != nil {
			return
		}
	}
	l.warn("the buffer refused some events; the recording has them all")
}

// flush gives the queued events a moment to go out.
func (o *outbox) flush() {
	close(o.finish)
	select {
	case <-o.done:
	case <-time.After(lastEvents):
	}
}
