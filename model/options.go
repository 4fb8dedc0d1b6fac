package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"headstart/model/internal/cued"
	"headstart/model/internal/pipeline"
	"headstart/model/internal/signal"
)

// MaxClasses is the most classes that a model can tell apart.
const MaxClasses = signal.MaxClasses

// Class gathers the trials whose events carry any of its labels.
type Class struct {
	Name   string
	Labels []string
}

// Window is the stretch of a trial that is classified, in seconds after its event.
type Window struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Options say what to calibrate. Only Classes is required.
type Options struct {
	Decoder  string // "" is the default; see CheckDecoder for parameters
	Classes  []Class
	Window   Window     // zero is 0.5 to 2.5 s
	Channels []string   // nil is the EEG that all recordings share
	Band     [2]float64 // in Hz; zero is the decoder's own

	Discriminant string   // for the discriminant family; "" is linear
	Gamma        *float64 // shrinkage from 0 to 1; nil is the classifier's own
	Prior        string   // uniform (or "") or empirical
	Search       int      // candidates that a hyperparameter search may try; 0 is the classifier's own

	Filter     [2]float64 // a causal band-pass ahead of the decoder, in Hz; zero is none
	Notch      float64    // in Hz; 0 is none
	RegressEOG bool       // subtract from the EEG what the EOG channels explain of it

	Start       *Model // the pooled model that the default decoder starts from; nil is the built-in one
	FromScratch bool   // start from no pooled model, as when testing on the people that it holds

	Seed     uint64
	Progress func(done, total int) // may be nil; calls never overlap
}

// internal checks the options, and fills in their defaults.
func (o Options) internal() (cued.Options, error) {
	if o.Decoder == "" || o.Decoder == "default" {
		o.Decoder = DefaultDecoder
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	window := signal.Window(cmp.Or(o.Window, Window{From: 0.5, To: 2.5}))
	opts := cued.Options{Channels: o.Channels, RegressEOG: o.RegressEOG, FromScratch: o.FromScratch}
	opts.Header = signal.Header{Kind: signal.Cued, Decoder: o.Decoder, Window: window, Band: o.Band, Filter: o.Filter, Notch: o.Notch}
	opts.Settings = pipeline.Settings{
		Discriminant: o.Discriminant, Gamma: o.Gamma, Empirical: o.Prior == "empirical", Search: o.Search, Seed: o.Seed, Progress: o.Progress,
	}
	for _, class := range o.Classes {
		opts.Header.Classes = append(opts.Header.Classes, class.Name)
		opts.Labels = append(opts.Labels, class.Labels)
	}
	if o.Start != nil {
		opts.Start = &o.Start.fitted
	}
	switch {
	case o.Gamma != nil && !(*o.Gamma >= 0 && *o.Gamma <= 1):
		return opts, fmt.Errorf("gamma is %g, but must lie between 0 and 1", *o.Gamma)
	case o.Search < 0 || o.Search > 1000:
		return opts, fmt.Errorf("a search tries up to 1000 candidates, not %d; give a number such as 10", o.Search)
	case !slices.Contains([]string{"", "uniform", "empirical"}, o.Prior):
		return opts, fmt.Errorf("unknown prior %q; use uniform or empirical", o.Prior)
	}
	return opts, cmp.Or(window.Check(), checkClasses(o.Classes))
}

func checkClasses(classes []Class) error {
	if len(classes) < 2 || len(classes) > MaxClasses {
		return fmt.Errorf("a decoder needs 2 to %d classes, not %d; name them as in rest=T0,move=T1+T2", MaxClasses, len(classes))
	}
	for i, class := range classes {
		if class.Name == "" || len(class.Labels) == 0 || slices.Contains(class.Labels, "") {
			return errors.New("every class needs a name and event labels, as in rest=T0,move=T1+T2")
		}
		for _, earlier := range classes[:i] {
			if strings.EqualFold(earlier.Name, class.Name) {
				return fmt.Errorf("the class %s is named twice; join its labels with +", class.Name)
			}
			for _, label := range class.Labels {
				if slices.Contains(earlier.Labels, label) {
					return fmt.Errorf("the label %s is in both %s and %s; give it to one class", label, earlier.Name, class.Name)
				}
			}
		}
	}
	return nil
}
