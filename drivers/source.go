package drivers

import (
	"context"
	"time"
)

// Kind says what a channel carries.
type Kind string

// The kinds of channel. Only EEG ever feeds a decoder.
const (
	EEG     Kind = "eeg"
	EMG     Kind = "emg"
	EOG     Kind = "eog"
	Trigger Kind = "trigger"
	Other   Kind = "other" // counters, accelerometers, ECG and the like
	Unused  Kind = "unused"
)

// Microvolt is the unit of every voltage channel.
const Microvolt = "µV"

// Channel describes one input.
type Channel struct {
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	Unit string `json:"unit"`
	// FullScale is the magnitude at which the input rails, in Unit; 0 when unknown.
	FullScale float64 `json:"-"`
}

// Origin tells a person's live EEG from what only resembles it.
type Origin string

// The origins of a signal.
const (
	Live      Origin = "live"
	Simulated Origin = "simulated"
	Replayed  Origin = "replayed"
)

// Info describes a signal. It stays the same for as long as its source is open.
type Info struct {
	Name     string // for people: "OpenBCI Cyton", "S004R03.edf"
	Origin   Origin
	Rate     float64 // nominal samples a second
	Channels []Channel
}

// Event is a labelled moment or stretch, counted in samples from the first.
type Event struct {
	Sample   int64
	Duration int64
	Label    string
}

// GapLabel marks samples that were filled in because the real ones never came.
// MNE leaves annotations that start with BAD out of its epochs.
const GapLabel = "BAD_gap"

// BreakLabel marks the first sample after a gap that was too long to fill in, such as a night's sleep of the computer.
// The sample count leaves out most of that time.
const BreakLabel = "BAD_break"

// Block is a run of consecutive samples. Its receiver may keep it, but must not change it.
type Block struct {
	// First is the index of the first sample. A jump from the previous block means lost samples.
	First   int64
	Samples []float64
	Events  []Event
	Arrived time.Time // when the block reached this computer
}

// Source is a running stream of samples.
type Source interface {
	Info() Info
	// Read waits for the next block. It is for one goroutine at a time.
	Read(ctx context.Context) (Block, error)
	// Close releases the device and ends a waiting Read. It may be called twice.
	Close() error
}

// EventWriter is a source that can pass our cues and predictions on to other programs.
type EventWriter interface {
	WriteEvent(Event) error
}

// ImpedanceTester is a source that can measure its electrodes' contact.
type ImpedanceTester interface {
	// TestImpedance returns kΩ for each channel, NaN where it has none. Meanwhile the
	// stream goes on, but holds the test current rather than EEG.
	TestImpedance(ctx context.Context) ([]float64, error)
}
