package experiment

import (
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
)

// worker hands items, in order, to a goroutine of its own, so that a slow disk or classifier never
// holds up the sender. An inline worker does the work at once instead, which makes a visit that
// runs faster than real time repeatable.
type worker[T any] struct {
	handle func(T)
	inline bool

	mu     sync.Mutex
	queue  []T
	closed bool
	wake   chan struct{}
	done   chan struct{}
}

func newWorker[T any](inline bool, handle func(T)) *worker[T] {
	w := &worker[T]{handle: handle, inline: inline, wake: make(chan struct{}, 1), done: make(chan struct{})}
	if inline {
		close(w.done)
	} else {
		go w.run()
	}
	return w
}

// send returns how many items are waiting. After close it does nothing.
func (w *worker[T]) send(item T) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case w.closed:
	case w.inline:
		w.handle(item)
	default:
		w.queue = append(w.queue, item)
		w.signal()
	}
	return len(w.queue)
}

func (w *worker[T]) signal() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

func (w *worker[T]) run() {
	defer close(w.done)
	for range w.wake {
		w.mu.Lock()
		batch, closed := w.queue, w.closed
		w.queue = nil
		w.mu.Unlock()
		for _, item := range batch {
			_ = guarded(func() error { w.handle(item); return nil }) // logged; the next item may do better
		}
		if closed {
			return
		}
	}
}

// close waits until all that was sent has been handled.
func (w *worker[T]) close() {
	w.mu.Lock()
	w.closed = true
	w.signal()
	w.mu.Unlock()
	<-w.done
}

// guarded turns a panic into an error, so that one fault doesn't end the day's recording.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("internal error", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v; please report it with the log file", cause)
		}
	}()
	return work()
}
