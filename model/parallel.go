package model

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// inParallel runs jobs 0 to count-1 on all cores, and stops at the first error.
func inParallel(ctx context.Context, count int, job func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() (err error) {
			// No caller could catch a panic on this goroutine, and a booth must keep recording.
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error: %v; please report it", cause)
				}
			}()
			if err := ctx.Err(); err != nil {
				return err
			}
			return job(ctx, i)
		})
	}
	return group.Wait()
}
