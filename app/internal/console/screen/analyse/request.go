package analyse

import (
	"context"
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/experiment/comparison"
	"headstart/experiment/offline"
	"headstart/model"
	"headstart/model/validation"
)

// question is what the decoders have to tell apart, in the order of the form's list.
type question int

const (
	usualClasses question = iota
	restOrMove
	leftOrRight
	ownClasses
	everyEvent
)

// request is the form as it was filled in.
type request struct {
	paths, runs, channels string
	rate                  float64 // of files that do not state it
	unit                  string
	cues, encoding        string
	question              question
	labels                string // the own classes, or the events
	from, to, gamma       string
	schemes               []validation.Scheme
	decoders              []string
	otherDecoders         string
	shuffle, regressEOG   bool
}

func usualRequest(dataFolder string) request {
	return request{paths: dataFolder, schemes: []validation.Scheme{validation.KFold}, decoders: comparison.UsualDecoders(false)}
}

// separated splits a typed list, leaving out what is blank.
func separated(text, separators string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// parse reads everything that needs no recording.
func (r request) parse(tr *message.Printer) (sources comparison.Sources, plan validation.Plan, problem error) {
	number := func(text string, blank float64) float64 {
		if strings.TrimSpace(text) == "" {
			return blank
		}
		value, ok := ui.ParseNumber(text)
		if !ok {
			problem = errors.New(tr.Sprintf("%q is not a number.", ui.Shortened(text, 40)))
		}
		return value
	}
	sources.Paths = separated(r.paths, "\r\n")
	sources.File = r.reading()
	for _, run := range separated(r.runs, ",; ") {
		sources.Runs = append(sources.Runs, int(number(run, 0)))
	}
	plan.Decoders = slices.Concat(r.decoders, separated(r.otherDecoders, ",; "))
	plan.Schemes, plan.Shuffle = slices.Clone(r.schemes), r.shuffle
	usual := r.usualWindow()
	window := model.Window{From: number(r.from, usual.From), To: number(r.to, usual.To)}
	plan.Options = model.Options{Window: window, RegressEOG: r.regressEOG, Seed: 1}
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

// reading is how the files are to be read.
func (r request) reading() recording.Options {
	wanted := strings.Join(separated(r.channels, ",;"), ",")
	return recording.Options{Rate: r.rate, Unit: r.unit, Cues: r.cues, Encoding: r.encoding, Wanted: wanted}
}

func (r request) usualWindow() model.Window {
	if r.question == everyEvent {
		return model.Window{From: -0.3}
	}
	return model.Window{From: 0.5, To: 2.5}
}

func (r request) run(ctx context.Context, tr *message.Printer, in comparison.Sources, plan validation.Plan) (*comparison.Outcome, error) {
	data, err := comparison.Gather(ctx, in)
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
		plan.Events = separated(r.labels, ",")
		if plan.Events == nil {
			plan.Events = labels
		}
	}
	if err != nil {
		return nil, err
	}
	if plan.Options.Classes == nil && plan.Events == nil {
		known := ui.Shortened(strings.Join(labels, ", "), 200)
		return nil, errors.New(
			tr.Sprintf("These recordings have no cues that Headstart knows. Choose your own classes, or events, from their labels: %s", known))
	}
	return comparison.Run(ctx, data, plan, true)
}
