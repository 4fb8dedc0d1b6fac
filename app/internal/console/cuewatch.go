package console

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"headstart/experiment"
)

const (
	// lateCue is how many seconds a cue may stay undrawn. The decoder's window opens then.
	lateCue = 0.5
	// After slowAfter late cues the computer is taken to be slow. It gets twice as long, so that the visit still ends.
	slowAfter     = 2
	watchInterval = 50 * time.Millisecond
)

// cueGiver is the part of a visit that a cueWatch needs.
type cueGiver interface {
	Snapshot() experiment.Snapshot
	Pause()
}

// cueWatch withdraws a trial whose cue did not reach the screen in time, so that it is given again.
// The cues follow the signal's clock, while drawing can stop: on Windows, for as long as a window is dragged.
type cueWatch struct {
	mu            sync.Mutex
	visit         cueGiver       // nil between visits
	handed, drawn experiment.Cue // the cues of the last frame and the one before
	paused        bool
	withdrawn     int // trials of this visit
}

// frame notes the cue that is about to be drawn, and reports whether the watch paused the visit since the last frame.
func (w *cueWatch) frame(visit cueGiver, cue experiment.Cue) (paused bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	paused = w.paused
	if visit != w.visit {
		w.withdrawn = 0
	}
	w.visit, w.drawn, w.handed, w.paused = visit, w.handed, cue, false
	return paused
}

// run needs a goroutine that does not draw.
func (w *cueWatch) run(ctx context.Context) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for ctx.Err() == nil {
		<-ticker.C
		w.check()
	}
}

func (w *cueWatch) check() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.visit == nil {
		return
	}
	cue := w.visit.Snapshot().Cue
	drawn := w.drawn.Phase == experiment.Move && w.drawn.Done == cue.Done
	limit := lateCue
	if w.withdrawn >= slowAfter {
		limit *= 2
	}
	if cue.Phase == experiment.Move && !drawn && (cue.Elapsed > limit || cue.Remaining < 3*watchInterval.Seconds()) {
		slog.Warn("a cue was not drawn in time", "trial", cue.Done+1)
		w.visit.Pause()
		w.paused = true
		w.withdrawn++
	}
}

// repeatUndrawnCue lets cues go on that the watch paused.
func (c *console) repeatUndrawnCue(cue experiment.Cue) {
	if c.visit == nil {
		c.watch.frame(nil, cue)
	} else if c.watch.frame(c.visit, cue) && c.screen == c.home() && c.win.Canvas().Overlays().Top() == nil {
		c.visit.Continue()
		c.win.Tell(c.win.Tr.Sprintf("The screen fell behind, so that trial comes again."))
	}
}
