package app

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
)

func init() { commands = append(commands, newDecodeCommand) }

type decoding struct {
	model       string
	channels    []string
	sensitivity float64
	details     bool
}

func newDecodeCommand() *cobra.Command {
	var d decoding
	cmd := &cobra.Command{
		Use:     "decode FILE --model MODEL",
		Short:   "Stream a recording through the live decoder, and print its decisions as CSV",
		Example: "  headstart decode S004R11.edf --model builtin:move",
	}
	files := addFileFlags(cmd)
	cmd.Flags().StringVar(&files.Cap, "cap", "", "name the channels after a built-in cap or a cap file")
	cmd.Flags().StringVar(&d.model, "model", "", "a model file, builtin:move or builtin:side")
	cmd.Flags().StringSliceVar(&d.channels, "channels", nil, "the EEG channels that the model may use (default: all)")
	cmd.Flags().Float64Var(&d.sensitivity, "sensitivity", 0.5,
		"how readily the switch fires: 0, 0.5 and 1 stand for 0.2, 1 and 5 false triggers a minute of rest")
	cmd.Flags().BoolVar(&d.details, "details", false, "add the columns evidence (the switch fires at 1) and hold (why it may not)")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		switch {
		case len(paths) != 1:
			return errors.New("name one recording, as in 'headstart decode run.edf --model builtin:move'")
		case d.model == "":
			return errors.New("name the model with --model: a file from calibrate, builtin:move or builtin:side")
		case !(d.sensitivity >= 0 && d.sensitivity <= 1):
			return fmt.Errorf("--sensitivity is %g, but must lie between 0 and 1", d.sensitivity)
		}
		m, err := model.Load(d.model)
		if err != nil {
			return err
		}
		files.Wanted = strings.Join(slices.Concat(m.Channels(), d.channels), ",")
		// Not openRecordings, which wants the cues labelled and reads a table once more to stream it.
		reader, err := recording.Open(paths[0], *files)
		if err != nil {
			return err
		}
		defer reader.Close()
		printWarnings(cmd, paths[0], reader.Warnings())
		return d.run(cmd, m, paths[0], reader)
	}
	return cmd
}

func (d *decoding) run(cmd *cobra.Command, m *model.Model, path string, reader *recording.Reader) error {
	layout, err := offline.LayoutOf(reader.Info(), reader.BadChannels()).Only(canonicalNames(d.channels))
	if err != nil {
		return fmt.Errorf("%s: %w; choose --channels from those", path, err)
	}
	stream, err := m.NewStream(layout)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	stream.SetSensitivity(d.sensitivity)

	out, classes := bufio.NewWriter(cmd.OutOrStdout()), m.Classes()
	if err := csv.NewWriter(out).WriteAll([][]string{d.columns(classes)}); err != nil {
		return err
	}
	holds, err := d.writeRows(cmd.Context(), out, reader, stream, len(classes))
	if flushErr := out.Flush(); err == nil {
		printWarnings(cmd, path, holdWarnings(holds))
		return flushErr
	}
	return err
}

// writeRows decodes to the end of the recording, and counts the decisions by their hold.
func (d *decoding) writeRows(
	ctx context.Context, out *bufio.Writer, reader *recording.Reader, stream *model.Stream, classes int,
) (map[model.Hold]int, error) {
	const blockSamples = 256
	rate, width := reader.Info().Rate, len(reader.Info().Channels)
	block, holds := make([]float64, blockSamples*width), map[model.Hold]int{}
	var decisions []model.Decision
	for ctx.Err() == nil {
		n, err := reader.Read(block)
		if errors.Is(err, io.EOF) {
			return holds, nil
		}
		if err != nil {
			return nil, err
		}
		decisions = stream.Push(decisions[:0], block[:n*width])
		for _, decision := range decisions {
			holds[decision.Hold]++
			if _, err := out.Write(d.row(out.AvailableBuffer(), decision, classes, rate)); err != nil {
				return nil, err
			}
		}
	}
	return nil, ctx.Err()
}

func (d *decoding) columns(classes []string) []string {
	columns := []string{"time"}
	for _, class := range classes {
		columns = append(columns, "p_"+class)
	}
	columns = append(columns, "trigger")
	if d.details {
		columns = append(columns, "evidence", "hold")
	}
	return columns
}

func (d *decoding) row(dst []byte, decision model.Decision, classes int, rate float64) []byte {
	dst = strconv.AppendFloat(dst, float64(decision.Sample)/rate, 'f', -1, 64)
	for _, p := range decision.P[:classes] {
		dst = strconv.AppendFloat(append(dst, ','), p, 'f', 6, 64)
	}
	if decision.Trigger {
		dst = append(dst, ",1"...)
	} else {
		dst = append(dst, ",0"...)
	}
	if d.details {
		dst = fmt.Appendf(dst, ",%.4f,%s", decision.Evidence, decision.Hold)
	}
	return append(dst, '\n')
}

// holdWarnings explains a switch that was held for most of a recording.
func holdWarnings(holds map[model.Hold]int) []string {
	total := 0
	var reasons []string
	for hold, count := range holds {
		total += count
		if hold != "" {
			reasons = append(reasons, fmt.Sprintf("%s %d", hold, count))
		}
	}
	slices.Sort(reasons)
	switch {
	case total == 0:
		return []string{"the recording is too short for a decision"}
	case 2*holds[""] < total:
		return []string{fmt.Sprintf("%d of %d decisions were held (%s); --details shows when", total-holds[""], total, strings.Join(reasons, ", "))}
	}
	return nil
}
