package app

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"headstart/drivers/amp"
	"headstart/drivers/recording"
)

func init() { commands = append(commands, newRecordCommand) }

func newRecordCommand() *cobra.Command {
	var source ampFlags
	var seconds float64
	var output string
	var force bool
	cmd := &cobra.Command{
		Use:     "record -o OUT.vhdr",
		Short:   "Record a source, in real time, as BrainVision",
		Example: "  headstart record --amp lsl:obci_eeg1 --seconds 60 -o rest.vhdr",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !(seconds >= 0 && seconds < 1e9) {
				return fmt.Errorf("--seconds is %g; give a length, or leave it out to record until Ctrl+C", seconds)
			}
			if err := checkRecordingPath(output, source.setup().Spec, force); err != nil {
				return err
			}
			link, err := source.open(cmd.Context(), false)
			if err != nil {
				return err
			}
			defer link.Close()
			defer relayWarnings(cmd, link)()
			writer, err := recording.Create(output, link.Info())
			if err != nil {
				return err
			}
			info, wanted := link.Info(), int64(math.MaxInt64)
			if seconds > 0 {
				wanted = int64(math.Round(seconds * info.Rate))
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Recording %s (%s); Ctrl+C stops and keeps it.\n", info.Name, info.Origin)
			written, err := copySignal(cmd.Context(), writer, link, wanted)
			if seconds == 0 && errors.Is(err, context.Canceled) {
				err = nil
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %.1f s of %d channels at %g Hz, %d samples lost\n",
				output, float64(written)/info.Rate, len(info.Channels), info.Rate, link.Status().Lost)
			return errors.Join(err, writer.Close())
		},
	}
	source.add(cmd)
	cmd.Flags().Float64Var(&seconds, "seconds", 0, "how long to record (default until Ctrl+C)")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, ending in .vhdr")
	cmd.Flags().BoolVar(&force, "force", false, "replace a recording that is already there")
	return cmd
}

// checkRecordingPath guards recordings, which unlike other outputs cannot be made again.
func checkRecordingPath(output, spec string, force bool) error {
	if output == "" {
		return errors.New("name the recording with -o, as in -o rest.vhdr")
	}
	stem := strings.TrimSuffix(output, filepath.Ext(output))
	_, replayed := amp.Split(spec)
	for _, path := range []string{output, stem + ".eeg", stem + ".vmrk"} {
		for input := range strings.SplitSeq(replayed, ",") {
			if isSameFile(input, path) {
				return fmt.Errorf("%s is being replayed; record to another name", path)
			}
		}
		if file, err := os.Stat(path); err == nil && file.Size() > 0 && !force {
			return fmt.Errorf("%s already exists; choose another name, or add --force to replace it", path)
		}
	}
	return nil
}

func copySignal(ctx context.Context, writer *recording.Writer, link *amp.Link, wanted int64) (written int64, err error) {
	width := int64(len(link.Info().Channels))
	for synced := time.Now(); written < wanted; {
		b, err := link.Read(ctx)
		if err != nil {
			return written, err
		}
		count := min(int64(len(b.Samples))/width, wanted-written)
		if err := writer.Write(b.Samples[:count*width]); err != nil {
			return written, err
		}
		written += count
		for _, event := range b.Events {
			if event.Sample < wanted {
				event.Duration = min(event.Duration, wanted-event.Sample)
				err = errors.Join(err, writer.Mark(event))
			}
		}
		if time.Since(synced) > time.Second/2 {
			err, synced = errors.Join(err, writer.Sync()), time.Now()
		}
		if err != nil {
			return written, err
		}
	}
	return written, nil
}
