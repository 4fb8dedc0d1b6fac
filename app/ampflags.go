package app

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/drivers/caps"
	"headstart/internal/ampforms"
)

// ampFlags choose and adjust the source, for every command that reads one.
type ampFlags struct {
	chosen                amp.Setup
	eeg, emg, eog, unused []string
	giveUp                time.Duration
}

func (f *ampFlags) add(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.chosen
	flags.StringVar(&s.Spec, "amp", string(amp.Sim), "the `source`: "+ampforms.Usage)
	flags.StringVar(&s.Cap, "cap", "",
		"name the inputs in order, by a list such as C3,Cz,C4, a cap `file` or one of "+strings.Join(caps.Builtins(), ", "))
	addDeviceFlag(cmd, &s.Device)
	flags.Uint64Var(&s.Seed, "seed", 0, "pick the simulated visitor, or shuffle a spliced one, by this `number`")
	flags.StringVar(&s.Unit, "unit", "", "override the `unit` of the EEG: V, mV, uV, nV, or a step such as 0.02235uV")
	flags.Float64Var(&s.Rate, "rate", 0, "the sampling rate in `Hz` of a replayed table that states none")
	addLabelsFlag(cmd, &s.Labels)
	addTextFlags(cmd, &s.Cues, &s.Encoding)
	flags.StringSliceVar(&f.eeg, "eeg", nil, "`inputs` on the scalp that were not taken for EEG")
	flags.StringSliceVar(&f.emg, "emg", nil, "`inputs` on a muscle, by name or by number from 1")
	flags.StringSliceVar(&f.eog, "eog", nil, "`inputs` beside the eyes")
	flags.StringSliceVar(&f.unused, "unused", nil, "`inputs` with nothing on them")
	flags.DurationVar(&s.Offset, "offset", 0, "the amplifier's constant `delay`, such as 40ms; events are placed that much later")
	flags.IntVar(&s.Gain, "gain", 0, "a Cyton's `gain`: 1, 2, 4, 6, 8, 12 or 24 (default 24)")
	flags.StringVar((*string)(&s.Markers), "markers", "", "publish cues and triggers as an LSL stream with this `reach`: local or network")
	flags.StringVar(&s.RawFile, "save-raw", "", "save every byte that a Mobita sends to this new `file`")
	flags.DurationVar(&f.giveUp, "give-up", time.Minute,
		"end with an error after an outage of this `length`; 0 waits for ever, as the console always does")
}

// setup is what the flags ask for.
func (f *ampFlags) setup() amp.Setup {
	s := f.chosen
	mark := func(channels []string, kind drivers.Kind) {
		for _, channel := range channels {
			s.Marks = append(s.Marks, amp.Mark{Channel: channel, Kind: kind})
		}
	}
	mark(f.eeg, drivers.EEG)
	mark(f.emg, drivers.EMG)
	mark(f.eog, drivers.EOG)
	mark(f.unused, drivers.Unused)
	return s
}

// open connects. With fast, the simulator and replays run as fast as they are read.
func (f *ampFlags) open(ctx context.Context, fast bool) (*amp.Link, error) {
	s := f.setup()
	s.Fast, s.GiveUp = fast, f.giveUp
	return amp.Open(ctx, s.Spec, s.Options)
}
