package app

import (
	"slices"

	"github.com/spf13/cobra"

	"headstart/model"
)

// addLabelsFlag gives a command that uses a recording's cues the flag for those that withhold their class.
func addLabelsFlag(cmd *cobra.Command, labels *string) {
	cmd.Flags().StringVar(labels, "labels", "", "the classes of a Graz file's unknown cues (783): "+
		"a .mat or text `file`, or a folder with one for each recording (default: NAME.mat or NAME.txt beside it)")
}

// hasGrazCues recognises recordings whose results are by custom given as kappa over the time in a trial.
func hasGrazCues(rec model.Recording) bool {
	return slices.ContainsFunc(rec.Events(), func(e model.Event) bool { return e.Label == "769" || e.Label == "770" })
}
