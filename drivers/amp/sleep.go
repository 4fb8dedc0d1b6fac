package amp

import "time"

// shortestSleep keeps an interruption between the readings of two clocks from passing for a sleep.
const shortestSleep = time.Second

// sleepWatch notices the time that Go's clock skips while the computer sleeps.
type sleepWatch struct {
	total   func() time.Duration // since the computer started
	counted time.Duration
}

func newSleepWatch(total func() time.Duration) sleepWatch { return sleepWatch{total, total()} }

// missed is the sleep since the last call that reported one.
func (w *sleepWatch) missed() time.Duration {
	slept := w.total() - w.counted
	if slept < shortestSleep {
		return 0
	}
	w.counted += slept
	return slept
}
