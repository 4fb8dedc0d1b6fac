//go:build !linux && !darwin

package amp

import "time"

// timeAsleep is 0 where Go's clock runs on through a sleep, as on Windows.
func timeAsleep() time.Duration { return 0 }
