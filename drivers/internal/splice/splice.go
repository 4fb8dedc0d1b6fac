// Package splice makes a recorded person obey: it plays their real rest, and joins on one of their
// real movements whenever the visitor is to move.
package splice

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"

	"headstart/drivers"
	"headstart/drivers/recording"
)

const (
	blocksPerSecond = 32
	// Times in seconds.
	longestDelay    = 60.0
	longestDuration = 3600.0
	briefestSeconds = 3 * fadeSeconds // of a movement
)

// effort is the movement that is at the end of the tape, without its rebound yet.
type effort struct {
	take         *take
	movement     *movement
	hand         drivers.Hand
	onset, until int64 // in the stream
}

type source struct {
	info     drivers.Info
	readers  []*recording.Reader
	takes    []*take
	warnings []string
	seed     uint64

	mu      sync.Mutex
	tape    *tape
	stock   *stock
	effort  *effort
	events  []drivers.Event // still to come
	seated  uint64
	failure error // os.ErrClosed once closed
}

// Open cuts one person's recordings into rest and movements; seed shuffles them. The source is a
// drivers.Actor, and unpaced: Read never waits.
func Open(paths []string, opts recording.Options, seed uint64) (drivers.Source, error) {
	if len(paths) == 0 || slices.Contains(paths, "") {
		return nil, errors.New("name one person's recordings to splice, as in splice:first.edf,second.edf")
	}
	s := &source{seed: seed}
	for i, path := range paths {
		if slices.ContainsFunc(paths[:i], func(earlier string) bool { return sameFile(earlier, path) }) {
			return nil, errors.Join(fmt.Errorf("%s is named twice, so it would both train and test; name it once", path), s.Close())
		}
		if err := s.add(path, opts); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	s.leaveOutStillTakes()
	keepApart(s.takes)
	var names []string
	for _, t := range s.takes {
		names = append(names, t.name())
	}
	s.info.Name, s.info.Origin = strings.Join(names, ", "), drivers.Spliced
	s.tape = newTape(s.info)
	s.NextVisitor()
	return s, nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func (s *source) add(path string, opts recording.Options) error {
	reader, err := recording.Open(path, opts)
	if err != nil {
		return err
	}
	s.readers = append(s.readers, reader)
	info := reader.Info()
	if len(s.readers) == 1 {
		s.info = info
	}
	sameName := func(a, b drivers.Channel) bool { return strings.EqualFold(a.Name, b.Name) }
	switch {
	case info.Rate != s.info.Rate:
		return fmt.Errorf("%s is sampled at %g Hz but the first recording at %g Hz; splice them separately", path, info.Rate, s.info.Rate)
	case !slices.EqualFunc(info.Channels, s.info.Channels, sameName):
		return fmt.Errorf("%s has other channels than the first recording; splice them separately", path)
	case samplesIn(fadeSeconds, info.Rate) < 1:
		return fmt.Errorf("%s is sampled at %g Hz, which is too slow to be EEG", path, info.Rate)
	}
	t, err := cutTake(reader)
	if err != nil {
		return err
	}
	s.takes = append(s.takes, t)
	for _, warning := range reader.Warnings() {
		s.warnings = append(s.warnings, info.Name+": "+warning)
	}
	return nil
}

// leaveOutStillTakes keeps another recording's idling away from the movements, unless there are none.
func (s *source) leaveOutStillTakes() {
	if !slices.ContainsFunc(s.takes, (*take).moves) {
		s.warnings = append(s.warnings, s.takes[0].stillness()+", so this person never moves")
		return
	}
	for _, t := range s.takes {
		if !t.moves() {
			s.warnings = append(s.warnings, t.stillness()+"; it is left out, since rest must come from the same recording as the movements")
		}
	}
	s.takes = slices.DeleteFunc(s.takes, func(t *take) bool { return !t.moves() })
}

// Warnings says what was odd about the recordings, and what was done about it.
func (s *source) Warnings() []string { return s.warnings }

func (s *source) Info() drivers.Info {
	info := s.info
	info.Channels = slices.Clone(info.Channels)
	return info
}

func (s *source) Read(ctx context.Context) (drivers.Block, error) {
	if err := ctx.Err(); err != nil {
		return drivers.Block{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	block := drivers.Block{First: s.tape.start}
	count := max(1, int64(s.info.Rate/blocksPerSecond))
	s.fillTo(block.First + count)
	if s.failure != nil {
		return drivers.Block{}, s.failure
	}
	block.Samples = s.tape.play(count)
	for len(s.events) > 0 && s.events[0].Sample < s.tape.start {
		block.Events = append(block.Events, s.events[0])
		s.events = s.events[1:]
	}
	return block, nil
}

func (s *source) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = os.ErrClosed
	var err error
	for _, reader := range s.readers {
		err = errors.Join(err, reader.Close())
	}
	return err
}

// Refit does nothing: the cap stays as it was recorded.
func (s *source) Refit(int) {}

// NextVisitor seats the same person afresh, with their stretches in another order.
func (s *source) NextVisitor() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stock = newStock(s.takes, rand.New(rand.NewPCG(s.seed, s.seated)))
	s.seated++
	s.dropPlans()
}

func (s *source) Act(action drivers.Action) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stock.serve(action.Purpose) {
		s.dropPlans()
	}
	s.letGo()
	if action.Hand == drivers.Neither || action.Hand == "" || !s.stock.current.moves() {
		return
	}
	onset := s.tape.start + s.samples(min(max(action.Delay, 0), longestDelay))
	s.move(action.Hand, onset, onset+s.samples(min(max(action.Duration, briefestSeconds), longestDuration)))
}

func (s *source) samples(seconds float64) int64 { return samplesIn(seconds, s.info.Rate) }

// dropPlans has rest follow at once.
func (s *source) dropPlans() {
	s.effort, s.events = nil, nil
	s.tape.cut(s.tape.start)
}

// letGo calls off a movement that has not begun, and goes on to the rebound of one that has.
func (s *source) letGo() {
	switch now := s.tape.start; {
	case s.effort == nil:
	case now <= s.effort.onset:
		s.dropPlans()
	case !s.effort.movement.selfPaced:
		s.effort.until = now
		s.tape.cut(now)
	}
}

// move joins on a movement, with as much of what led up to it as there is time for.
func (s *source) move(hand drivers.Hand, onset, until int64) {
	from, move := s.stock.movement(hand)
	if move == nil {
		s.events = append(s.events, drivers.Event{Sample: s.tape.start, Label: drivers.NoMovementLeftLabel})
		return
	}
	lead := min(onset-s.tape.start, move.onset-move.from)
	s.fillTo(onset - lead)
	s.tape.cut(onset - lead)
	s.begin(&effort{take: from, movement: move, hand: hand, onset: onset, until: until}, lead)
	s.events = append(s.events, drivers.Event{Sample: onset, Label: drivers.SplicedMovementLabel})
}

func (s *source) begin(e *effort, lead int64) {
	part := span{e.movement.onset - lead, e.movement.end}
	if !e.movement.selfPaced {
		part.to = min(part.to, e.movement.onset+e.until-e.onset)
	}
	s.effort = e
	s.append(e.take, part)
}

// fillTo lengthens the tape until a join could begin at a sample of the stream.
func (s *source) fillTo(sample int64) {
	for s.failure == nil && s.tape.joinAt() < sample {
		switch e := s.effort; {
		case e == nil:
			s.append(s.stock.rest())
		case !s.prolong(e):
			s.effort = nil
			s.append(e.take, span{e.movement.end, e.movement.to})
		}
	}
}

// prolong joins on another movement if the hand is to go on for longer than the recorded one did.
func (s *source) prolong(e *effort) bool {
	at := s.tape.joinAt()
	if e.movement.selfPaced || e.until-at < s.samples(shortestSeconds) {
		return false
	}
	from, move := s.stock.movement(e.hand)
	if move == nil {
		return false
	}
	s.begin(&effort{take: from, movement: move, hand: e.hand, onset: at, until: e.until}, 0)
	return true
}

// append keeps a failure for Read to report, since Act cannot.
func (s *source) append(from *take, part span) {
	if s.failure == nil {
		s.failure = s.tape.add(from, part)
	}
}
