package app

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"headstart/drivers/caps"
	"headstart/experiment/comparison"
	"headstart/model"
	"headstart/model/onset"
)

func init() {
	calibrateModes = append(calibrateModes, calibrateOnsetsMode)
	evaluateModes = append(evaluateModes, evaluateOnsetsMode)
}

// onsetFlags turn calibrate and evaluate to self-paced movements.
type onsetFlags struct {
	cmd          *cobra.Command
	source, side string
}

func addOnsetFlags(cmd *cobra.Command) *onsetFlags {
	f := &onsetFlags{cmd: cmd}
	cmd.Flags().StringVar(&f.source, "onsets", "",
		"in place of classes: the label of the events at which self-paced movements begin, or emg:CHANNEL; --decoder is then readiness (the default), narrow-band, gmm or linear")
	cmd.Flags().StringVar(&f.side, "contralateral", "", "with --onsets, for narrow-band and gmm: the side that moves, left or right; only the other hemisphere and the midline are read")
	return f
}

// options reports false without --onsets. It refuses flags that would have no effect, which are
// all but its own, those for reading files, and the ones named.
func (f *onsetFlags) options(others ...string) (opts model.OnsetOptions, given bool, err error) {
	flags := f.cmd.Flags()
	if !flags.Changed("onsets") {
		if flags.Changed("contralateral") {
			err = errors.New("--contralateral needs --onsets; for a cued decoder, choose --channels")
		}
		return opts, false, err
	}
	allowed := append(others, "onsets", "contralateral", "decoder", "channels", "seed", "json", "rate", "unit")
	flags.Visit(func(flag *pflag.Flag) {
		if !slices.Contains(allowed, flag.Name) {
			err = fmt.Errorf("--%s does not work with --onsets; leave one of them out", flag.Name)
		}
	})
	opts = model.OnsetOptions{Onsets: f.source, ContralateralTo: onset.Side(strings.ToLower(f.side))}
	if channel, ok := strings.CutPrefix(f.source, "emg:"); ok {
		opts.Onsets = "emg:" + caps.Canonical(channel)
	}
	return opts, true, err
}

func calibrateOnsetsMode(cmd *cobra.Command) calibrateMode {
	flags := addOnsetFlags(cmd)
	return func(recs []model.Recording, shared model.Options) (*model.Model, error) {
		opts, given, err := flags.options("output")
		if !given || err != nil {
			if err == nil && slices.Contains(onset.Methods(), onset.Method(shared.Decoder)) {
				err = fmt.Errorf("%s detects self-paced movements; say where they begin with --onsets LABEL or --onsets emg:CHANNEL", shared.Decoder)
			}
			return nil, err
		}
		opts.Detector, opts.Channels, opts.Progress = shared.Decoder, shared.Channels, shared.Progress
		return model.CalibrateOnsets(cmd.Context(), recs, opts)
	}
}

var onsetAdvice = map[model.Verdict]string{
	model.Good:     "it finds most movements, with few false triggers",
	model.Weak:     "better than chance, but often wrong; more movements, 5 s or more apart, may help",
	model.Unusable: "not shown to be better than chance; check the electrodes around Cz and that no high-pass above 0.1 Hz was applied, and record more movements",
}

func describeOnsetModel(out io.Writer, m *model.Model, result model.OnsetResult, path string, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(result)
	}
	fmt.Fprintf(out, "Model    %s (%s, %d channels)\nVerdict  %s: %s\n\n", path, m.Decoder(), len(m.Channels()), result.Verdict, onsetAdvice[result.Verdict])
	return writeOnsetTables(out, []model.OnsetResult{result})
}

// personOnsets holds one person's results, a detector each.
type personOnsets struct {
	Subject   string              `json:"subject"`
	Detectors []model.OnsetResult `json:"detectors"`
}

func evaluateOnsetsMode(cmd *cobra.Command) evaluateMode {
	flags := addOnsetFlags(cmd)
	return func(e *evaluation, data *comparison.Data) (bool, error) {
		opts, given, err := flags.options("folds", "csv", "runs", "names")
		if !given || err != nil {
			return false, err
		}
		opts.Channels, opts.Folds = canonicalNames(e.channels), e.plan.Folds
		methods, err := chooseOnsetMethods(e.plan.Decoders, opts.ContralateralTo != "")
		if err != nil {
			return true, err
		}
		people, err := evaluateOnsets(cmd, data, methods, opts)
		switch {
		case err != nil:
			return true, err
		case e.asJSON:
			return true, json.NewEncoder(cmd.OutOrStdout()).Encode(struct {
				Subjects []personOnsets `json:"subjects"`
			}{people})
		case e.asCSV:
			return true, writeOnsetCSV(cmd.OutOrStdout(), people)
		}
		return true, writeOnsetPeople(cmd.OutOrStdout(), people)
	}
}

func chooseOnsetMethods(names []string, contralateral bool) ([]onset.Method, error) {
	if len(names) == 0 || slices.Equal(names, []string{"all"}) {
		if contralateral {
			return []onset.Method{onset.NarrowBand, onset.GMM}, nil
		}
		return onset.Methods(), nil
	}
	var methods []onset.Method
	for _, name := range names {
		method, err := onset.ParseMethod(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return methods, nil
}

// evaluateOnsets takes each person alone: a detector is fitted to one head.
func evaluateOnsets(cmd *cobra.Command, data *comparison.Data, methods []onset.Method, opts model.OnsetOptions) ([]personOnsets, error) {
	var people []personOnsets
	recordings := map[string][]model.Recording{}
	for _, run := range data.Runs {
		if recordings[run.Subject] == nil {
			people = append(people, personOnsets{Subject: run.Subject})
		}
		recordings[run.Subject] = append(recordings[run.Subject], run.Recording)
	}
	for i, person := range people {
		for _, method := range methods {
			progress, done := showProgress(cmd, strings.TrimSpace(person.Subject+" "+string(method)))
			opts.Detector, opts.Progress = string(method), progress
			m, err := model.CalibrateOnsets(cmd.Context(), recordings[person.Subject], opts)
			done()
			if err != nil {
				return nil, err
			}
			result, _ := m.OnsetResult()
			people[i].Detectors = append(people[i].Detectors, result)
		}
	}
	return people, nil
}
