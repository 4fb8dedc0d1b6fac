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
	"headstart/model"
)

const tickInterval = 20 * time.Millisecond

// Station owns the signal of one amplifier through a day of visits: it reads it, keeps the recent
// past, and hands it to those who follow it. Its methods suit any goroutine.
type Station struct {
	link    *amp.Link
	info    drivers.Info
	stepped bool
	stop    context.CancelFunc
	workers sync.WaitGroup

	mu          sync.Mutex // never held while tick runs, so the wearer may call the station
	history     history
	signal      moment
	taps        []*tap
	wearer      *wearer // nil while nobody wears the cap
	worn        bool
	manualUntil int64
	kept        []string // electrodes that FitUnattended keeps even if they are red
}

// tap receives every block. It must neither wait nor call the station.
type tap struct{ receive func(drivers.Block) }

// wearer follows the signal for as long as it is one person's.
type wearer struct {
	recorder sink   // nil if nothing is recorded
	tick     func() // told that time has passed
}

// sink takes a signal and its events, on the same terms as a tap.
type sink interface {
	Write(drivers.Block)
	Mark(drivers.Event)
}

// moment is the state of the signal, in samples.
type moment struct {
	now      int64
	received int64 // the end of what has arrived
	lost     int64 // of those samples, how many were filled in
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
	s.workers.Go(func() { every(ctx, tickInterval, s.tick) })
	return s
}

// every calls each at an interval, until ctx ends.
func every(ctx context.Context, interval time.Duration, each func()) {
	for range time.Tick(interval) {
		if ctx.Err() != nil {
			return
		}
		each()
	}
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
		if e.Label == drivers.GapLabel {
			s.signal.lost += e.Duration
		}
		if spoils(e, s.info.Rate) {
			s.signal.spoiled = max(s.signal.spoiled, e.Sample+e.Duration)
		}
	}
	s.history.add(b)
	if s.wearer != nil && s.wearer.recorder != nil {
		s.wearer.recorder.Write(b)
	}
	for _, t := range s.taps {
		t.receive(b)
	}
	return nil
}

func (s *Station) tick() {
	s.mu.Lock()
	status := s.link.Status()
	if stalled := status.State != amp.Streaming; stalled != s.signal.stalled {
		s.signal.stalled = stalled
		slog.Info("amplifier", "state", status.State, "problem", status.Problem)
	}
	s.signal.now = s.link.Now()
	wearer := s.wearer
	s.mu.Unlock()
	if wearer != nil {
		wearer.tick()
	}
}

func (s *Station) moment() moment {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.signal
}

// seat gives the signal from now on to a wearer, and to no earlier one. What came before is dropped:
// it may be someone else's, who may not have agreed to storage.
func (s *Station) seat(w *wearer, newPerson bool) moment {
	s.mu.Lock()
	defer s.mu.Unlock()
	if actor, ok := s.link.Device().(drivers.Actor); ok && s.worn && newPerson {
		actor.NextVisitor()
	}
	if replay, ok := s.scripted(); ok && (s.worn || !s.stepped) {
		replay.Loop(0, replay.Script().End)
	}
	s.wearer, s.worn = w, true
	s.history.blocks, s.manualUntil = nil, 0
	return s.signal
}

// unseat leaves nothing of a wearer in the station, and reports whether they were still in it.
func (s *Station) unseat(w *wearer) (last moment, seated bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.wearer != w {
		return moment{}, false
	}
	s.wearer, s.history.blocks = nil, nil
	return s.signal, true
}

// advance lets a little time pass, for a visit that runs unattended.
func (s *Station) advance(ctx context.Context) error {
	if s.stepped {
		err := s.acquire(ctx)
		s.tick()
		return err
	}
	time.Sleep(tickInterval)
	if status := s.link.Status(); status.State == amp.Failed {
		return status.Problem
	}
	return ctx.Err()
}

// catchUp waits for the sample that is being measured now. Events are stamped ahead of the
// samples that have arrived, so a recording's last ones would else lie beyond its end.
func (s *Station) catchUp() {
	now, limit := s.now(), time.Now().Add(amp.LargestOffset+time.Second)
	for !s.stepped && !s.stalled() && s.moment().received <= now && time.Now().Before(limit) {
		time.Sleep(tickInterval)
	}
}

// since returns the recent blocks that end after a sample.
func (s *Station) since(sample int64) []drivers.Block {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.history.since(sample)
}

// Blocks returns what has come since a sample, of the last seconds at most. The caller must not change it.
func (s *Station) Blocks(since int64, seconds float64) []drivers.Block {
	return s.since(max(since, s.moment().received-samplesIn(seconds, s.info.Rate)))
}

// Recent returns up to the last seconds of the signal, interleaved.
func (s *Station) Recent(seconds float64) []float64 {
	count := samplesIn(seconds, s.info.Rate)
	width := len(s.info.Channels)
	samples := make([]float64, 0, int(count)*width)
	for _, b := range s.since(s.moment().received - count) {
		samples = append(samples, b.Samples...)
	}
	return samples[max(0, len(samples)-int(count)*width):]
}

// addTap passes on the recent blocks from a sample onwards, and then every new one until remove is called.
func (s *Station) addTap(from int64, receive func(drivers.Block)) (remove func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, b := range s.history.since(from) {
		receive(b)
	}
	t := &tap{receive}
	s.taps = append(s.taps, t)
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.taps = slices.DeleteFunc(s.taps, func(other *tap) bool { return other == t })
	}
}

// Listen starts a classifier outside any visit, on the electrodes that ratings do not leave out,
// until stop is called. The model may be nil.
func (s *Station) Listen(m *model.Model, ratings []capcheck.Rating) (brain Brain, stop func(), err error) {
	return s.listen(m, capcheck.LeftOut(ratings), s.now()-samplesIn(capcheck.Seconds, s.info.Rate))
}

func (s *Station) listen(m *model.Model, leftOut []string, warmFrom int64) (Brain, func(), error) {
	f, err := newFeed(s.info, leftOut, m, s, s.stepped)
	if err != nil {
		return nil, nil, err
	}
	remove := s.addTap(warmFrom, f.push)
	return f, func() {
		remove()
		f.close()
	}, nil
}

func (s *Station) now() int64 { return s.link.Now() }

func (s *Station) stalled() bool { return s.link.Status().State != amp.Streaming }

// mark records an event and passes it on to other programs.
func (s *Station) mark(e drivers.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.link.WriteEvent(e) // a courtesy to other programs; our own record follows
	if s.wearer != nil && s.wearer.recorder != nil {
		s.wearer.recorder.Mark(e)
	}
}
