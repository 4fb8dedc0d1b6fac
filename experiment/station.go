package experiment

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/experiment/capcheck"
	"headstart/experiment/offline"
	"headstart/model"
)

const tickInterval = 20 * time.Millisecond

// Station keeps one amplifier connected through a day of visits, and hands its samples to the
// recorder, the cap check and the classifier. Its methods suit any goroutine.
type Station struct {
	link    *amp.Link
	info    drivers.Info
	stepped bool
	stop    context.CancelFunc
	workers sync.WaitGroup

	// mu guards the rest, and all the state of the visit. Nothing slow happens under it in real time.
	mu          sync.Mutex
	history     history
	signal      moment
	taps        []*tap
	visit       *Visit
	seated      bool // someone has worn the cap
	manualUntil int64
}

// tap receives every block. It must not wait.
type tap struct{ receive func(drivers.Block) }

// moment is the state of the signal, in samples.
type moment struct {
	now      int64
	received int64 // the end of what has arrived
	spoiled  int64 // the end of the latest gap
	jumped   int64 // where a replay last went on from another place; negative if never
	stalled  bool
}

// NewStation takes over a link, and reads it in real time from now on.
func NewStation(link *amp.Link) *Station {
	s := newStation(link)
	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	s.workers.Go(func() {
		// The link's status tells the user why reading ended.
		for s.acquire(ctx) == nil {
			s.tick()
		}
	})
	s.workers.Go(func() {
		ticker := time.NewTicker(tickInterval)
		defer ticker.Stop()
		for ctx.Err() == nil {
			<-ticker.C
			s.tick()
		}
	})
	return s
}

// NewSteppedStation is for a link opened with amp.Options.Fast. It reads only when a visit that
// runs unattended asks for more, so the same seed gives the same visit. A real amplifier cannot
// wait, and is read in real time all the same.
func NewSteppedStation(link *amp.Link) *Station {
	if link.Info().Origin == drivers.Live {
		return NewStation(link)
	}
	s := newStation(link)
	s.stepped = true
	return s
}

func newStation(link *amp.Link) *Station {
	info := link.Info()
	return &Station{link: link, info: info, history: history{info: info}, signal: moment{jumped: -1}, stop: func() {}}
}

// Info describes the signal.
func (s *Station) Info() drivers.Info { return s.info }

// Link gives the amplifier's health and its abilities. Only the station may read or close it.
func (s *Station) Link() *amp.Link { return s.link }

// Close releases the amplifier. Finish or suspend the visit first.
func (s *Station) Close() error {
	s.stop()
	err := s.link.Close()
	s.workers.Wait()
	return err
}

func (s *Station) acquire(ctx context.Context) error {
	b, err := s.link.Read(ctx)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.signal.received = endOf(b, s.info)
	for _, e := range b.Events {
		if e.Label == drivers.JumpLabel {
			s.signal.jumped = e.Sample
		}
		if spoils(e, s.info.Rate) {
			s.signal.spoiled = max(s.signal.spoiled, e.Sample+e.Duration)
		}
	}
	s.history.add(b)
	for _, t := range s.taps {
		t.receive(b)
	}
	return nil
}

func (s *Station) tick() {
	s.mu.Lock()
	defer s.mu.Unlock()
	status := s.link.Status()
	if stalled := status.State != amp.Streaming; stalled != s.signal.stalled {
		s.signal.stalled = stalled
		slog.Info("amplifier", "state", status.State, "problem", status.Problem)
	}
	s.signal.now = s.link.Now()
	if v := s.visit; v != nil {
		if err := guarded(func() error { v.tick(s.signal); return nil }); err != nil {
			v.series, v.problem = nil, err
		}
	}
}

// advance lets a little time pass, for a visit that runs unattended.
func (s *Station) advance(ctx context.Context) error {
	if s.stepped {
		err := s.acquire(ctx)
		s.tick()
		return err
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(tickInterval):
	}
	if status := s.link.Status(); status.State == amp.Failed {
		return status.Problem
	}
	return nil
}

// Recent returns up to the last seconds of the signal, interleaved.
func (s *Station) Recent(seconds float64) []float64 {
	count := samplesIn(seconds, s.info.Rate)
	s.mu.Lock()
	blocks := s.history.since(s.signal.received - count)
	s.mu.Unlock()
	width := len(s.info.Channels)
	samples := make([]float64, 0, int(count)*width)
	for _, b := range blocks {
		samples = append(samples, b.Samples...)
	}
	return samples[max(0, len(samples)-int(count)*width):]
}

// addTap passes on the recent blocks from a sample onwards, and then every new one. It needs mu.
func (s *Station) addTap(from int64, receive func(drivers.Block)) *tap {
	for _, b := range s.history.since(from) {
		receive(b)
	}
	t := &tap{receive}
	s.taps = append(s.taps, t)
	return t
}

// removeTap needs mu.
func (s *Station) removeTap(t *tap) {
	s.taps = slices.DeleteFunc(s.taps, func(other *tap) bool { return other == t })
}

// Listen starts a classifier outside any visit, on the electrodes that are not bad in ratings,
// until stop is called. The model may be nil.
func (s *Station) Listen(m *model.Model, ratings []capcheck.Rating) (brain Brain, stop func(), err error) {
	return s.listen(m, capcheck.WithStatus(ratings, capcheck.Bad), s.now()-samplesIn(capcheck.Seconds, s.info.Rate))
}

func (s *Station) listen(m *model.Model, leftOut []string, warmFrom int64) (Brain, func(), error) {
	f, err := newFeed(s.info, offline.LayoutOf(s.info, leftOut), m, s, s.stepped)
	if err != nil {
		return nil, nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.addTap(warmFrom, f.push)
	return f, func() {
		s.mu.Lock()
		s.removeTap(t)
		s.mu.Unlock()
		f.close()
	}, nil
}

func (s *Station) now() int64 { return s.link.Now() }

func (s *Station) stalled() bool { return s.link.Status().State != amp.Streaming }

func (s *Station) mark(e drivers.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.note(e)
}

// note records an event and passes it on to other programs. It needs mu.
func (s *Station) note(e drivers.Event) {
	_ = s.link.WriteEvent(e) // a courtesy to other programs; our own record follows
	if v := s.visit; v != nil && v.recorder != nil {
		v.recorder.mark(e)
	}
}
