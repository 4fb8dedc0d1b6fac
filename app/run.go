package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

func init() { commands = append(commands, newRunCommand) }

type runFlags struct {
	source   ampFlags
	protocol string
	data     string
	consent  string
	keep     []string
	visits   int
	json     bool
}

func newRunCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Run whole visits with no window",
		Long: "Run whole visits with no window, by the console's own steps and the games' own rules.\n" +
			"The simulator, replays and splices run as fast as they can. Bad electrodes are left out, unless --keep names them.",
		Example: "  headstart run --amp sim --protocol bucket --visits 3 --data trial --json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	flags.source.add(cmd)
	addKeepFlag(cmd, &flags.keep)
	addProtocolFlag(cmd, &flags.protocol, protocol.Builtins()[0])
	cmd.Flags().StringVar(&flags.data, "data", store.DefaultDir(), "the `folder` that keeps the visits")
	cmd.Flags().StringVar(&flags.consent, "consent", "yes", "the visitors' `answer` on storage: yes, or no to keep only their scores")
	_ = cmd.RegisterFlagCompletionFunc("consent", cobra.FixedCompletions([]string{"yes", "no"}, cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().IntVar(&flags.visits, "visits", 1, "how many visits to run")
	cmd.Flags().BoolVar(&flags.json, "json", false, "write one line of JSON for each visit")
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command) error {
	if f.visits < 1 {
		return fmt.Errorf("--visits is %d; give 1 or more", f.visits)
	}
	consent := strings.ToLower(f.consent)
	if consent != "yes" && consent != "no" {
		return fmt.Errorf("--consent is %q; use yes or no", f.consent)
	}
	p, err := loadProtocol(cmd, f.protocol)
	if err != nil {
		return err
	}
	link, err := f.source.open(cmd.Context(), true)
	if err != nil {
		return err
	}
	station := experiment.NewSteppedStation(link)
	defer station.Close()
	defer relayWarnings(cmd, link)()
	if err := station.KeepElectrodes(f.keep); err != nil {
		return err
	}
	data, done, err := openData(f.data)
	if err != nil {
		return err
	}
	defer done()
	for i := range f.visits {
		guest := unattendedGuest(p, f.source.setup().Seed+uint64(i)<<32)
		guest.Consent.Stored = consent == "yes"
		record, err := runVisit(cmd.Context(), station, data, guest)
		if err != nil {
			return err
		}
		if err := summarise(record).print(cmd.OutOrStdout(), f.json); err != nil {
			return err
		}
	}
	return nil
}

func unattendedGuest(p protocol.Protocol, seed uint64) experiment.Guest {
	consent := store.Consent{Stored: true, At: time.Now(), Text: "Not asked: the visit was started from the command line."}
	return experiment.Guest{Consent: consent, Protocol: p, Seed: seed}
}

func runVisit(ctx context.Context, station *experiment.Station, data *store.Store, guest experiment.Guest) (store.Record, error) {
	visit, err := station.Begin(data, guest)
	if err != nil {
		return store.Record{}, err
	}
	err = visit.RunUnattended(ctx, func(brain experiment.Brain, launch experiment.Launch, keeper experiment.Scorekeeper) experiment.Stepper {
		return newGame(brain, launch, keeper)
	})
	if err != nil {
		return store.Record{}, errors.Join(err, visit.Suspend())
	}
	visit.Enter(store.Results)
	return finish(visit)
}

// finish ends a visit that nobody is there to retry.
func finish(visit *experiment.Visit) (store.Record, error) {
	record, err := visit.Finish()
	if err != nil {
		err = cmp.Or(err, visit.Suspend())
	}
	return record, err
}
