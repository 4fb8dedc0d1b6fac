// Package app is Headstart's command line and console.
package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	_ "headstart/app/internal/quietlocale" // must initialise before Fyne
	"headstart/app/internal/terminal"
)

// commands holds a constructor for each subcommand; a command's file adds its own.
var commands []func() *cobra.Command

// Main runs the command line and returns the exit status.
func Main(args []string) (status int) {
	cobra.MousetrapHelpText = "" // or cobra would refuse a double click on Windows
	terminal.Prepare()
	defer func() {
		if cause := recover(); cause != nil {
			terminal.Complain(fmt.Sprintf("internal error: %v; please report it with the command you ran", cause))
			status = 2
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second interrupt ends a command that is slow to notice the first.
	context.AfterFunc(ctx, stop)

	root := newRoot()
	root.SetArgs(args)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "headstart: interrupted")
		return 130
	default:
		terminal.Complain(err.Error())
		return 1
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "headstart",
		Short:         "Play games with your EEG",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	openConsoleFrom(root)
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	completeValues(root)
	return root
}
