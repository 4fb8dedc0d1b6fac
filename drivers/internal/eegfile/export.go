package eegfile

import (
	"time"

	"headstart/drivers"
)

// Export is a whole recording that is to be written.
type Export struct {
	drivers.Info
	Samples int64
	Events  []drivers.Event // in order of time
	Start   time.Time       // zero when unknown
	// Stream hands over all samples in interleaved blocks. It may be called again.
	Stream func(each func(block []float64) error) error
	// Warnf says what the format could not keep.
	Warnf func(format string, args ...any)
}
