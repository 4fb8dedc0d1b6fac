// Package worker does slow work in order, away from its sender.
package worker

import (
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
)

// Queue hands items, in order, to a goroutine of its own, so that a slow disk or classifier never
// holds up the sender. An inline queue does the work at once instead, which makes a visit that
// runs faster than real time repeatable.
type Queue[T any] struct {
	handle func(T)
	inline bool

	mu     sync.Mutex
	queue  []T
	closed bool
	wake   chan struct{}
	done   chan struct{}
}

// New starts a queue.
func New[T any](inline bool, handle func(T)) *Queue[T] {
	q := &Queue[T]{handle: handle, inline: inline, wake: make(chan struct{}, 1), done: make(chan struct{})}
	if inline {
		close(q.done)
	} else {
		go q.run()
	}
	return q
}

// Send returns how many items are waiting. After Close it does nothing.
func (q *Queue[T]) Send(item T) int {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch {
	case q.closed:
	case q.inline:
		q.handle(item)
	default:
		q.queue = append(q.queue, item)
		q.notify()
	}
	return len(q.queue)
}

func (q *Queue[T]) notify() {
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

func (q *Queue[T]) run() {
	defer close(q.done)
	for range q.wake {
		q.mu.Lock()
		batch, closed := q.queue, q.closed
		q.queue = nil
		q.mu.Unlock()
		for _, item := range batch {
			_ = Guard(func() { q.handle(item) }) // logged; the next item may do better
		}
		if closed {
			return
		}
	}
}

// Close waits until all that was sent has been handled.
func (q *Queue[T]) Close() {
	q.mu.Lock()
	q.closed = true
	q.notify()
	q.mu.Unlock()
	<-q.done
}

// Guard turns a panic into an error, so that one fault doesn't end the day's recording.
func Guard(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("internal error", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("internal error: %v; please report it with the log file", cause)
		}
	}()
	work()
	return nil
}
