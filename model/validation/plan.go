// Package validation compares decoders on trials that they did not learn from.
package validation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"headstart/model"
)

// Run is one recording, and whose it is.
type Run struct {
	model.Recording
	Subject, Session string
	Test             bool // whether Split tests on it
}

// Scheme is a way to hold trials out.
type Scheme string

// The schemes. All but Subject fit a decoder to each subject separately.
const (
	KFold         Scheme = "kfold"          // stretches of time
	WithinSession Scheme = "within-session" // the same, in each session by itself
	LeaveRun      Scheme = "run"
	LeaveSession  Scheme = "session"
	LeaveSubject  Scheme = "subject"
	// Split tests on the runs marked Test, or else on the last quarter of each subject's runs
	// (of the trials, if there is one run).
	Split Scheme = "split"
)

// Schemes lists them all.
func Schemes() []Scheme {
	return []Scheme{KFold, WithinSession, LeaveRun, LeaveSession, LeaveSubject, Split}
}

// Plan says what to compare, and how.
type Plan struct {
	Decoders []string
	Schemes  []Scheme // none is KFold, or Split if a run is marked Test
	Folds    int      // 0 is 5
	// Events, in place of Options.Classes, asks for a detector for each of these labels, which may
	// overlap. It decides every 0.3 s whether its event is going on, by default from the last 0.3 s.
	Events []string
	// AnySample gives those 0.3 s an event if any of their samples has it, as the Grasp-and-Lift paper does, and not only the last.
	AnySample bool
	Shuffle   bool // permute the labels within each run, so that only chance is left
	OverTime  bool // also score the decoders on earlier and later windows of each trial
	// Options are given to every decoder. Unless Start is set they start from no pooled model,
	// since that may have seen the people being tested. Progress covers the whole comparison.
	Options model.Options
}

func (p Plan) withDefaults(runs []Run) (Plan, error) {
	p.Decoders = slices.Clone(p.Decoders)
	for i, name := range p.Decoders {
		if name == "default" {
			p.Decoders[i] = model.DefaultDecoder
		}
	}
	p.Decoders, p.Schemes, p.Events = distinct(p.Decoders), distinct(p.Schemes), distinct(p.Events)
	if len(p.Schemes) == 0 {
		p.Schemes = []Scheme{KFold}
		if slices.ContainsFunc(runs, isTest) {
			p.Schemes = []Scheme{Split}
		}
	}
	p.Folds = cmp.Or(p.Folds, 5)
	if len(p.Events) > 0 {
		p.Options.Classes, p.OverTime = tickClasses(), false
		p.Options.Window = cmp.Or(p.Options.Window, model.Window{From: -tickSeconds})
	}
	p.Options.Window = cmp.Or(p.Options.Window, model.Window{From: 0.5, To: 2.5})
	p.Options.FromScratch = p.Options.Start == nil
	return p, p.check(runs)
}

var errNoRuns = errors.New("there is no recording to evaluate")

func (p Plan) check(runs []Run) error {
	switch {
	case len(runs) == 0:
		return errNoRuns
	case len(p.Decoders) == 0:
		return errors.New("there is no decoder to evaluate; choose at least one")
	case p.AnySample && len(p.Events) == 0:
		return errors.New("labelling by any sample is for events; name them, or leave it out")
	case p.Folds < 2:
		return fmt.Errorf("cross-validation needs at least 2 folds, not %d", p.Folds)
	case slices.ContainsFunc(runs, isTest) && !slices.Equal(p.Schemes, []Scheme{Split}):
		return errors.New("test recordings make a fixed split, which goes with no other validation; leave out one or the other")
	}
	for _, scheme := range p.Schemes {
		if !slices.Contains(Schemes(), scheme) {
			return fmt.Errorf("unknown validation %q; choose from %v", scheme, Schemes())
		}
	}
	for _, name := range p.Decoders {
		if err := model.CheckDecoder(name); err != nil {
			return err
		}
	}
	return nil
}

// shifts moves the window's end from a second before the cue to two seconds past its own place.
func (p Plan) shifts() (shifts []float64) {
	if !p.OverTime {
		return nil
	}
	const mostPoints = 16
	before := max(p.Options.Window.To, 0) + 1
	step := 0.5
	for (before+2)/step > mostPoints {
		step *= 2
	}
	for i := -int(before / step); float64(i)*step <= 2; i++ {
		shifts = append(shifts, float64(i)*step)
	}
	return shifts
}

func isTest(run Run) bool { return run.Test }

// distinct keeps the first of each value.
func distinct[T comparable](values []T) (kept []T) {
	for _, value := range values {
		if !slices.Contains(kept, value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// where lists the indices below n that pass a test.
func where(n int, pass func(i int) bool) (indices []int) {
	for i := range n {
		if pass(i) {
			indices = append(indices, i)
		}
	}
	return indices
}

// mapped applies a function to each item.
func mapped[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
