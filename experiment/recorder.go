package experiment

import (
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"headstart/drivers"
	"headstart/experiment/store"
)

const (
	syncInterval  = 500 * time.Millisecond
	retryInterval = time.Second
	spaceInterval = 10 * time.Second
	// backlogValues bounds what waits in memory for a full disk: an hour of 32 channels at 500 Hz.
	backlogValues = 60 << 20
	visitSeconds  = 20 * 60
)

// entry is one thing to put on disk: a block, an event, or else the electrodes to leave out.
type entry struct {
	block   *drivers.Block
	event   *drivers.Event
	leftOut []string
}

// recorder writes a visit's signal as it arrives. While the disk refuses, it keeps the signal
// in memory and tries again, so that making room in time loses nothing.
type recorder struct {
	store  *store.Store
	id     store.ID
	info   drivers.Info
	writer *worker[entry]

	// Only the writer touches these.
	run       *store.Run
	first     int64 // the run's first sample
	leftOut   []string
	backlog   []entry
	waiting   int // values in the backlog
	nextTry   time.Time
	nextSync  time.Time
	nextSpace time.Time

	mu       sync.Mutex
	failure  error
	shortage error
}

// bytesPerVisit is the room that a long visit takes.
func bytesPerVisit(info drivers.Info) int64 {
	return int64(visitSeconds*info.Rate) * int64(len(info.Channels)) * 4
}

func newRecorder(st *store.Store, id store.ID, info drivers.Info, inline bool) *recorder {
	r := &recorder{store: st, id: id, info: info}
	r.writer = newWorker(inline, r.accept)
	return r
}

func (r *recorder) write(b drivers.Block) {
	r.writer.send(entry{block: &b})
	for _, e := range b.Events {
		// The prefix keeps a replayed file's own cues from being counted twice.
		if !strings.HasPrefix(e.Label, "BAD") {
			e.Label = "source/" + e.Label
		}
		r.mark(e)
	}
}

func (r *recorder) mark(e drivers.Event)    { r.writer.send(entry{event: &e}) }
func (r *recorder) leaveOut(names []string) { r.writer.send(entry{leftOut: names}) }

// problems returns why the signal is not reaching the disk, and why it soon may not.
func (r *recorder) problems() (failure, shortage error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.failure, r.shortage
}

func (r *recorder) accept(e entry) {
	r.backlog = append(r.backlog, e)
	if e.block != nil {
		r.waiting += len(e.block.Samples)
	}
	now := time.Now()
	if now.Before(r.nextTry) {
		return
	}
	err := r.flush()
	if err == nil && r.run != nil && !r.writer.inline && now.After(r.nextSync) {
		err, r.nextSync = r.run.Sync(), now.Add(syncInterval)
	}
	_, shortage := r.problems()
	if now.After(r.nextSpace) {
		shortage, r.nextSpace = r.store.CheckSpace(bytesPerVisit(r.info)/4), now.Add(spaceInterval)
	}
	if err != nil {
		r.nextTry = now.Add(retryInterval)
		r.shed()
		err = fmt.Errorf("%w; the signal waits in memory until there is room", err)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if (err == nil) != (r.failure == nil) {
		slog.Warn("recording", "visit", r.id, "problem", err)
	}
	r.failure, r.shortage = err, shortage
}

func (r *recorder) flush() error {
	for len(r.backlog) > 0 {
		if err := r.put(r.backlog[0]); err != nil {
			return err
		}
		r.backlog[0] = entry{}
		r.backlog = r.backlog[1:]
	}
	return nil
}

func (r *recorder) put(e entry) (err error) {
	switch {
	case e.block != nil:
		if r.run == nil {
			if r.run, err = r.store.NewRun(r.id, r.info, r.leftOut); err != nil {
				return err
			}
			r.first = e.block.First
		}
		if err = r.run.Write(e.block.Samples); err == nil {
			r.waiting -= len(e.block.Samples)
		}
	case e.event != nil:
		if event := *e.event; r.run != nil && event.Sample >= r.first {
			event.Sample -= r.first
			err = r.run.Mark(event)
		}
	default:
		if r.leftOut = e.leftOut; r.run != nil {
			err = r.run.LeaveOut(e.leftOut)
		}
	}
	return err
}

// shed gives up a backlog that has outgrown memory. What follows starts a new run.
func (r *recorder) shed() {
	if r.waiting < backlogValues {
		return
	}
	slog.Error("signal dropped for want of disk space", "visit", r.id, "values", r.waiting)
	if r.run != nil {
		_ = r.run.Close() // the disk is already known to be failing
	}
	r.run, r.backlog, r.waiting = nil, nil, 0
}

// close writes what is left. After an error it may be called again.
func (r *recorder) close() error {
	r.writer.close()
	if err := r.flush(); err != nil {
		return fmt.Errorf("%.0f s of signal are not saved yet: %w", float64(r.waiting/len(r.info.Channels))/r.info.Rate, err)
	}
	return r.release()
}

// release closes the files, whatever is still waiting.
func (r *recorder) release() error {
	r.writer.close()
	if r.run == nil {
		return nil
	}
	run := r.run
	r.run = nil
	return run.Close()
}
