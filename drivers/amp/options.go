package amp

import (
	"time"

	"headstart/drivers"
)

// Options adjusts what Open connects to. The zero value takes a source as it describes itself.
type Options struct {
	Seed uint64 // picks the simulated visitor
	Fast bool   // the simulator and replays run as fast as they are read
	Cap  string // a built-in cap or a cap file, which names the inputs in order
	// Offset is the amplifier's constant delay. Now looks this far ahead, so that an event lands
	// on the sample that was measured when it happened.
	Offset time.Duration
}

// describe applies the options to a source's own description. The gains turn its values into µV.
func (o Options) describe(info drivers.Info) (drivers.Info, []float64, error) {
	gains := make([]float64, len(info.Channels))
	for i := range gains {
		gains[i] = 1
	}
	return info, gains, nil
}
