package app

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/experiment/offline"
	"headstart/model"
)

// trialFlags say which trials of a recording to learn from.
type trialFlags struct {
	classes, window string
	channels        []string
}

func (f *trialFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.classes, "classes", "",
		"classes and their event labels, as in rest=T0,move=T1+T2; or move, or side (default: by the cues of Headstart, PhysioNet or Graz)")
	cmd.Flags().StringVar(&f.window, "window", "0.5:2.5", "the stretch to classify, FROM:TO in seconds after the event")
	cmd.Flags().StringSliceVar(&f.channels, "channels", nil, "the EEG channels to use (default: all)")
}

func (f *trialFlags) options(recs []model.Recording) (opts model.Options, err error) {
	opts.Channels = canonicalNames(f.channels)
	if opts.Window.From, opts.Window.To, err = parseRange("window", f.window, "0.5:2.5"); err != nil {
		return opts, err
	}
	opts.Classes = offline.TaskClasses(f.classes)
	switch {
	case opts.Classes != nil:
	case f.classes != "":
		opts.Classes, err = offline.ParseClasses(f.classes)
	default:
		opts.Classes = offline.UsualClasses(recs)
		if opts.Classes == nil {
			err = errors.New("name the classes, as in --classes rest=T0,move=T1+T2; 'headstart info FILE' lists the event labels")
		}
	}
	return opts, err
}

// decoderFlags are the trial flags and the settings of a cued decoder, all but its name.
type decoderFlags struct {
	trialFlags
	settings     model.Options
	band, filter string
	gamma        float64
	cmd          *cobra.Command
}

func (f *decoderFlags) add(cmd *cobra.Command) {
	f.trialFlags.add(cmd)
	f.cmd = cmd
	flags := cmd.Flags()
	flags.StringVar(&f.band, "band", "", "the frequencies that the decoder reads, LOW:HIGH in Hz (default: the decoder's own)")
	flags.StringVar(&f.filter, "filter", "", "a band-pass ahead of the decoder, LOW:HIGH in Hz")
	flags.Float64Var(&f.settings.Notch, "notch", 0, "a notch ahead of the decoder, in Hz")
	flags.BoolVar(&f.settings.RegressEOG, "regress-eog", false, "subtract from the EEG what the EOG channels explain")
	flags.StringVar(&f.settings.Discriminant, "discriminant", "", "linear, quadratic, diagLinear, diagQuadratic, pseudoLinear or pseudoQuadratic")
	flags.Float64Var(&f.gamma, "gamma", 0, "a discriminant's shrinkage, from 0 to 1 (default: the classifier's own)")
	flags.StringVar(&f.settings.Prior, "prior", "uniform", "class priors: uniform or empirical")
	flags.IntVar(&f.settings.Search, "search", 0, "how many candidates a hyperparameter search may try (default: the classifier's own)")
	flags.Uint64Var(&f.settings.Seed, "seed", 1, "seed of the decoders that draw random numbers")
}

func (f *decoderFlags) options(recs []model.Recording) (model.Options, error) {
	trials, err := f.trialFlags.options(recs)
	opts := f.settings
	opts.Classes, opts.Window, opts.Channels = trials.Classes, trials.Window, trials.Channels
	if f.cmd.Flags().Changed("gamma") {
		opts.Gamma = &f.gamma
	}
	if err == nil && f.band != "" {
		opts.Band[0], opts.Band[1], err = parseRange("band", f.band, "8:30")
	}
	if err == nil && f.filter != "" {
		opts.Filter[0], opts.Filter[1], err = parseRange("filter", f.filter, "2:60")
	}
	return opts, err
}

func parseRange(flag, text, example string) (from, to float64, err error) {
	first, second, _ := strings.Cut(text, ":")
	from, fromErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
	to, toErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
	if fromErr != nil || toErr != nil || !(from < to) {
		return 0, 0, fmt.Errorf("--%s %q must be two rising numbers, as in --%s %s", flag, text, flag, example)
	}
	return from, to, nil
}

func canonicalNames(channels []string) []string {
	var names []string
	for _, name := range channels {
		name = caps.Canonical(name)
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// openRecordings opens files for package model, and prints their warnings.
func openRecordings(cmd *cobra.Command, paths []string, opts recording.Options) ([]model.Recording, error) {
	recs := make([]model.Recording, len(paths))
	for i, path := range paths {
		for _, earlier := range paths[:i] {
			if isSameFile(earlier, path) {
				return nil, fmt.Errorf("%s is given twice, so its trials would be tested on themselves; give it once", path)
			}
		}
		rec, warnings, err := offline.Open(path, opts)
		if err != nil {
			return nil, err
		}
		printWarnings(cmd, path, warnings)
		recs[i] = rec
	}
	return recs, nil
}
