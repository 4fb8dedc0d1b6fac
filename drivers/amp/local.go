package amp

import (
	"context"
	"time"

	"headstart/drivers"
	"headstart/drivers/internal/inputs"
	"headstart/drivers/internal/wire"
)

// linkLocal wraps the simulator or a replay, which make samples as fast as they are asked.
func linkLocal(source drivers.Source, opts Options) (*Link, error) {
	l, err := newLink(inputs.Source{Info: source.Info()}, opts)
	if err != nil {
		source.Close()
		return nil, err
	}
	l.local, l.unpaced, l.owned = source, opts.Fast, append(l.owned, source)
	if files, ok := source.(interface{ Warnings() []string }); ok {
		l.warn(files.Warnings()...)
	}
	if !l.unpaced {
		l.start(l.pace)
	}
	return l, nil
}

func (l *Link) readLocal(ctx context.Context) (drivers.Block, error) {
	for {
		b, err := l.local.Read(ctx)
		if err != nil || len(b.Samples) > 0 {
			b.Arrived = time.Now()
			return b, err
		}
	}
}

// longestBacklog is how much a local source catches up on. After a longer standstill it loses the time, as an amplifier would.
const longestBacklog = 10 * time.Second

// pace releases each block when an amplifier would have.
func (l *Link) pace() error {
	start := time.Now()
	due := func(count int64) time.Time { return start.Add(seconds(float64(count) / l.info.Rate)) }
	var end, length int64
	for {
		// Waiting before the block is made lets the simulated visitor obey the latest cue.
		if err := wire.Sleep(l.life, time.Until(due(end+length))); err != nil {
			return err
		}
		if behind := time.Since(due(end + length)); behind > longestBacklog {
			start = start.Add(behind)
		}
		b, err := l.readLocal(l.life)
		if err != nil {
			return err
		}
		length = int64(len(b.Samples) / len(l.info.Channels))
		end = b.First + length
		if err := wire.Sleep(l.life, time.Until(due(end))); err != nil {
			return err
		}
		b.Arrived = time.Now()
		l.accept(wire.Block{Block: b, Transit: b.Arrived.Sub(due(end))})
	}
}
