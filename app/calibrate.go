package app

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"headstart/experiment/offline"
	"headstart/model"
	"headstart/model/onset"
)

func init() { commands = append(commands, newCalibrateCommand) }

type calibration struct {
	decoderFlags
	decoder, start, output string
	asJSON                 bool
	onsets                 *onsetFlags
}

func newCalibrateCommand() *cobra.Command {
	var c calibration
	cmd := &cobra.Command{
		Use:     "calibrate FILE... -o MODEL",
		Short:   "Fit a decoder to recordings, and say how good it is",
		Long:    "Fit a decoder to recordings, and say how good it is.\n\n" + model.DecoderHelp(),
		Example: "  headstart calibrate S004R03.edf S004R07.edf --classes rest=T0,move=T1+T2 -o model.json",
	}
	c.add(cmd)
	files := addFileFlags(cmd)
	cmd.Flags().StringVar(&files.Cap, "cap", "", "name the channels after a built-in cap or a cap file")
	addLabelsFlag(cmd, &files.Labels)
	cmd.Flags().StringVar(&c.decoder, "decoder", "", "a decoder from the list above (default "+model.DefaultDecoder+")")
	cmd.Flags().StringVar(&c.start, "start", "", "the pooled model that the default decoder starts from, or none (default: the built-in one)")
	cmd.Flags().StringVarP(&c.output, "output", "o", "", "the model file to write")
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print the result as JSON")
	c.onsets = addOnsetFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			return errors.New("name the recordings to learn from, as in 'headstart calibrate run1.edf run2.edf -o model.json'")
		}
		if err := checkModelPath(c.output); err != nil {
			return err
		}
		if isSameFile(c.start, c.output) {
			return fmt.Errorf("%s is the model to start from; give another name with -o", c.output)
		}
		// A usual calibration is over before a collection would have paid for itself.
		defer debug.SetGCPercent(debug.SetGCPercent(300))
		files.Wanted = strings.Join(c.channels, ",")
		recs, err := openRecordings(cmd, paths, *files)
		if err != nil {
			return err
		}
		return c.run(cmd, recs)
	}
	return cmd
}

func (c *calibration) run(cmd *cobra.Command, recs []model.Recording) error {
	progress, done := showProgress(cmd, "calibrating")
	m, err := c.fit(cmd, recs, progress)
	done()
	if err != nil {
		return err
	}
	if err := saveModel(cmd, m, c.output, recs); err != nil {
		return err
	}
	warnIfSeen(cmd, m, c.start, recs)
	use := offline.UseOf(recs, m.Channels())
	if result, ok := m.OnsetResult(); ok {
		defer printChannelUse(cmd, use, c.asJSON)
		return describeOnsetModel(cmd.OutOrStdout(), m, result, c.output, c.asJSON)
	}
	if c.asJSON {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
			Decoder string   `json:"decoder"`
			Classes []string `json:"classes"`
			model.Quality
			offline.ChannelUse
		}{m.Decoder(), m.Classes(), m.Quality(), use})
	}
	defer printChannelUse(cmd, use, false)
	return describeModel(cmd.OutOrStdout(), m, c.output)
}

func (c *calibration) fit(cmd *cobra.Command, recs []model.Recording, progress func(done, total int)) (*model.Model, error) {
	onsets, selfPaced, err := c.onsets.options("output")
	method, _, _ := strings.Cut(c.decoder, ":")
	switch {
	case err != nil:
		return nil, err
	case selfPaced:
		onsets.Detector, onsets.Channels, onsets.Progress = c.decoder, canonicalNames(c.channels), progress
		return model.CalibrateOnsets(cmd.Context(), recs, onsets)
	case slices.Contains(onset.Methods(), onset.Method(method)):
		return nil, fmt.Errorf("%s detects self-paced movements; say where they begin with --onsets LABEL or --onsets emg:CHANNEL", method)
	}
	opts, err := c.options(recs)
	if err != nil {
		return nil, err
	}
	opts.Decoder, opts.Progress = c.decoder, progress
	opts.FromScratch = c.start == "none"
	if c.start != "" && !opts.FromScratch {
		if opts.Start, err = model.Load(c.start); err != nil {
			return nil, err
		}
	}
	return model.Calibrate(cmd.Context(), recs, opts)
}

// warnIfSeen names the recordings that flatter a model, because its pooled start has learned from them already.
func warnIfSeen(cmd *cobra.Command, m *model.Model, chosen string, recs []model.Recording) {
	if !m.PooledStart() {
		return
	}
	builtin := "builtin:side"
	if slices.ContainsFunc(m.Classes(), func(class string) bool { return strings.EqualFold(class, "rest") }) {
		builtin = "builtin:move"
	}
	start, err := model.Load(cmp.Or(chosen, builtin))
	for _, rec := range recs {
		if err == nil && start.HasSeen(rec) {
			printWarnings(cmd, rec.Name(), []string{"the pooled start has learned from this recording, so the accuracy is too high; " +
				"for a fair figure use --start none, or a start from 'pool --held-out'"})
		}
	}
}

var verdictAdvice = map[model.Verdict]string{
	model.Good:     "ready to play",
	model.Weak:     "better than chance, but not shown to be reliable; more trials, firmer movements or wetter electrodes over C3 and C4 may help",
	model.Unusable: "not shown to be better than chance; check the electrodes over C3 and C4, the labels and the window, and record more trials",
}

func describeModel(out io.Writer, m *model.Model, path string) error {
	q := m.Quality()
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "Model\t%s (%s, %d channels)\n", path, m.Decoder(), len(m.Channels()))
	if m.PooledStart() {
		fmt.Fprintln(w, "Start\ta pooled model")
	}
	if q.Trials > 0 {
		fmt.Fprintf(w, "Trials\t%d scored, %d not learned from\n", q.Trials, q.Dropped)
		fmt.Fprintf(w, "Accuracy\t%.1f %% balanced and cross-validated (95 %% interval %.0f–%.0f %%, chance %.0f %%)\n",
			100*q.Accuracy, 100*q.Low, 100*q.High, 100*q.Chance)
		for class, row := range q.Confusion {
			answers := make([]string, len(row))
			for answer, count := range row {
				answers[answer] = fmt.Sprintf("%d as %s", count, m.Classes()[answer])
			}
			fmt.Fprintf(w, "  %s\t%s\n", m.Classes()[class], strings.Join(answers, ", "))
		}
	}
	if q.Verdict != "" {
		fmt.Fprintf(w, "Verdict\t%s: %s\n", q.Verdict, verdictAdvice[q.Verdict])
	}
	return w.Flush()
}
