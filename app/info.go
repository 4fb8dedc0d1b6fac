package app

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
)

func init() { commands = append(commands, newInfoCommand) }

func newInfoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Describe a recording: its format, rate, channels and events",
		Long: `Describe a recording. Its format is recognised by content: EDF, BDF, GDF, BrainVision, XDF,
a saved FieldTrip buffer, a headset's own export, Grasp-and-Lift, or a plain table.`,
		Example: `  headstart info S001R03.edf
  headstart info table.csv --rate 250 --unit uV --json`,
		Args: exactPaths(1, "one recording"),
	}
	opts := addFileFlags(cmd)
	cmd.Flags().StringVar(&opts.Cap, "cap", "", "name the channels after a built-in cap or a cap file")
	asJSON := cmd.Flags().Bool("json", false, "print JSON, with every event")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		r, err := recording.Open(args[0], *opts)
		if err != nil {
			return err
		}
		defer r.Close()
		printWarnings(cmd, args[0], r.Warnings())
		missing, err := r.CountMissing(cmd.Context())
		if err != nil {
			return err
		}
		summary := summariseRecording(r, missing)
		printWarnings(cmd, args[0], summary.missingWarning())
		if *asJSON {
			return json.NewEncoder(cmd.OutOrStdout()).Encode(summary)
		}
		err = summary.print(cmd.OutOrStdout())
		if columns := r.CueColumns(); len(summary.Events) == 0 && len(columns) > 0 {
			fmt.Fprintf(cmd.OutOrStdout(), "\nIf one of these holds cues, name it with --cues: %s\n", strings.Join(columns, ", "))
		}
		return err
	}
	return cmd
}

type recordingSummary struct {
	Format   string           `json:"format"`
	Rate     float64          `json:"rate"`
	Samples  int64            `json:"samples"`
	Channels []channelSummary `json:"channels"`
	Events   []eventSummary   `json:"events"`
}

type channelSummary struct {
	drivers.Channel
	Missing int64 `json:"missing,omitempty"`
	Bad     bool  `json:"bad,omitempty"`
}

type eventSummary struct {
	Onset    float64 `json:"onset"`
	Duration float64 `json:"duration"`
	Label    string  `json:"label"`
}

func summariseRecording(r *recording.Reader, missing []int64) recordingSummary {
	info, bad := r.Info(), r.BadChannels()
	s := recordingSummary{Format: r.Format(), Rate: info.Rate, Samples: r.Samples(), Events: make([]eventSummary, len(r.Events()))}
	for c, channel := range info.Channels {
		s.Channels = append(s.Channels, channelSummary{channel, missing[c], slices.Contains(bad, channel.Name)})
	}
	for i, event := range r.Events() {
		s.Events[i] = eventSummary{float64(event.Sample) / info.Rate, float64(event.Duration) / info.Rate, event.Label}
	}
	return s
}

func (s recordingSummary) missingWarning() []string {
	var values, channels int64
	for _, channel := range s.Channels {
		values, channels = values+channel.Missing, channels+min(channel.Missing, 1)
	}
	if values == 0 {
		return nil
	}
	return []string{fmt.Sprintf("values are missing in %d of %d channels, %d in all; they stay missing", channels, len(s.Channels), values)}
}

func (s recordingSummary) print(dst io.Writer) error {
	out := tabwriter.NewWriter(dst, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Format\t%s\nRate\t%.10g Hz\nLength\t%.3f s (%d samples)\nChannels\t%d\nEvents\t%d\n",
		s.Format, s.Rate, float64(s.Samples)/s.Rate, s.Samples, len(s.Channels), len(s.Events))
	fmt.Fprint(out, "\nChannel\tKind\tUnit\tNotes\n")
	for _, channel := range s.Channels {
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", channel.Name, channel.Kind, channel.Unit, channel.notes())
	}
	counts, first := map[string]int{}, map[string]float64{}
	for _, event := range slices.Backward(s.Events) {
		counts[event.Label]++
		first[event.Label] = event.Onset
	}
	if len(counts) > 0 {
		fmt.Fprint(out, "\nEvent\tCount\tFirst at\n")
	}
	const mostLabels, longestLabel = 50, 60
	for i, label := range slices.Sorted(maps.Keys(counts)) {
		if i == mostLabels {
			fmt.Fprintf(out, "and %d more labels; --json lists every event\n", len(counts)-i)
			break
		}
		// Quoting keeps a file's control characters away from the terminal.
		quoted := strconv.QuoteToGraphic(label)
		fmt.Fprintf(out, "%.*s\t%d\t%.3f s\n", longestLabel, quoted[1:len(quoted)-1], counts[label], first[label])
	}
	return out.Flush()
}

func (c channelSummary) notes() string {
	var notes []string
	if site := caps.Canonical(c.Name); site != c.Name {
		notes = append(notes, "is "+site)
	}
	if c.Bad {
		notes = append(notes, "marked bad")
	}
	if c.Missing > 0 {
		notes = append(notes, fmt.Sprintf("%d missing", c.Missing))
	}
	return strings.Join(notes, ", ")
}
