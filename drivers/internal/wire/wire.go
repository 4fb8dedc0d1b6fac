// Package wire is what the amplifier drivers share: the shape of one connection, the bounds on
// what a peer may claim, and input and output that a context can interrupt.
package wire

import (
	"context"
	"fmt"
	"time"

	"headstart/drivers"
)

// Bounds on a peer's description of its signal.
const (
	MaxChannels = 1024
	MinRate     = 1
	MaxRate     = 50_000
)

// Block is a drivers.Block in the device's own numbering, with what is known about that numbering.
type Block struct {
	drivers.Block
	// Restart says that First does not follow from the block before, so only the clock can tell
	// how much is missing.
	Restart bool
	// Wrap is the period of the device's counter in samples: a loss may be longer than it seems
	// by a multiple of this. 0 when nothing is known.
	Wrap int64
	// Slack is the lasting lateness that proves a loss, for a device whose timing allows a
	// stricter limit than the usual half second.
	Slack time.Duration
	// Transit is how long before Arrived the last sample was measured, if the device tells.
	Transit time.Duration
}

// Conn is one connection to a device. After an error from Read it is good only for Close.
type Conn interface {
	Info() drivers.Info
	// Read returns at least one sample, and hands over the block's memory.
	Read(ctx context.Context) (Block, error)
	// Close is not called during a Read.
	Close() error
}

// Dial connects to a device, and again after each fault. ctx bounds the connecting only.
type Dial func(ctx context.Context) (Conn, error)

// CheckShape refuses a signal that no EEG amplifier sends.
func CheckShape(channels int64, rate float64) error {
	if channels < 1 || channels > MaxChannels {
		return fmt.Errorf("it announces %d channels, and 1 to %d are allowed", channels, MaxChannels)
	}
	if !(rate >= MinRate && rate <= MaxRate) {
		return fmt.Errorf("it announces %g samples a second, and %d to %d are allowed", rate, MinRate, MaxRate)
	}
	return nil
}

// Sleep waits for d, unless ctx ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return ctx.Err()
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-timer.C:
		return nil
	}
}
