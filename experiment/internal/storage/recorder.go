package storage

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"headstart/drivers"
	"headstart/experiment/internal/worker"
	"headstart/experiment/store"
)

const (
	syncInterval  = 500 * time.Millisecond
	retryInterval = time.Second
	spaceInterval = 10 * time.Second
	// backlogValues bounds what waits in memory for a full or slow disk: an hour of 32 channels at 500 Hz.
	backlogValues = 60 << 20
	visitSeconds  = 20 * 60
)

var errBacklogFull = errors.New("the disk has taken no signal for a long time, and what comes now is lost; make room on it")

// entry is one thing to put on disk: a block, an event, or else the electrodes to leave out.
type entry struct {
	block   *drivers.Block
	newRun  bool // the block does not continue the one before
	event   *drivers.Event
	leftOut []string
	retry   bool // there is nothing new, but the disk may take the backlog by now
}

// Recorder writes a visit's signal as it arrives. While the disk refuses, it keeps the signal
// in memory and tries again, so that making room in time loses nothing.
type Recorder struct {
	store   *store.Store
	id      store.ID
	info    drivers.Info
	writer  *worker.Queue[entry]
	inline  bool
	limit   int64        // of waiting
	waiting atomic.Int64 // values that were sent to the writer and are not on disk

	// Only the writer touches these.
	run       *store.Run
	first     int64 // the run's first sample
	leftOut   []string
	backlog   []entry
	nextTry   time.Time
	nextSync  time.Time
	nextSpace time.Time

	mu         sync.Mutex
	failure    error
	shortage   error
	runs       int   // the number of the run that the latest block went to
	start, end int64 // of that run, in the stream's samples; end is negative before the first block
}

// BytesPerVisit is the room that a long visit takes.
func BytesPerVisit(info drivers.Info) int64 {
	return int64(visitSeconds*info.Rate) * int64(len(info.Channels)) * 4
}

// NewRecorder returns nil for a visitor who declined storage.
func NewRecorder(st *store.Store, record store.Record, info drivers.Info, inline bool) *Recorder {
	if !record.Consent.Stored {
		return nil
	}
	r := &Recorder{store: st, id: record.ID, info: info, inline: inline, limit: backlogValues}
	r.runs, r.end = st.NextRun(record.ID, info.Origin), -1
	r.writer = worker.New(inline, r.accept)
	return r
}

// Write adds a block, with the events that came with it. While the backlog is full it drops them.
// What follows that, or a break in the signal, starts a new run.
func (r *Recorder) Write(b drivers.Block) {
	if r.waiting.Load() >= r.limit {
		r.writer.Send(entry{retry: true})
		return
	}
	r.waiting.Add(int64(len(b.Samples)))
	r.writer.Send(entry{block: &b, newRun: r.follow(b)})
	for _, e := range b.Events {
		// The prefix keeps a replayed file's own cues from being counted twice.
		if !strings.HasPrefix(e.Label, "BAD") {
			e.Label = "source/" + e.Label
		}
		r.Mark(e)
	}
}

// follow notes a block's place, and reports whether it ends one run and starts another.
func (r *Recorder) follow(b drivers.Block) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	isBreak := func(e drivers.Event) bool { return e.Label == drivers.BreakLabel }
	newRun := r.end >= 0 && (b.First != r.end || slices.ContainsFunc(b.Events, isBreak))
	if newRun {
		r.runs++
	}
	if newRun || r.end < 0 {
		r.start = b.First
	}
	r.end = b.First + int64(len(b.Samples)/len(r.info.Channels))
	return newRun
}

// Position gives the place in the recordings of a recent sample. Without a recorder that is nowhere.
func (r *Recorder) Position(sample int64) store.Position {
	if r == nil {
		return store.Position{}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return store.Position{Run: r.runs, Sample: max(0, min(sample, r.end)-r.start)}
}

// Mark adds an event.
func (r *Recorder) Mark(e drivers.Event) { r.writer.Send(entry{event: &e}) }

// LeaveOut marks electrodes as bad.
func (r *Recorder) LeaveOut(names []string) { r.writer.Send(entry{leftOut: names}) }

// Problems returns why the signal is not reaching the disk, and why it soon may not.
func (r *Recorder) Problems() (failure, shortage error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.waiting.Load() >= r.limit {
		return errBacklogFull, r.shortage
	}
	return r.failure, r.shortage
}

func (r *Recorder) accept(e entry) {
	if !e.retry {
		r.backlog = append(r.backlog, e)
	}
	now := time.Now()
	if now.Before(r.nextTry) {
		return
	}
	err := r.flush()
	if err == nil && r.run != nil && !r.inline && now.After(r.nextSync) {
		err = r.run.Sync()
		r.nextSync = now.Add(syncInterval)
	}
	_, shortage := r.Problems()
	if now.After(r.nextSpace) {
		shortage = r.store.CheckSpace(BytesPerVisit(r.info) / 4)
		r.nextSpace = now.Add(spaceInterval)
	}
	if err != nil {
		r.nextTry = now.Add(retryInterval)
		err = fmt.Errorf("%w; the signal waits in memory until there is room", err)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if (err == nil) != (r.failure == nil) {
		slog.Warn("recording", "visit", r.id, "problem", err)
	}
	r.failure, r.shortage = err, shortage
}

func (r *Recorder) flush() error {
	for len(r.backlog) > 0 {
		if err := r.put(r.backlog[0]); err != nil {
			return err
		}
		r.backlog[0] = entry{}
		r.backlog = r.backlog[1:]
	}
	return nil
}

func (r *Recorder) put(e entry) error {
	switch {
	case e.block != nil:
		if e.newRun && r.first != e.block.First {
			if err := r.closeRun(); err != nil {
				return err
			}
		}
		if r.run == nil {
			run, err := r.store.NewRun(r.id, r.info, r.leftOut)
			if err != nil {
				return err
			}
			r.run, r.first = run, e.block.First
		}
		if err := r.run.Write(e.block.Samples); err != nil {
			return err
		}
		r.waiting.Add(-int64(len(e.block.Samples)))
	case e.event == nil:
		r.leftOut = e.leftOut
		if r.run != nil {
			return r.run.LeaveOut(e.leftOut)
		}
	case r.run != nil && e.event.Sample >= r.first:
		event := *e.event
		event.Sample -= r.first
		return r.run.Mark(event)
	}
	return nil
}

// Close writes what is left. After an error it may be called again.
func (r *Recorder) Close() error {
	r.writer.Close()
	if err := r.flush(); err != nil {
		seconds := float64(r.waiting.Load()) / float64(len(r.info.Channels)) / r.info.Rate
		return fmt.Errorf("%.0f s of signal are not saved yet: %w", seconds, err)
	}
	return r.closeRun()
}

// Abandon closes the files, and gives up what the disk still refuses.
func (r *Recorder) Abandon() error {
	err := r.Close()
	r.backlog = nil
	r.waiting.Store(0)
	return cmp.Or(err, r.closeRun())
}

func (r *Recorder) closeRun() error {
	if r.run == nil {
		return nil
	}
	run := r.run
	r.run = nil
	return run.Close()
}
