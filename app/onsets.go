package app

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/drivers/caps"
	"headstart/experiment/comparison"
	"headstart/model"
	"headstart/model/onset"
	"headstart/model/validation"
)

// onsetFlags turn calibrate and evaluate to self-paced movements.
type onsetFlags struct {
	cmd           *cobra.Command
	source, side  string
	firstCrossing bool
	duration      float64
}

func addOnsetFlags(cmd *cobra.Command) *onsetFlags {
	f := &onsetFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.StringVar(&f.source, "onsets", "", "in place of classes: the label of the events at which self-paced movements begin, "+
		"or emg:CHANNEL; --decoder is then readiness (the default), narrow-band, gmm or linear")
	flags.StringVar(&f.side, "contralateral", "",
		"with --onsets, for narrow-band and gmm: the side that moves, left or right; only the other hemisphere and the midline are read")
	flags.BoolVar(&f.firstCrossing, "first-crossing", false,
		"with --onsets emg:CHANNEL: an onset is where the muscle first exceeds rest by 1 SD, as in the GMM thesis")
	flags.Float64Var(&f.duration, "duration", 0, "with --onsets LABEL: the seconds that a movement lasts if its event does not say (default 1)")
	return f
}

// options reports false without --onsets. It refuses flags that would have no effect, which are
// all but its own, those for reading files, and the ones named.
func (f *onsetFlags) options(others ...string) (opts model.OnsetOptions, given bool, err error) {
	flags := f.cmd.Flags()
	own := []string{"contralateral", "first-crossing", "duration"}
	if !flags.Changed("onsets") {
		if at := slices.IndexFunc(own, flags.Changed); at >= 0 {
			err = fmt.Errorf("--%s needs --onsets; a cued decoder has --channels and --window", own[at])
		}
		return opts, false, err
	}
	allowed := slices.Concat(own, others, strings.Fields("onsets decoder channels seed json rate unit cap stream device eeg cues encoding"))
	flags.Visit(func(flag *pflag.Flag) {
		if !slices.Contains(allowed, flag.Name) {
			err = fmt.Errorf("--%s does not work with --onsets; leave one of them out", flag.Name)
		}
	})
	opts = model.OnsetOptions{
		Onsets: f.source, ContralateralTo: onset.Side(strings.ToLower(f.side)), FirstCrossing: f.firstCrossing, Duration: f.duration,
	}
	var once sync.Once // every person and detector would give the same warning
	opts.Warn = func(warning string) { once.Do(func() { fmt.Fprintln(f.cmd.ErrOrStderr(), "warning:", warning) }) }
	if channel, ok := strings.CutPrefix(f.source, "emg:"); ok {
		opts.Onsets = "emg:" + caps.Canonical(channel)
	}
	return opts, true, err
}

var onsetAdvice = map[model.Verdict]string{
	model.Good: "it finds most movements, with few false triggers",
	model.Weak: "better than chance, but often wrong; more movements, 5 s or more apart, may help",
	model.Unusable: "not shown to be better than chance; " +
		"check the electrodes around Cz and that no high-pass above 0.1 Hz was applied, and record more movements",
}

func describeOnsetModel(out io.Writer, m *model.Model, result model.OnsetResult, path string, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(result)
	}
	fmt.Fprintf(out, "Model    %s (%s, %d channels)\nVerdict  %s: %s\n\n",
		path, m.Decoder(), len(m.Channels()), result.Verdict, onsetAdvice[result.Verdict])
	return writeOnsetTables(out, []model.OnsetResult{result})
}

func (e *evaluation) compareOnsets(data *comparison.Data, opts model.OnsetOptions) error {
	opts.Channels, opts.Folds = canonicalNames(e.channels), e.plan.Folds
	progress, done := showProgress(e.cmd, "comparing")
	opts.Progress = progress
	results, err := validation.CompareOnsets(e.cmd.Context(), data.Runs, chooseDetectors(e.plan.Decoders, opts), opts)
	done()
	if err != nil {
		return err
	}
	e.warn(results.Notes)
	if len(data.Runs) > 1 && len(results.Subjects) == 1 && len(results.Notes) == 0 {
		e.warn([]string{fmt.Sprintf("all %d recordings were taken for one person's; for several, give each a folder, or use --names", len(data.Runs))})
	}
	switch {
	case e.asJSON:
		return json.NewEncoder(e.cmd.OutOrStdout()).Encode(results)
	case e.asCSV:
		return writeOnsetCSV(e.cmd.OutOrStdout(), results)
	case len(results.Subjects) > 1:
		return writeOnsetPeople(e.cmd.OutOrStdout(), results)
	}
	return writeOnsetTables(e.cmd.OutOrStdout(), results.Subjects[0].Detectors)
}

func chooseDetectors(names []string, opts model.OnsetOptions) []string {
	if len(names) > 0 && !slices.Equal(names, []string{"all"}) {
		return names
	}
	methods := onset.Methods()
	if opts.ContralateralTo != "" {
		methods = []onset.Method{onset.NarrowBand, onset.GMM}
	}
	var all []string
	for _, method := range methods {
		all = append(all, string(method))
	}
	return all
}
