package validation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/model"
	"headstart/model/internal/metrics"
	"headstart/model/internal/search"
)

// contender is a decoder's standing in each subject, or in each fold, for pairing it with another's.
type contender struct {
	decoder   string
	overFolds bool
	units     []string
	values    []float64
}

func (s *study) summarise(tasks []*task) (*Results, error) {
	r := &Results{
		Classes: mapped(s.Options.Classes, func(c model.Class) string { return c.Name }), Events: s.Events,
		Window: s.Options.Window, Seed: s.Options.Seed, Shuffled: s.Shuffle, Pairs: []Pair{}, Notes: append([]string{}, s.notes...),
	}
	for _, scheme := range s.Schemes {
		var contenders []contender
		for _, decoder := range s.Decoders {
			own := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.scheme != scheme || t.decoder != decoder })
			usable, err := r.usable(own)
			if err != nil {
				return nil, err
			}
			scores, err := s.scores(r, usable)
			if err != nil {
				return nil, err
			}
			r.Scores, contenders = append(r.Scores, scores...), append(contenders, s.contender(scores[0], usable))
		}
		r.Pairs = append(r.Pairs, pairs(scheme, contenders)...)
	}
	return r, nil
}

func (r *Results) note(note string) {
	if !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// usable drops the tasks whose pool was unfit, with a note; if that is all of them, it is an error.
func (r *Results) usable(tasks []*task) (usable []*task, err error) {
	spoiled := 0
	for _, t := range tasks {
		if t.unfit == nil {
			usable, spoiled = append(usable, t), spoiled+t.spoiled
		} else {
			r.note(fmt.Sprintf("%s was left out of the validation %s: %s", strings.TrimSpace(t.pool.name), t.scheme, t.unfit))
		}
	}
	if len(usable) == 0 {
		return nil, tasks[0].unfit
	}
	if spoiled > 0 {
		r.note(fmt.Sprintf("%d of the trials were left out: the window held a gap or a BAD stretch, or ran past the recording", spoiled))
	}
	return usable, nil
}

// scores gives a decoder's one score, or with events their mean and then one for each.
func (s *study) scores(r *Results, tasks []*task) (scores []Score, err error) {
	events := s.Events
	if len(events) == 0 {
		events = []string{""}
	}
	answers := make([]map[string][]answer, len(events))
	for i, event := range events {
		answers[i] = answersBySubject(tasks, event)
	}
	subjects := slices.DeleteFunc(s.subjects(), func(subject string) bool {
		lacking := slices.ContainsFunc(answers, func(all map[string][]answer) bool { return !s.hasEveryClass(all[subject]) })
		if lacking && len(answers[0][subject]) > 0 {
			r.note(fmt.Sprintf("%s was not scored in the validation %s: its test trials lack a class", subject, tasks[0].scheme))
		}
		return lacking
	})
	if len(subjects) == 0 {
		return nil, errors.New("no subject's test trials hold every class; test on more recordings, or check the labels")
	}
	for i, event := range events {
		score := s.score(subjects, mapped(subjects, func(subject string) []answer { return answers[i][subject] }))
		score.describe(tasks, event)
		scores = append(scores, score)
	}
	if len(s.Events) == 0 {
		return scores, nil
	}
	mean := meanOverEvents(scores)
	mean.describe(tasks, "")
	return slices.Insert(scores, 0, mean), nil
}

func answersBySubject(tasks []*task, event string) map[string][]answer {
	bySubject := map[string][]answer{}
	for _, t := range tasks {
		for _, fold := range t.folds {
			for _, a := range fold.answers {
				if fold.target.event == event {
					bySubject[a.subject] = append(bySubject[a.subject], a)
				}
			}
		}
	}
	return bySubject
}

func (s *study) hasEveryClass(answers []answer) bool {
	return !slices.Contains(search.Counts(mapped(answers, func(a answer) int { return a.class }), len(s.Options.Classes)), 0)
}

func (s *study) score(subjects []string, answers [][]answer) Score {
	own := mapped(answers, measure)
	for i := range own {
		if curve := s.kappaOverTime(answers[i : i+1]); len(curve.Y) > 0 {
			own[i].PeakKappa = slices.Max(curve.Y)
		}
	}
	score := Score{
		Metrics: combine(own, acrossSubjects), Confusion: confusionOf(slices.Concat(answers...)),
		ROC: meanROC(answers), KappaOverTime: s.kappaOverTime(answers),
	}
	for i, subject := range subjects {
		score.Subjects = append(score.Subjects, SubjectScore{subject, own[i]})
	}
	return score
}

func meanOverEvents(events []Score) (mean Score) {
	for i, subject := range events[0].Subjects {
		own := combine(mapped(events, func(e Score) Metrics { return e.Subjects[i].Metrics }), together)
		own.Trials = subject.Trials
		mean.Subjects = append(mean.Subjects, SubjectScore{subject.Subject, own})
	}
	mean.Metrics = combine(mapped(mean.Subjects, func(s SubjectScore) Metrics { return s.Metrics }), acrossSubjects)
	return mean
}

// describe says whose score it is, and what it cost. An event's time leaves out the reading, which they share.
func (score *Score) describe(tasks []*task, event string) {
	score.Scheme, score.Decoder, score.Event, score.Channels = tasks[0].scheme, tasks[0].decoder, event, math.MaxInt
	var fits []float64
	for _, t := range tasks {
		score.Channels = min(score.Channels, t.channels)
		if event == "" {
			score.Seconds += t.cutting.Seconds()
		}
		score.Folds = max(score.Folds, len(where(len(t.folds), func(i int) bool { return t.folds[i].target.event == t.folds[0].target.event })))
		for _, fold := range t.folds {
			if event == "" || fold.target.event == event {
				fits = append(fits, fold.fitting.Seconds())
				score.Seconds += (fold.fitting + fold.testing).Seconds()
			}
		}
	}
	score.FitSeconds = stat.Mean(fits, nil)
}

func (s *study) contender(score Score, tasks []*task) contender {
	c := contender{decoder: score.Decoder, overFolds: len(score.Subjects) == 1}
	enter := func(unit string, m Metrics) {
		value := m.BalancedAccuracy.Value
		if len(s.Events) > 0 {
			value = m.ROCArea.Value
		}
		c.units, c.values = append(c.units, unit), append(c.values, value)
	}
	if !c.overFolds {
		for _, subject := range score.Subjects {
			enter(subject.Subject, subject.Metrics)
		}
		return c
	}
	for _, t := range tasks {
		for i, fold := range t.folds {
			enter(fmt.Sprint(t.pool.name, " fold ", i), measure(fold.answers))
		}
	}
	return c
}

func pairs(scheme Scheme, contenders []contender) (pairs []Pair) {
	for i, first := range contenders {
		for _, second := range contenders[i+1:] {
			var a, b []float64
			for j, unit := range first.units {
				if k := slices.Index(second.units, unit); k >= 0 {
					a, b = append(a, first.values[j]), append(b, second.values[k])
				}
			}
			if len(a) > 1 {
				pairs = append(pairs, Pair{
					Scheme: scheme, First: first.decoder, Second: second.decoder, Count: len(a), OverFolds: first.overFolds,
					Difference: (floats.Sum(a) - floats.Sum(b)) / float64(len(a)), P: metrics.Wilcoxon(a, b),
				})
			}
		}
	}
	for i, p := range metrics.Holm(mapped(pairs, func(p Pair) float64 { return p.P })) {
		pairs[i].HolmP = p
	}
	return pairs
}
