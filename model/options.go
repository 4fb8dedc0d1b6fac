package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// MaxClasses is the most classes that a model can tell apart.
const MaxClasses = 8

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

func (w Window) seconds() float64 { return w.To - w.From }

func (w Window) check() error {
	if !(w.seconds() >= 0.1-1e-9 && w.seconds() <= 30 && w.From >= -60 && w.To <= 60) {
		return fmt.Errorf("the window %g:%g must last 0.1 to 30 s and lie within a minute of its event, as 0.5:2.5 does", w.From, w.To)
	}
	return nil
}

// Options say what to calibrate. Only Classes is required.
type Options struct {
	Decoder  string // "" is the default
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

func (o Options) withDefaults() (Options, error) {
	if o.Decoder == "" || o.Decoder == "default" {
		o.Decoder = DefaultDecoder
	}
	if o.Window == (Window{}) {
		o.Window = Window{From: 0.5, To: 2.5}
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	switch {
	case o.Gamma != nil && !(*o.Gamma >= 0 && *o.Gamma <= 1):
		return o, fmt.Errorf("gamma is %g, but must lie between 0 and 1", *o.Gamma)
	case o.Search < 0 || o.Search > 1000:
		return o, fmt.Errorf("a search tries up to 1000 candidates, not %d; give a number such as 10", o.Search)
	case !slices.Contains([]string{"", "uniform", "empirical"}, o.Prior):
		return o, fmt.Errorf("unknown prior %q; use uniform or empirical", o.Prior)
	}
	if err := o.Window.check(); err != nil {
		return o, err
	}
	return o, checkClasses(o.Classes)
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

func checkBand(band [2]float64, rate float64) error {
	if band != [2]float64{} && !(0 < band[0] && band[0] < band[1] && band[1] < rate/2) {
		return fmt.Errorf("the band %g–%g Hz must rise, and lie between 0 and half the rate (%g Hz)", band[0], band[1], rate/2)
	}
	return nil
}

func checkRate(rate float64) error {
	if !(rate >= 32 && rate <= 50000) {
		return fmt.Errorf("decoding needs a rate of 32 to 50000 Hz, not %g Hz; check the signal's rate", rate)
	}
	return nil
}
