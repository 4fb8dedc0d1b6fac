package lsl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"headstart/drivers/internal/wire"
)

const (
	mostMarkerStreams = 32
	// refusedPause spares a stream that cannot be read a new request after every search.
	refusedPause = 3 * time.Second
)

// Marker is an event that another program published.
type Marker struct {
	Label string
	At    time.Time // on this computer's clock
}

// Listener follows every marker stream that it can find, also those that appear later or restart.
// Its methods suit any goroutine.
type Listener struct {
	end     context.CancelFunc
	workers sync.WaitGroup

	mu       sync.Mutex
	followed map[string]bool // by UID
	markers  []Marker
	problems []error
}

// Listen starts to search for marker streams where Scan would.
func Listen(where string) *Listener {
	life, end := context.WithCancel(context.Background())
	l := &Listener{end: end, followed: map[string]bool{}}
	l.workers.Go(func() {
		for life.Err() == nil {
			// A search fails while the network is down, which the EEG's own connection reports.
			streams, _ := search(life, where, queryInterval, func([]Stream) bool { return false })
			for _, stream := range streams {
				if stream.carriesMarkers() && l.adopt(stream) {
					l.workers.Go(func() { l.follow(life, stream) })
				}
			}
			_ = wire.Sleep(life, queryInterval)
		}
	})
	return l
}

// carriesMarkers is false for our own stream, and for that of the next booth.
func (d description) carriesMarkers() bool {
	_, numeric := formats[d.Format]
	typed := strings.HasPrefix(strings.ToLower(d.Type), "marker")
	switch {
	case strings.HasPrefix(d.SourceID, ownSourcePrefix), d.ChannelCount < 1, d.ChannelCount > wire.MaxChannels:
		return false
	case d.Format == textFormat:
		return typed || d.Rate == 0
	}
	return numeric && typed && d.Rate == 0
}

func (l *Listener) adopt(stream Stream) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.followed[stream.UID] || len(l.followed) >= mostMarkerStreams {
		return false
	}
	l.followed[stream.UID] = true
	return true
}

// follow reads a stream until it ends. The next search finds it again if it is still there.
func (l *Listener) follow(ctx context.Context, stream Stream) {
	connection, err := subscribe(ctx, stream)
	if err == nil {
		err = l.receive(ctx, connection)
		connection.Close()
	}
	// A program that ends closes its stream, which is no fault.
	if ctx.Err() == nil && (connection == nil || errors.Is(err, errGarbled)) {
		l.report(fmt.Errorf("the markers of the LSL stream %q are not being recorded: %w", stream.Name, err))
		_ = wire.Sleep(ctx, refusedPause)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.followed, stream.UID)
}

func (l *Listener) receive(ctx context.Context, from *subscription) error {
	return wire.Exchange(ctx, from.socket, 0, func() error {
		last := 0.0
		for {
			label, stamp, stamped, err := from.feed.nextMarker()
			if err != nil {
				return err
			}
			arrived := time.Now()
			if stamped {
				last = stamp
			}
			<-from.meter.tried
			if label != "" {
				l.add(Marker{Label: label, At: from.meter.instant(last, arrived)})
			}
		}
	})
}

func (l *Listener) add(marker Marker) {
	l.mu.Lock()
	full := len(l.markers) >= waitingMarkers
	if !full {
		l.markers = append(l.markers, marker)
	}
	l.mu.Unlock()
	if full {
		l.report(errTooManyMarkers)
	}
}

// waitingMarkers bounds those that wait for their sample, as through an outage of the EEG.
const waitingMarkers = 1 << 14

var errTooManyMarkers = errors.New("some LSL markers were dropped: thousands came while no EEG did")

func (l *Listener) report(problem error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.problems) < mostMarkerStreams {
		l.problems = append(l.problems, problem)
	}
}

// Take hands over the markers from before an instant, in the order of time, and what went wrong since the last call.
func (l *Listener) Take(before time.Time) (markers []Marker, problems []error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	slices.SortStableFunc(l.markers, func(a, b Marker) int { return a.At.Compare(b.At) })
	due, _ := slices.BinarySearchFunc(l.markers, before, func(m Marker, t time.Time) int { return m.At.Compare(t) })
	markers = slices.Clone(l.markers[:due])
	l.markers = slices.Delete(l.markers, 0, due)
	problems = l.problems
	l.problems = nil
	return markers, problems
}

// Close stops listening, and waits for the Listener's goroutines.
func (l *Listener) Close() error {
	l.end()
	l.workers.Wait()
	return nil
}
