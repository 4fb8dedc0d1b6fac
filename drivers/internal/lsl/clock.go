package lsl

import (
	"math"
	"sync/atomic"
	"time"
)

// clockSlip is how far the system's steady clock may part from Go's, in seconds, before they are compared anew.
// Some systems stop one and not the other while they sleep.
const clockSlip = 0.05

var (
	epoch   = time.Now()
	atEpoch atomic.Pointer[float64] // the steady clock's reading
)

// localTime gives an instant on liblsl's clock, so that programs on this computer can compare stamps without correction.
func localTime(t time.Time) float64 {
	origin := atEpoch.Load()
	if origin == nil || math.Abs(steadySeconds()-time.Since(epoch).Seconds()-*origin) > clockSlip {
		origin = new(measureEpoch())
		atEpoch.Store(origin)
	}
	return *origin + t.Sub(epoch).Seconds()
}

// measureEpoch takes the least of a few readings, since an interruption can only make one too large.
func measureEpoch() float64 {
	const readings = 5
	origin := math.Inf(1)
	for range readings {
		elapsed := time.Since(epoch).Seconds()
		origin = min(origin, steadySeconds()-elapsed)
	}
	return origin
}
