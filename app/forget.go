package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"headstart/experiment/store"
)

func init() { commands = append(commands, newForgetCommand, newTrimCommand) }

// removalFlags belong to the commands that delete stored data. Without --yes they only say what they would do.
type removalFlags struct {
	data string
	yes  bool
}

func (f *removalFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.data, "data", store.DefaultDir(), "the data `folder`")
	cmd.Flags().BoolVar(&f.yes, "yes", false, "really do it; it cannot be undone")
}

func (f *removalFlags) open() (*store.Store, error) {
	data, err := store.View(f.data)
	if err != nil || !f.yes {
		return data, err
	}
	return store.Open(f.data)
}

func newForgetCommand() *cobra.Command {
	var flags removalFlags
	cmd := &cobra.Command{
		Use:     "forget VISITOR",
		Short:   "Delete everything of one visitor, and name the models that learned from them",
		Example: "  headstart forget 7 --yes",
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.forget(cmd, args) },
	}
	flags.add(cmd)
	return cmd
}

func (f *removalFlags) forget(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("name one visitor, as in 'headstart forget 7'")
	}
	id, ok := parseVisit(args[0])
	if !ok || id.Session != 0 {
		return fmt.Errorf("%q names no visitor; use a form such as 7 or sub-0007", args[0])
	}
	data, err := f.open()
	if err != nil {
		return err
	}
	defer data.Close()
	if !slices.Contains(data.Visitors(), id.Visitor) {
		return fmt.Errorf("there is no visitor %s in %s; name another folder with --data", id.Subject(), f.data)
	}
	out := cmd.OutOrStdout()
	models, unknown := data.PooledModels(id.Visitor)
	if len(models) > 0 {
		fmt.Fprintln(out, "These models learned from them; delete them, or make them again:")
	}
	for _, path := range models {
		fmt.Fprintln(out, path)
	}
	if !f.yes {
		return fmt.Errorf("nothing was deleted; add --yes to delete every visit of %s", id.Subject())
	}
	if err := cmp.Or(data.Forget(id.Visitor), unknown); err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, id.Subject(), "is forgotten")
	return err
}

func newTrimCommand() *cobra.Command {
	var flags removalFlags
	cmd := &cobra.Command{
		Use:     "trim",
		Short:   "Cut what release 0.1.0 kept of visitors who declined storage down to their scores",
		Example: "  headstart trim\n  headstart trim --yes",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.trim(cmd) },
	}
	flags.add(cmd)
	return cmd
}

func (f *removalFlags) trim(cmd *cobra.Command) error {
	data, err := f.open()
	if err != nil {
		return err
	}
	defer data.Close()
	ids, out := data.Untrimmed(), cmd.OutOrStdout()
	for _, id := range ids {
		fmt.Fprintln(out, id)
	}
	switch {
	case len(ids) == 0:
		fmt.Fprintln(out, "No declined visit holds more than its scores.")
	case !f.yes:
		fmt.Fprintln(out, "These declined visits hold more than their scores. Add --yes to trim them.")
	default:
		if err := data.Trim(ids...); err != nil {
			return err
		}
		fmt.Fprintln(out, "These declined visits now hold only their scores.")
	}
	return nil
}
