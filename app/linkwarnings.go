package app

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"headstart/drivers/amp"
)

// relayWarnings prints a link's warnings and outages as they come, until the function that it returns is called.
func relayWarnings(cmd *cobra.Command, link *amp.Link) func() {
	out, printed := cmd.ErrOrStderr(), 0
	flush := func() {
		for _, warning := range link.Warnings()[printed:] {
			fmt.Fprintln(out, "warning:", warning)
			printed++
		}
	}
	if advice := link.Headset().Advice; advice != "" {
		fmt.Fprintln(out, "warning:", advice)
	}
	flush()
	ctx, stop := context.WithCancel(cmd.Context())
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for away, ticks := false, time.Tick(500*time.Millisecond); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
			}
			flush()
			switch status := link.Status(); {
			case !away && (status.State == amp.Stalled || status.State == amp.Reconnecting):
				away = true
				fmt.Fprintln(out, "warning: waiting, because", status.Problem)
			case away && status.State == amp.Streaming:
				away = false
				fmt.Fprintln(out, "The signal is back.")
			}
		}
	})
	return func() {
		stop()
		watcher.Wait()
		flush()
	}
}
