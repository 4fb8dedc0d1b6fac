package app

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"headstart/assets"
	"headstart/experiment"
	"headstart/experiment/capcheck"
)

func init() { commands = append(commands, newCheckCommand) }

type checkReport struct {
	Source   string           `json:"source"`
	Origin   string           `json:"origin"`
	Advice   string           `json:"advice,omitempty"`
	Channels []checkedChannel `json:"channels"`
}

type checkedChannel struct {
	capcheck.Rating
	Reason string `json:"reason"`
	Remedy string `json:"remedy,omitempty"`
}

func newCheckCommand() *cobra.Command {
	var source ampFlags
	var seconds float64
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "check",
		Short:   "Rate the contact of each electrode",
		Example: "  headstart check --amp cyton:/dev/ttyUSB0",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !(seconds >= 1 && seconds <= 3600) {
				return fmt.Errorf("--seconds is %g; give 1 to 3600", seconds)
			}
			link, err := source.open(cmd.Context(), true)
			if err != nil {
				return err
			}
			station := experiment.NewSteppedStation(link)
			defer station.Close()
			defer relayWarnings(cmd, link)()
			ratings, err := station.CheckCap(cmd.Context(), seconds)
			if err != nil {
				return err
			}
			if len(ratings) == 0 {
				return fmt.Errorf("%s has no EEG channels; name its inputs with --cap", link.Info().Name)
			}
			tr := assets.English.Printer()
			report := checkReport{Source: link.Info().Name, Origin: string(link.Info().Origin), Advice: capcheck.CommonCause(ratings, tr)}
			for _, rating := range ratings {
				report.Channels = append(report.Channels, checkedChannel{rating, rating.Reason(tr), rating.Remedy(tr)})
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(report)
			}
			return report.print(cmd.OutOrStdout())
		},
	}
	source.add(cmd)
	cmd.Flags().Float64Var(&seconds, "seconds", 5, "how long to listen; the last 40 at most are rated")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write JSON")
	return cmd
}

func (r checkReport) print(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s (%s)\ninput\tname\tstatus\treason\tremedy\n", r.Source, r.Origin)
	for _, c := range r.Channels {
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", c.Input, c.Name, c.Status, c.Reason, c.Remedy)
	}
	if r.Advice != "" {
		fmt.Fprintln(table, r.Advice)
	}
	return table.Flush()
}
