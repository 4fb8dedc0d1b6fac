package app

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// showProgress reports long work on standard error: as a bar on a terminal, and elsewhere as a
// line every few seconds. Calls of report must not overlap, and done removes the bar.
func showProgress(cmd *cobra.Command, what string) (report func(done, total int), done func()) {
	out := cmd.ErrOrStderr()
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		bar := progressbar.NewOptions(100, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(what),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		return func(done, total int) { _ = bar.Set(100 * done / max(total, 1)) }, func() { _ = bar.Clear() }
	}
	last := time.Now()
	return func(done, total int) {
		if time.Since(last) >= 2*time.Second {
			last = time.Now()
			fmt.Fprintf(out, "%s: %d %%\n", what, 100*done/max(total, 1))
		}
	}, func() {}
}
