package amp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
)

// Setup is all that it takes to open a source again.
type Setup struct {
	Spec string `json:"amp"` // such as sim or fieldtrip:localhost:1972
	Options
}

// Absolute returns the set-up with full paths, so that it can be opened from another folder.
func (s Setup) Absolute() Setup {
	absolute := func(path string) string {
		if full, err := filepath.Abs(path); err == nil && path != "" {
			return full
		}
		return path
	}
	if kind, list := Split(s.Spec); kind.readsFiles() {
		paths := splitPaths(list)
		for i := range paths {
			paths[i] = absolute(paths[i])
		}
		s.Spec = string(kind) + ":" + strings.Join(paths, ",")
	}
	_, missing := os.Stat(s.Cap)
	isList := missing != nil && strings.Contains(s.Cap, ",")
	if !isList && !slices.Contains(caps.Builtins(), strings.ToLower(s.Cap)) {
		s.Cap = absolute(s.Cap)
	}
	s.Labels = absolute(s.Labels)
	return s
}

// Options adjusts what Open connects to. The zero value takes a source as it describes itself.
type Options struct {
	Seed uint64 `json:"seed,omitempty"` // picks the simulated visitor
	Fast bool   `json:"-"`              // the simulator and replays run as fast as they are read
	Cap  string `json:"cap,omitempty"`  // a built-in cap, a cap file or a list of sites, which names the inputs in order
	// Device is the ID of a Headset, in place of what is recognised, or "none".
	Device string `json:"device,omitempty"`
	// Unit overrides the unit of the electrode inputs: V, mV, uV, nV, or a step such as 0.02235uV.
	Unit  string  `json:"unit,omitempty"`
	Rate  float64 `json:"rate,omitempty"` // in Hz, of a replayed text table that states none
	Marks []Mark  `json:"marks,omitempty"`
	// Labels is a label file, or a folder of them, for a replay's cues of unknown class.
	Labels string `json:"labels,omitempty"`
	// Cues names the column of a replayed file that holds its cues, as in recording.Options.
	Cues string `json:"cues,omitempty"`
	// Encoding is the code page of a cap file or a replayed file that is not in Unicode.
	Encoding string `json:"encoding,omitempty"`
	// Offset is the amplifier's constant delay. Now looks this far ahead, so that an event lands
	// on the sample that was measured when it happened.
	Offset  time.Duration `json:"offset_ns,omitempty"`
	Gain    int           `json:"gain,omitempty"` // of a Cyton; 0 is the usual 24
	Markers Reach         `json:"markers,omitempty"`
	RawFile string        `json:"-"` // a new file for every byte that a Mobita sends
	// GiveUp is the outage after which the Link fails, for when nobody is there to mend it. With it
	// set, a source that comes back changed fails at once. 0 keeps trying for ever.
	GiveUp time.Duration `json:"-"`
}

func (k Kind) readsFiles() bool { return k == Replay || k == Splice }

// forFiles are the options that a recording's reader applies.
func (o Options) forFiles() recording.Options {
	return recording.Options{Rate: o.Rate, Unit: o.Unit, Labels: o.Labels, Device: o.Device, Cues: o.Cues, Encoding: o.Encoding}
}

// Mark says what an input is connected to, whatever its name suggests.
type Mark struct {
	Channel string       `json:"channel"` // its name once the cap is applied, or its number from 1
	Kind    drivers.Kind `json:"kind"`
}

// Reach says who can receive our cues and triggers as LSL markers.
type Reach string

// The reaches of the marker outlet.
const (
	Nobody       Reach = ""
	ThisComputer Reach = "local"
	Network      Reach = "network"
)

// LargestOffset bounds Options.Offset in both directions.
const LargestOffset = 2 * time.Second

// check refuses options that make no sense, and those that would silently do nothing.
func (o Options) check(kind Kind) error {
	switch {
	case o.Offset.Abs() > LargestOffset:
		return fmt.Errorf("an offset of %v is too large: an amplifier's delay is under %v, such as 40ms", o.Offset, LargestOffset)
	case o.Markers != Nobody && o.Markers != ThisComputer && o.Markers != Network:
		return fmt.Errorf("markers cannot go to %q: use %s or %s", o.Markers, ThisComputer, Network)
	case o.Rate != 0 && !kind.readsFiles():
		return fmt.Errorf("%s states its own rate: leave out --rate, which is for replayed text tables", kind)
	case o.Labels != "" && !kind.readsFiles():
		return fmt.Errorf("%s has no cues to label: leave out --labels, which is for replayed Graz files", kind)
	case o.Cues != "" && !kind.readsFiles():
		return fmt.Errorf("%s has no columns to take cues from: leave out --cues, which is for replayed files", kind)
	case o.Gain != 0 && kind != Cyton:
		return fmt.Errorf("the gain of %s cannot be set from here: leave out --gain, which is for a Cyton", kind)
	case o.RawFile != "" && kind != Mobita:
		return fmt.Errorf("the raw bytes of %s cannot be saved: leave out --save-raw, which is for a Mobita", kind)
	}
	return nil
}
