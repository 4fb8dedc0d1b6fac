package console

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/message"

	"headstart/drivers/caps"
	"headstart/experiment/comparison"
	"headstart/experiment/offline"
	"headstart/model"
	"headstart/model/validation"
)

// analysisQuestion is what the decoders have to tell apart, in the order of the form's list.
type analysisQuestion int

const (
	usualClasses analysisQuestion = iota
	restOrMove
	leftOrRight
	ownClasses
	everyEvent
)

// analysisRequest is the form as it was filled in.
type analysisRequest struct {
	paths, runs, channels string
	rate, unit            string
	question              analysisQuestion
	labels                string // the own classes, or the events
	from, to, gamma       string
	schemes               []validation.Scheme
	decoders              []string
	otherDecoders         string
	shuffle, regressEOG   bool
}

func usualAnalysis(dataFolder string) analysisRequest {
	return analysisRequest{paths: dataFolder, schemes: []validation.Scheme{validation.KFold}, decoders: comparison.UsualDecoders(false)}
}

// separated splits a typed list, leaving out what is blank.
func separated(text, separators string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// parse reads everything that needs no recording.
func (r analysisRequest) parse(tr *message.Printer) (sources comparison.Sources, plan validation.Plan, problem error) {
	number := func(text string, blank float64) float64 {
		if text = strings.TrimSpace(text); text == "" {
			return blank
		}
		value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil {
			problem = errors.New(tr.Sprintf("%q is not a number.", shortened(text, 40)))
		}
		return value
	}
	sources.Paths, sources.File.Rate, sources.File.Unit = separated(r.paths, "\r\n"), number(r.rate, 0), strings.TrimSpace(r.unit)
	for _, run := range separated(r.runs, ",; ") {
		sources.Runs = append(sources.Runs, int(number(run, 0)))
	}
	plan = validation.Plan{Decoders: slices.Concat(r.decoders, separated(r.otherDecoders, ",; ")), Schemes: slices.Clone(r.schemes), Shuffle: r.shuffle}
	usual := r.usualWindow()
	plan.Options = model.Options{Window: model.Window{From: number(r.from, usual.From), To: number(r.to, usual.To)}, RegressEOG: r.regressEOG, Seed: 1}
	for _, name := range separated(r.channels, ",;") {
		plan.Options.Channels = append(plan.Options.Channels, caps.Canonical(name))
	}
	if strings.TrimSpace(r.gamma) != "" {
		plan.Options.Gamma = new(number(r.gamma, 0))
	}
	switch {
	case len(sources.Paths) == 0:
		problem = errors.New(tr.Sprintf("Add a recording or a folder first."))
	case len(plan.Decoders) == 0 || len(plan.Schemes) == 0:
		problem = errors.New(tr.Sprintf("Tick at least one decoder and one validation."))
	case problem == nil && !(plan.Options.Window.From < plan.Options.Window.To):
		problem = errors.New(tr.Sprintf("The window must end after it starts."))
	}
	return sources, plan, problem
}

func (r analysisRequest) usualWindow() model.Window {
	if r.question == everyEvent {
		return model.Window{From: -0.3}
	}
	return model.Window{From: 0.5, To: 2.5}
}

func (r analysisRequest) run(ctx context.Context, tr *message.Printer, sources comparison.Sources, plan validation.Plan) (*comparison.Outcome, error) {
	data, err := comparison.Gather(ctx, sources)
	if err != nil {
		return nil, err
	}
	labels := validation.EventLabels(data.Runs)
	if len(labels) == 0 {
		return nil, errors.New(tr.Sprintf("These recordings have no events, so there is nothing to tell apart. Choose recordings with cues."))
	}
	switch r.question {
	case usualClasses:
		plan.Options.Classes = offline.UsualClasses(data.Recordings())
	case restOrMove:
		plan.Options.Classes = offline.TaskClasses("move")
	case leftOrRight:
		plan.Options.Classes = offline.TaskClasses("side")
	case ownClasses:
		plan.Options.Classes, err = offline.ParseClasses(r.labels)
	case everyEvent:
		if plan.Events = separated(r.labels, ","); plan.Events == nil {
			plan.Events = labels
		}
	}
	if err != nil {
		return nil, err
	}
	if plan.Options.Classes == nil && plan.Events == nil {
		known := shortened(strings.Join(labels, ", "), 200)
		return nil, errors.New(tr.Sprintf("These recordings have no cues that Headstart knows. Choose your own classes, or events, from their labels: %s", known))
	}
	return comparison.Run(ctx, data, plan, true)
}
