package app

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/assets"
	"headstart/drivers/recording"
	"headstart/experiment/comparison"
	"headstart/experiment/offline"
	"headstart/internal/atomicfile"
	"headstart/model"
	"headstart/model/validation"
)

func init() { commands = append(commands, newEvaluateCommand) }

type evaluation struct {
	decoderFlags
	sources       comparison.Sources
	plan          validation.Plan
	schemes       []string
	start, report string
	asJSON, asCSV bool
}

func newEvaluateCommand() *cobra.Command {
	var e evaluation
	cmd := &cobra.Command{
		Use:   "evaluate FILE|FOLDER...",
		Short: "Compare decoders on trials that they did not learn from",
		Long:  "Compare decoders on trials that they did not learn from.\n\n" + model.DecoderHelp(),
		Example: `  headstart evaluate S004R03.edf S004R07.edf --classes rest=T0,move=T1+T2
  headstart evaluate physionet --runs 3,7,11 --classes side --decoder welch-lda,csp-lda --validation kfold,subject --report side.html
  headstart evaluate grasp-and-lift/train --events all --validation split
  headstart evaluate people --onsets emg:EMG --decoder gmm:published,linear`,
	}
	e.addFlags(cmd)
	files := addFileFlags(cmd)
	cmd.Flags().StringVar(&files.Cap, "cap", "", "name the channels after a built-in cap or a cap file")
	addLabelsFlag(cmd, &files.Labels)
	onsets := addOnsetFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		data, err := e.gather(paths, *files)
		if err != nil {
			return err
		}
		if err := e.run(onsets, data); err != nil {
			return err
		}
		printChannelUse(cmd, offline.UseOf(data.Recordings(), canonicalNames(e.channels)), e.asJSON || e.asCSV)
		return nil
	}
	return cmd
}

func (e *evaluation) run(onsets *onsetFlags, data *comparison.Data) error {
	opts, selfPaced, err := onsets.options("folds", "csv", "runs", "names")
	switch {
	case err != nil:
		return err
	case selfPaced:
		return e.compareOnsets(data, opts)
	}
	return e.compare(data)
}

func (e *evaluation) addFlags(cmd *cobra.Command) {
	e.add(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&e.plan.Decoders, "decoder", nil,
		"the decoders to compare, or all (default "+strings.Join(comparison.UsualDecoders(false), ",")+")")
	flags.StringSliceVar(&e.schemes, "validation", nil, "kfold, within-session, or leave one run, session or subject out; or split (default kfold)")
	flags.IntVar(&e.plan.Folds, "folds", 5, "folds of kfold and within-session")
	flags.StringArrayVar(&e.sources.Tests, "test", nil, "a file or folder to test on, after training on the rest; may be repeated")
	flags.IntSliceVar(&e.sources.Runs, "runs", nil, "use only the recordings whose names give these run numbers")
	flags.StringVar(&e.sources.Names, "names", "", "a regular expression whose groups (?P<subject>...), session and run are read from each path")
	flags.StringSliceVar(&e.plan.Events, "events", nil, "in place of classes: event labels that each get a detector, or all (the window is then -0.3:0)")
	flags.BoolVar(&e.plan.AnySample, "any-sample", false, "with --events: a segment has an event if any of its samples has, not only the last")
	flags.BoolVar(&e.plan.Shuffle, "shuffle", false, "shuffle the labels, to see what chance looks like")
	flags.BoolVar(&e.plan.OverTime, "over-time", false, "also give kappa over the time in a trial (default: only for Graz files)")
	flags.StringVar(&e.start, "start", "none", "a pooled model for the default decoder to start from; it must not hold the people tested")
	flags.StringVar(&e.report, "report", "", "also write an HTML report with figures to this file")
	flags.BoolVar(&e.asJSON, "json", false, "print the results as JSON")
	flags.BoolVar(&e.asCSV, "csv", false, "print the results as CSV")
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.Replace(name, "decoders", "decoder", 1))
	})
}

func (e *evaluation) gather(paths []string, opts recording.Options) (*comparison.Data, error) {
	switch {
	case e.asJSON && e.asCSV:
		return nil, errors.New("give --json or --csv, not both")
	case len(e.plan.Events) > 0 && e.classes != "":
		return nil, errors.New("give --classes or --events, not both")
	case e.plan.Folds < 2:
		return nil, fmt.Errorf("--folds must be at least 2, not %d", e.plan.Folds)
	}
	if err := checkComparisonReportPath(e.report, slices.Concat(paths, e.sources.Tests)); err != nil {
		return nil, err
	}
	opts.Wanted = strings.Join(e.channels, ",")
	e.sources.Paths, e.sources.File = paths, opts
	data, err := comparison.Gather(e.cmd.Context(), e.sources)
	if err == nil {
		e.warn(data.Warnings)
	}
	return data, err
}

// checkComparisonReportPath refuses, before the long work, a path that cannot or must not be written.
func checkComparisonReportPath(path string, inputs []string) error {
	if path == "" {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s, since there is no folder %s; create it first", path, filepath.Dir(path))
	}
	isPage := slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path)))
	if !isPage || slices.ContainsFunc(inputs, func(input string) bool { return isSameFile(input, path) }) {
		return fmt.Errorf("the report needs a name of its own that ends in .html, not %s", path)
	}
	return nil
}

func (e *evaluation) warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(e.cmd.ErrOrStderr(), "warning:", warning)
	}
}

func (e *evaluation) completePlan(data *comparison.Data) (plan validation.Plan, err error) {
	plan = e.plan
	if !e.cmd.Flags().Changed("over-time") {
		plan.OverTime = slices.ContainsFunc(data.Recordings(), hasGrazCues)
	}
	if slices.Equal(plan.Events, []string{"all"}) {
		plan.Events = validation.EventLabels(data.Runs)
		if len(plan.Events) == 0 {
			return plan, errors.New("the recordings have no events; 'headstart info FILE' shows what a file holds")
		}
	}
	if len(plan.Events) > 0 {
		e.classes = "move" // any will do: the events take their place
	}
	if plan.Options, err = e.options(data.Recordings()); err != nil {
		return plan, err
	}
	if len(plan.Events) > 0 && !e.cmd.Flags().Changed("window") {
		plan.Options.Window = model.Window{}
	}
	if len(plan.Decoders) == 0 {
		plan.Decoders = comparison.UsualDecoders(len(plan.Events) > 0)
	} else if slices.Equal(plan.Decoders, []string{"all"}) {
		plan.Decoders = model.Decoders()
	}
	for _, scheme := range e.schemes {
		plan.Schemes = append(plan.Schemes, validation.Scheme(scheme))
	}
	if e.start != "none" {
		plan.Options.Start, err = model.Load(e.start)
	}
	return plan, err
}

func (e *evaluation) compare(data *comparison.Data) error {
	plan, err := e.completePlan(data)
	if err != nil {
		return err
	}
	progress, done := showProgress(e.cmd, "comparing")
	plan.Options.Progress = progress
	outcome, err := comparison.Run(e.cmd.Context(), data, plan, e.report != "")
	done()
	if err != nil {
		return err
	}
	e.warn(outcome.Notes)
	write := outcome.WriteText
	if e.asJSON {
		write = outcome.WriteJSON
	} else if e.asCSV {
		write = outcome.WriteCSV
	}
	if err := write(e.cmd.OutOrStdout()); err != nil || e.report == "" {
		return err
	}
	page, err := outcome.Report(assets.English, e.commandLine())
	if err != nil {
		return err
	}
	return atomicfile.Write(e.report, page)
}

// commandLine spells this evaluation for a shell.
func (e *evaluation) commandLine() string {
	words := slices.Clone(e.sources.Paths)
	e.cmd.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
			if flag.Name != "test" {
				values = []string{strings.Join(values, ",")}
			}
		}
		for _, value := range values {
			words = append(words, "--"+flag.Name+"="+value)
		}
	})
	for i, word := range words {
		if strings.ContainsAny(word, " \t\n'\"\\$`&|;<>()*?[]{}#~!") {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return e.cmd.CommandPath() + " " + strings.Join(words, " ")
}
