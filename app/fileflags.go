package app

import (
	"fmt"

	"github.com/spf13/cobra"

	"headstart/drivers/recording"
)

// addFileFlags gives a command that reads recordings the flags for what a file does not state.
func addFileFlags(cmd *cobra.Command) *recording.Options {
	var opts recording.Options
	cmd.Flags().Float64Var(&opts.Rate, "rate", 0, "sampling rate in Hz, for a table that does not state it")
	cmd.Flags().StringVar(&opts.Unit, "unit", "", "unit of the stored EEG, if missing or wrong in the file: V, mV, uV, nV, or a step such as 0.02235uV")
	cmd.Flags().StringVar(&opts.Stream, "stream", "", "name of the stream to read from an XDF file (default: the largest with EEG)")
	return &opts
}

// printWarnings says on standard error what was odd about a file.
func printWarnings(cmd *cobra.Command, path string, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s: %s\n", path, warning)
	}
}
