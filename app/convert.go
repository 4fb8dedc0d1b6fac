package app

import (
	"fmt"

	"github.com/spf13/cobra"

	"headstart/drivers/recording"
)

func init() { commands = append(commands, newConvertCommand) }

func newConvertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a recording as BrainVision, EDF+, BDF+ or CSV",
		Long: `Write a recording in the format that the extension of OUT names: .vhdr, .edf, .bdf or .csv.
Events are kept; those of NAME.csv go to NAME.events.csv. Nothing is clipped, and the input is never overwritten.`,
		Example: `  headstart convert session.xdf session.vhdr
  headstart convert OpenBCI-RAW.txt visit.bdf --cap cyton
  headstart convert table.csv table.edf --rate 250 --unit uV`,
		Args: exactPaths(2, "the recording and the file to write"),
	}
	opts := addFileFlags(cmd)
	cmd.Flags().StringVar(&opts.Cap, "cap", "", "name the channels after a built-in cap or a cap file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		r, err := recording.Open(args[0], *opts)
		if err != nil {
			return err
		}
		defer r.Close()
		printWarnings(cmd, args[0], r.Warnings())
		report, done := showProgress(cmd, "Converting")
		warnings, err := r.Convert(cmd.Context(), args[1], report)
		done()
		if err != nil {
			return err
		}
		printWarnings(cmd, args[1], warnings)
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s (channels: %d, samples: %d, events: %d)\n", args[1], len(r.Info().Channels), r.Samples(), len(r.Events()))
		return nil
	}
	return cmd
}

// exactPaths checks the number of arguments, and says what they should be.
func exactPaths(count int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != count {
			return fmt.Errorf("give %s, as in 'headstart %s'; put quotes around a name with spaces", what, cmd.Use)
		}
		return nil
	}
}
