package app

import (
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/sync/errgroup"

	"headstart/drivers/recording"
)

// readAhead hands a recording's samples to use, in order, while another core reads the next block.
func readAhead(ctx context.Context, reader *recording.Reader, use func(samples []float64) error) error {
	const blockValues = 1 << 15
	width := len(reader.Info().Channels)
	size := max(1, blockValues/width) * width
	// The channel has no buffer, so once one block is taken the other is free again.
	blocks, free, other := make(chan []float64), make([]float64, size), make([]float64, size)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		defer close(blocks)
		defer recoverInto(&err)
		for ; ; free, other = other, free {
			n, err := reader.Read(free)
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			select {
			case blocks <- free[:n*width]:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	})
	group.Go(func() (err error) {
		defer recoverInto(&err)
		for samples := range blocks {
			if err := use(samples); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

// recoverInto turns a goroutine's panic, which Main could not catch, into its error.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v; please report it with the command you ran", cause)
	}
}
