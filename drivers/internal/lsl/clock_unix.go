//go:build unix

package lsl

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// steadySeconds reads the clock behind C++'s steady_clock, which is liblsl's.
func steadySeconds() float64 {
	const darwinMonotonicRaw = 4
	var now unix.Timespec
	if runtime.GOOS == "darwin" {
		_ = unix.ClockGettime(darwinMonotonicRaw, &now) // fails only for an unknown clock
	} else {
		_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now)
	}
	return float64(now.Nano()) / 1e9
}
