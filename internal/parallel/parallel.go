// Package parallel spreads jobs over the processor's cores.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each runs jobs 0 to count-1 on all cores. The first error, or panic, stops the rest.
func Each(ctx context.Context, count int, job func(ctx context.Context, i int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < count && inner.Err() == nil; i++ {
		group.Go(func() (err error) {
			// No caller could catch a panic on this goroutine, and a booth must keep recording.
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error: %v; please report it", cause)
				}
			}()
			return job(inner, i)
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}
