// Package standin imitates amplifiers on loopback and on a pseudo-terminal, quirks and faults
// included. It shares no code with the drivers, so that a mistake in one shows against the other.
package standin

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"time"
)

// Shape is what an amplifier measures.
type Shape struct {
	Rate  float64
	Names []string
	// Signal gives µV by sample and channel; nil is EEG. It is asked for samples in rising order.
	Signal func(index int64, channel int) float64
}

// Eight is a small cap over the motor cortex.
func Eight() Shape {
	return Shape{Rate: 250, Names: []string{"Fp1", "Fp2", "C3", "C4", "Cz", "Pz", "O1", "O2"}}
}

// EEG is a rhythm in noise, in whole µV. Over eight channels, no two samples are alike.
func EEG(index int64, channel int) float64 {
	noise := rand.NewPCG(uint64(index), uint64(channel))
	return math.Round(12*math.Sin(float64(index)/4+float64(channel)) + float64(noise.Uint64()%25) - 12)
}

// protocol is one way to get samples out. Its methods run under the Amplifier's lock.
type protocol interface {
	// send passes on one sample, or accounts for one that was lost on the way.
	send(index int64, values []float64, lost bool)
	flush() // ends a block
	cut()
	hang()
	garble(junk []byte)
	powerOff()
	powerOn()
	close()
}

// Amplifier measures by the clock from its start, whatever happens to its link.
// Its methods suit any goroutine.
type Amplifier struct {
	Spec string // for --amp

	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup

	mu       sync.Mutex
	protocol protocol
	shape    Shape
	started  time.Time
	next     int64
	drop     int
	off      bool
	stalled  time.Time // until
	held     time.Time // until
	lateness time.Duration
}

func newAmplifier(shape Shape) *Amplifier {
	a := &Amplifier{started: time.Now()}
	a.life, a.end = context.WithCancel(context.Background())
	a.reshape(shape)
	return a
}

func (a *Amplifier) reshape(shape Shape) {
	a.shape = shape
	if shape.Signal == nil {
		a.shape.Signal = EEG
	}
	a.next = a.measured()
}

func (a *Amplifier) measured() int64 { return int64(time.Since(a.started).Seconds() * a.shape.Rate) }

// Measured is the index of the sample that is being measured now.
func (a *Amplifier) Measured() int64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.measured()
}

// Lateness is the longest that a busy computer has kept the amplifier from sending.
func (a *Amplifier) Lateness() time.Duration {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.lateness
}

func (a *Amplifier) run(p protocol) {
	const block = 20 * time.Millisecond
	a.locked(func() { a.protocol = p })
	a.workers.Go(func() {
		for last := time.Now(); a.sleep(block); last = time.Now() {
			a.locked(func() {
				a.measure()
				a.lateness = max(a.lateness, time.Since(last)-block)
			})
		}
	})
}

func (a *Amplifier) measure() {
	now := time.Now()
	if now.Before(a.held) {
		return
	}
	values := make([]float64, len(a.shape.Names))
	for end := a.measured(); a.next < end; a.next++ {
		if a.off {
			continue
		}
		for c := range values {
			values[c] = a.shape.Signal(a.next, c)
		}
		a.protocol.send(a.next, values, a.drop > 0 || now.Before(a.stalled))
		a.drop = max(0, a.drop-1)
	}
	a.protocol.flush()
}

func (a *Amplifier) locked(work func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	work()
}

// sleep is false once the Amplifier is closed.
func (a *Amplifier) sleep(d time.Duration) bool {
	select {
	case <-a.life.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// later runs work under the lock after a while.
func (a *Amplifier) later(d time.Duration, work func()) {
	a.workers.Go(func() {
		if a.sleep(d) {
			a.locked(func() {
				if a.life.Err() == nil {
					work()
				}
			})
		}
	})
}

// Cut closes the connections, or unplugs the dongle for a moment.
func (a *Amplifier) Cut() { a.locked(a.protocol.cut) }

// Hang leaves the connections open but silent for ever. Only connecting anew helps.
func (a *Amplifier) Hang() { a.locked(a.protocol.hang) }

// Stall loses all that is measured for a while, and leaves the connections open.
func (a *Amplifier) Stall(d time.Duration) { a.locked(func() { a.stalled = time.Now().Add(d) }) }

// Burst holds samples back for a while, and then sends them all.
func (a *Amplifier) Burst(d time.Duration) { a.locked(func() { a.held = time.Now().Add(d) }) }

// Drop loses the next samples.
func (a *Amplifier) Drop(samples int) { a.locked(func() { a.drop += samples }) }

// Garble slips random bytes into the connections.
func (a *Amplifier) Garble(size int) {
	junk := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(junk)
	a.locked(func() { a.protocol.garble(junk) })
}

// Restart switches the amplifier off, and after a while on again with the given shape.
func (a *Amplifier) Restart(after time.Duration, shape Shape) {
	a.locked(func() {
		a.off = true
		a.protocol.powerOff()
	})
	a.later(after, func() {
		a.reshape(shape)
		a.off = false
		a.protocol.powerOn()
	})
}

// Close stops the amplifier and waits for its goroutines.
func (a *Amplifier) Close() {
	a.locked(func() {
		a.end()
		a.protocol.close()
	})
	a.workers.Wait()
}
