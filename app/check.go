package app

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"headstart/assets"
	"headstart/drivers"
	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/capcheck"
)

func init() { commands = append(commands, newCheckCommand) }

type checkReport struct {
	Source    string           `json:"source"`
	Origin    string           `json:"origin"`
	Device    string           `json:"device,omitempty"`
	HandAreas amp.Coverage     `json:"hand_areas"`
	Advice    string           `json:"advice,omitempty"`
	Channels  []checkedChannel `json:"channels"`
}

type checkedChannel struct {
	capcheck.Rating
	Reason  string   `json:"reason"`
	Remedy  string   `json:"remedy,omitempty"`
	Kilohms *float64 `json:"kilohms,omitempty"`
}

func newCheckCommand() *cobra.Command {
	var source ampFlags
	var seconds float64
	var asJSON, impedance bool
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
			headset := link.Headset()
			report.Device, report.HandAreas = headset.Name, headset.Coverage
			for _, rating := range ratings {
				report.Channels = append(report.Channels, checkedChannel{Rating: rating, Reason: rating.Reason(tr), Remedy: rating.Remedy(tr)})
			}
			if impedance {
				if err := report.addImpedance(cmd.Context(), link); err != nil {
					return err
				}
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(report)
			}
			return report.print(cmd.OutOrStdout())
		},
	}
	source.add(cmd)
	cmd.Flags().Float64Var(&seconds, "seconds", 5, "how long to listen; the last 40 at most are rated")
	cmd.Flags().BoolVar(&impedance, "impedance", false, "also measure each electrode's impedance (Cyton only)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write JSON")
	return cmd
}

func (r checkReport) addImpedance(ctx context.Context, link *amp.Link) error {
	tester, ok := link.Device().(drivers.ImpedanceTester)
	if !ok {
		return fmt.Errorf("%s cannot measure impedance; leave out --impedance, which is for a Cyton", r.Source)
	}
	kilohms, err := tester.TestImpedance(ctx)
	for i, c := range r.Channels {
		if err == nil && !math.IsNaN(kilohms[c.Input-1]) {
			r.Channels[i].Kilohms = new(math.Round(10*kilohms[c.Input-1]) / 10)
		}
	}
	return err
}

func (r checkReport) print(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s (%s)\n", r.Source, r.Origin)
	if r.Device != "" {
		fmt.Fprintf(table, "Recognised as: %s\n", r.Device)
	}
	fmt.Fprintln(table, "input\tname\tstatus\treason\tremedy")
	for _, c := range r.Channels {
		if c.Kilohms != nil {
			c.Reason += fmt.Sprintf("; %.0f kΩ", *c.Kilohms)
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", c.Input, c.Name, c.Status, c.Reason, c.Remedy)
	}
	if r.Advice != "" {
		fmt.Fprintln(table, r.Advice)
	}
	return table.Flush()
}
