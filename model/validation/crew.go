package validation

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// crew lets one piece of work run on each core, so that it can be timed, and adds up the progress.
type crew struct {
	cores chan struct{}
	tell  func(done, total int)

	mu          sync.Mutex
	done, total float64
}

func newCrew(tell func(done, total int)) *crew {
	return &crew{cores: make(chan struct{}, runtime.GOMAXPROCS(0)), tell: tell}
}

// work waits for a core, and says how long the job then took.
func (c *crew) work(job func()) time.Duration {
	c.cores <- struct{}{}
	defer func() { <-c.cores }()
	start := time.Now()
	job()
	return time.Since(start)
}

// expect announces work, before any of it starts.
func (c *crew) expect(amount float64) { c.total += amount }

func (c *crew) finish(amount float64) {
	const steps = 1000
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.done += amount; c.tell != nil {
		c.tell(int(steps*c.done/c.total+0.5), steps)
	}
}

// each runs jobs 0 to count-1 side by side. The first error, or panic, stops the rest.
func each(ctx context.Context, count int, job func(ctx context.Context, i int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < count && inner.Err() == nil; i++ {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error while comparing: %v; please report it", cause)
				}
			}()
			return job(inner, i)
		})
	}
	if err := group.Wait(); ctx.Err() == nil {
		return err
	}
	return ctx.Err()
}
