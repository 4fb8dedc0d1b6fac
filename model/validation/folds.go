package validation

import (
	"errors"
	"fmt"
	"slices"

	"headstart/model"
	"headstart/model/internal/search"
)

// pool is the runs among which one scheme trains and tests.
type pool struct {
	name string // for messages; "" if it holds everyone
	runs []int
}

func (s *study) pools(scheme Scheme) (pools []pool) {
	if scheme == LeaveSubject {
		return []pool{{runs: where(len(s.runs), func(int) bool { return true })}}
	}
	for _, subject := range s.subjects() {
		own := where(len(s.runs), func(i int) bool { return s.runs[i].Subject == subject })
		runs := search.Pick(s.runs, own)
		switch {
		case scheme == WithinSession:
			for _, session := range distinct(mapped(runs, func(r Run) string { return r.Session })) {
				other := func(i int) bool { return s.runs[i].Session != session }
				pools = append(pools, pool{subject + " " + session, slices.DeleteFunc(slices.Clone(own), other)})
			}
		case s.hasTestRuns() && !slices.ContainsFunc(runs, isTest):
		case s.hasTestRuns() && !slices.ContainsFunc(runs, func(r Run) bool { return !r.Test }):
			// Someone who only occurs in the test runs is tested with everyone else's training.
			pools = append(pools, pool{subject, append(where(len(s.runs), func(i int) bool { return !s.runs[i].Test }), own...)})
		default:
			pools = append(pools, pool{subject, own})
		}
	}
	return pools
}

func (s *study) subjects() []string {
	return distinct(mapped(s.runs, func(r Run) string { return r.Subject }))
}

func (s *study) hasTestRuns() bool { return slices.ContainsFunc(s.runs, isTest) }

// split is one fold's trials.
type split struct{ train, test []int }

// neverTested is the fold of a trial that is only learned from.
const neverTested = -1

// assign gives each trial the fold that tests it.
func (s *study) assign(scheme Scheme, runs []Run, trials []model.Trial, classes []int) ([]int, error) {
	var group func(run int) string
	switch scheme {
	case KFold, WithinSession:
		// With more folds than the rarest class has trials, some would not test it.
		rarest := slices.Min(search.Counts(classes, len(s.Options.Classes)))
		return s.stretches(classes, min(s.Folds, max(rarest, 2))), nil
	case Split:
		return s.fixedSplit(runs, trials, classes), nil
	case LeaveRun:
		group = func(run int) string { return fmt.Sprint(run) }
	case LeaveSession:
		group = func(run int) string { return runs[run].Session }
	case LeaveSubject:
		group = func(run int) string { return runs[run].Subject }
	}
	groups := mapped(trials, func(t model.Trial) string { return group(t.Recording) })
	names := distinct(groups)
	if len(names) < 2 {
		return nil, fmt.Errorf("leaving one %[1]s out needs trials from two or more %[1]ss; add recordings, or validate by kfold", scheme)
	}
	return mapped(groups, func(name string) int { return slices.Index(names, name) }), nil
}

// stretches cuts time into k folds: for each class separately, unless the trials are a continuous signal.
func (s *study) stretches(classes []int, k int) []int {
	if len(s.Events) > 0 {
		return search.Folds(make([]int, len(classes)), 1, k)
	}
	return search.Folds(classes, len(s.Options.Classes), k)
}

func (s *study) fixedSplit(runs []Run, trials []model.Trial, classes []int) []int {
	const quarters = 4
	quarter := s.stretches(classes, quarters)
	used := distinct(mapped(trials, func(t model.Trial) int { return t.Recording }))
	folds := make([]int, len(trials))
	for i, trial := range trials {
		tested := quarter[i] == quarters-1
		if s.hasTestRuns() {
			tested = runs[trial.Recording].Test
		} else if len(used) > 1 {
			tested = slices.Contains(used[len(used)*(quarters-1)/quarters:], trial.Recording)
		}
		if !tested {
			folds[i] = neverTested
		}
	}
	return folds
}

// splits divides the trials for each fold, or says why they cannot be.
func (s *study) splits(scheme Scheme, runs []Run, cut *model.Trials, target target) (splits []split, err error) {
	trials, _ := cut.List()
	reach := cut.Reach()
	folds, err := s.assign(scheme, runs, trials, target.classes)
	if err != nil {
		return nil, err
	}
	for _, fold := range slices.DeleteFunc(distinct(folds), func(fold int) bool { return fold == neverTested }) {
		test := where(len(trials), func(i int) bool { return folds[i] == fold })
		train := where(len(trials), func(i int) bool { return !overlapsAny(trials, i, test, reach) })
		counts := search.Counts(search.Pick(target.classes, train), len(s.Options.Classes))
		if class := slices.Index(counts, slices.Min(counts)); counts[class] < 2 {
			return nil, fmt.Errorf("a fold has %d usable trials of %s to learn from, and needs at least 2; record more, or check the window",
				counts[class], s.className(target, class))
		}
		if len(s.Events) > 0 && s.Options.Prior != "empirical" { // thinning would bend the prior
			train = thinQuiet(train, target.classes)
		}
		splits = append(splits, split{train, test})
	}
	if len(splits) == 0 {
		return nil, errors.New("there is no usable trial to test on; check the labels of the test recordings")
	}
	return splits, nil
}

// overlapsAny tells whether a trial is one of the others, or shares samples with one. Both ascend.
func overlapsAny(trials []model.Trial, i int, others []int, reach int64) bool {
	at, _ := slices.BinarySearch(others, i)
	return slices.ContainsFunc(others[max(at-1, 0):min(at+1, len(others))], func(j int) bool {
		a, b := trials[i], trials[j]
		return a.Recording == b.Recording && max(a.Sample-b.Sample, b.Sample-a.Sample) < reach
	})
}

func (s *study) className(target target, class int) string {
	switch {
	case target.event == "":
		return s.Options.Classes[class].Name
	case class == 0:
		return "no " + target.event
	}
	return target.event
}
