//go:build linux || darwin

package amp

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// timeAsleep is how far a clock that runs through a sleep is ahead of Go's, which stops.
// The calendar would serve too, but is also set by hand and by the network.
func timeAsleep() time.Duration {
	const linuxBootTime, darwinMonotonicRaw, darwinUptimeRaw = 7, 4, 8
	running, stopping := int32(linuxBootTime), int32(unix.CLOCK_MONOTONIC)
	if runtime.GOOS == "darwin" {
		running, stopping = darwinMonotonicRaw, darwinUptimeRaw
	}
	// In this order, an interruption between the two can only make the sleep seem shorter.
	var all, awake unix.Timespec
	if unix.ClockGettime(running, &all) != nil || unix.ClockGettime(stopping, &awake) != nil {
		return 0
	}
	return time.Duration(all.Nano() - awake.Nano())
}
