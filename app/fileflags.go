package app

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"headstart/drivers/amp"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
)

// addFileFlags gives a command that reads recordings the flags for what a file does not state.
func addFileFlags(cmd *cobra.Command) *recording.Options {
	var opts recording.Options
	cmd.Flags().Float64Var(&opts.Rate, "rate", 0, "sampling rate in Hz, for a table that does not state it")
	cmd.Flags().StringVar(&opts.Unit, "unit", "", "unit of the stored EEG, if missing or wrong in the file: V, mV, uV, nV, or a step such as 0.02235uV")
	cmd.Flags().StringVar(&opts.Stream, "stream", "", "name of the stream to read from an XDF file (default: the largest with EEG)")
	addDeviceFlag(cmd, &opts.Device)
	cmd.Flags().StringVar(&opts.EEG, "eeg", "", "`channels` that are EEG although they were left out, by name or by number from 1")
	addTextFlags(cmd, &opts.Cues, &opts.Encoding)
	return &opts
}

func addTextFlags(cmd *cobra.Command, cues, encoding *string) {
	cmd.Flags().StringVar(cues, "cues", "", "the `column` or channel of a recording that holds its cues, if that is not found by itself")
	cmd.Flags().StringVar(encoding, "encoding", "", "the code `page` of text files that are not Unicode, such as windows-1251")
}

func addDeviceFlag(cmd *cobra.Command, device *string) {
	var ids []string
	for _, headset := range amp.Headsets() {
		ids = append(ids, headset.ID)
	}
	cmd.Flags().StringVar(device, "device", "", "the `headset`, if it is not recognised rightly: "+strings.Join(ids, ", ")+" or none")
}

// printWarnings says on standard error what was odd about a file.
func printWarnings(cmd *cobra.Command, path string, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s: %s\n", path, warning)
	}
}

// printChannelUse follows a result, or stands aside on standard error where the result is for a program.
func printChannelUse(cmd *cobra.Command, use offline.ChannelUse, aside bool) {
	out := cmd.OutOrStdout()
	if aside {
		out = cmd.ErrOrStderr()
	}
	fmt.Fprintf(out, "\nChannels used: %s\n", strings.Join(use.Used, ", "))
	if len(use.LeftOut) > 0 {
		fmt.Fprintf(out, "Left out: %s (--channels and --eeg change that)\n", strings.Join(use.LeftOut, ", "))
	}
}
