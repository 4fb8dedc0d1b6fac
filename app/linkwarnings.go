package app

import (
	"fmt"

	"github.com/spf13/cobra"

	"headstart/drivers/amp"
)

// relayWarnings prints a link's warnings so far, and returns a function that prints the later ones.
func relayWarnings(cmd *cobra.Command, link *amp.Link) func() {
	printed := 0
	flush := func() {
		for _, warning := range link.Warnings()[printed:] {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			printed++
		}
	}
	flush()
	return flush
}
