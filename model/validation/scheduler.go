package validation

import (
	"runtime"
	"sync"
	"time"
)

// scheduler lets one piece of work run on each core, so that it can be timed, and adds up the progress.
type scheduler struct {
	cores chan struct{}
	tell  func(done, total int)

	mu          sync.Mutex
	done, total float64
}

func newScheduler(tell func(done, total int)) *scheduler {
	return &scheduler{cores: make(chan struct{}, runtime.GOMAXPROCS(0)), tell: tell}
}

// work waits for a core, and says how long the job then took.
func (s *scheduler) work(job func()) time.Duration {
	s.cores <- struct{}{}
	defer func() { <-s.cores }()
	start := time.Now()
	job()
	return time.Since(start)
}

// expect announces work, before any of it starts.
func (s *scheduler) expect(amount float64) { s.total += amount }

func (s *scheduler) finish(amount float64) {
	const steps = 1000
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done += amount
	if s.tell != nil {
		s.tell(int(steps*s.done/s.total+0.5), steps)
	}
}
