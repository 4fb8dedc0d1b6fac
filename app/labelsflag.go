package app

import "github.com/spf13/cobra"

// addLabelsFlag gives a command that uses a recording's cues the flag for those that withhold their class.
func addLabelsFlag(cmd *cobra.Command, labels *string) {
	cmd.Flags().StringVar(labels, "labels", "", "the classes of a Graz file's unknown cues (783): a .mat or text `file`, or a folder with one for each recording (default: NAME.mat or NAME.txt beside it)")
}
