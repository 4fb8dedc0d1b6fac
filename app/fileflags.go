package app

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"headstart/drivers/amp"
	"headstart/drivers/recording"
)

// addFileFlags gives a command that reads recordings the flags for what a file does not state.
func addFileFlags(cmd *cobra.Command) *recording.Options {
	var opts recording.Options
	cmd.Flags().Float64Var(&opts.Rate, "rate", 0, "sampling rate in Hz, for a table that does not state it")
	cmd.Flags().StringVar(&opts.Unit, "unit", "", "unit of the stored EEG, if missing or wrong in the file: V, mV, uV, nV, or a step such as 0.02235uV")
	cmd.Flags().StringVar(&opts.Stream, "stream", "", "name of the stream to read from an XDF file (default: the largest with EEG)")
	addDeviceFlag(cmd, &opts.Device)
	cmd.Flags().StringVar(&opts.EEG, "eeg", "", "`channels` that are EEG although they were left out, by name or by number from 1")
	return &opts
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
