package comparison

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/figures"
	"headstart/experiment/offline"
	"headstart/model"
	"headstart/model/validation"
)

// Outcome is a finished comparison.
type Outcome struct {
	*validation.Results
	data     *Data
	use      *offline.ChannelUse  // a pointer keeps Outcome comparable, as it was released
	portrait *validation.Portrait // nil without a report
}

// UsualDecoders is a quick choice with one of each family: for cued classes, or for events.
func UsualDecoders(events bool) []string {
	if events {
		return []string{"lowpass-lda", "ar-svm"}
	}
	return []string{model.DefaultDecoder, "welch-lda", "csp-lda", "fbcsp", "ar-svm"}
}

// Run carries out a plan. For a report it also gathers what the figures need, which takes longer.
func Run(ctx context.Context, data *Data, plan validation.Plan, forReport bool) (o *Outcome, err error) {
	const whole = 100
	tell, comparing := plan.Options.Progress, whole
	part := func(from, to int) func(done, total int) {
		return func(done, total int) {
			if tell != nil {
				tell(from+(to-from)*done/total, whole)
			}
		}
	}
	if forReport {
		plan.OverTime, comparing = true, 80
	}
	use := offline.UseOf(data.Recordings(), plan.Options.Channels)
	o = &Outcome{data: data, use: &use}
	plan.Options.Progress = part(0, comparing)
	o.Results, err = validation.Compare(ctx, data.Runs, plan)
	if err == nil && forReport {
		plan.Options.Progress = part(comparing, whole)
		o.portrait, err = validation.Portray(ctx, data.Runs, plan)
	}
	if err != nil {
		return nil, err
	}
	if len(o.Events) == 0 && slices.ContainsFunc(plan.Decoders, func(name string) bool { return strings.HasPrefix(name, "lowpass-") }) {
		o.Notes = append(o.Notes, "the lowpass feature also reads eye movements and the response to seeing the cue; "+
			"a high score need not come from moving")
	}
	if plan.Options.Start != nil {
		o.Notes = append(o.Notes, model.DefaultDecoder+" started from a pooled model; "+
			"its scores are too high for anyone whose recordings went into that model")
	}
	return o, nil
}

// Remarks say what was left out or odd, from opening the files to drawing the figures.
func (o *Outcome) Remarks() []string {
	remarks := slices.Concat(o.Notes, o.data.Warnings)
	if o.portrait != nil {
		remarks = append(remarks, o.portrait.Notes...)
	}
	return remarks
}

// Schemes lists the validations that were run.
func (o *Outcome) Schemes() (schemes []validation.Scheme) {
	for _, score := range o.Scores {
		schemes = append(schemes, score.Scheme)
	}
	return slices.Compact(schemes)
}

func (o *Outcome) scoresOf(scheme validation.Scheme) []validation.Score {
	return slices.DeleteFunc(slices.Clone(o.Scores), func(s validation.Score) bool { return s.Scheme != scheme })
}

// overall leaves out the scores of single events.
func (o *Outcome) overall(scheme validation.Scheme) []validation.Score {
	return slices.DeleteFunc(o.scoresOf(scheme), func(s validation.Score) bool { return s.Event != "" })
}

// SchemeName says what a validation does.
func SchemeName(language assets.Language, scheme validation.Scheme) string {
	tr := language.Printer()
	switch scheme {
	case validation.KFold:
		return tr.Sprintf("Within each subject")
	case validation.WithinSession:
		return tr.Sprintf("Within each session")
	case validation.LeaveRun:
		return tr.Sprintf("Between runs")
	case validation.LeaveSession:
		return tr.Sprintf("Between sessions")
	case validation.LeaveSubject:
		return tr.Sprintf("Between subjects")
	default:
		return tr.Sprintf("Fixed split")
	}
}

// heading names a validation, and what it was done on.
func (o *Outcome) heading(language assets.Language, scheme validation.Scheme) string {
	tr, first := language.Printer(), o.scoresOf(scheme)[0]
	name := SchemeName(language, scheme)
	if scheme == validation.KFold || scheme == validation.WithinSession {
		name = tr.Sprintf("%s, %d folds in time order", name, first.Folds)
	}
	return tr.Sprintf("%s (subjects: %d, test trials: %d, channels: %d)", name, len(first.Subjects), first.Trials, first.Channels)
}

// Question says what the decoders had to tell apart.
func (o *Outcome) Question(language assets.Language) string {
	tr := language.Printer()
	if len(o.Events) > 0 {
		return tr.Sprintf("A detector for each of %s, deciding every 0.3 s from the window %.3g to %.3g s",
			strings.Join(o.Events, ", "), o.Window.From, o.Window.To)
	}
	names := make([]string, len(o.Classes))
	for i, class := range o.Classes {
		names[i] = figures.ClassName(language, class)
	}
	return tr.Sprintf("%s, %.3g to %.3g s after the cue", strings.Join(names, " "+tr.Sprintf("against")+" "), o.Window.From, o.Window.To)
}

// Caveat says why the figures are not about people's brains; it is empty if they are.
func (o *Outcome) Caveat(language assets.Language) string {
	tr := language.Printer()
	var caveats []string
	switch o.data.Origin {
	case drivers.Simulated:
		caveats = append(caveats, tr.Sprintf("Holds simulated data"))
	case drivers.Replayed:
		caveats = append(caveats, tr.Sprintf("Holds replayed data"))
	case drivers.Spliced:
		caveats = append(caveats, tr.Sprintf("Holds spliced data"))
	}
	if o.Shuffled {
		caveats = append(caveats, tr.Sprintf("Labels shuffled: expect chance"))
	}
	return strings.Join(caveats, ". ")
}

// headline is the metric that decoders are ranked and paired by.
func (o *Outcome) headline(tr *message.Printer) metric {
	if len(o.Events) > 0 {
		return metricsOf(tr)[2]
	}
	return metricsOf(tr)[0]
}
