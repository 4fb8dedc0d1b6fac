package validation

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"headstart/internal/parallel"
	"headstart/model"
	"headstart/model/internal/search"
)

// study is a plan and the runs that it is carried out on.
type study struct {
	Plan
	runs      []Run
	cued      []model.Recording // the runs, with ticks for cues if the plan has Events
	scheduler *scheduler
	notes     []string
}

func newStudy(ctx context.Context, runs []Run, plan Plan) (*study, error) {
	plan, err := plan.withDefaults(runs)
	if err != nil {
		return nil, err
	}
	s := &study{Plan: plan, runs: runs, scheduler: newScheduler(plan.Options.Progress)}
	s.dropIdleRuns()
	lacksEOG := func(r Run) bool {
		return !slices.ContainsFunc(r.Layout().Channels, func(c model.Channel) bool { return c.Role == model.EOG })
	}
	if at := slices.IndexFunc(s.runs, lacksEOG); at >= 0 && s.Options.RegressEOG {
		s.notes = append(s.notes, s.runs[at].Name()+" has no EOG channel, so it and the recordings pooled with it got no EOG regression")
	}
	s.cued = mapped(s.runs, func(r Run) model.Recording { return r.Recording })
	if len(s.Events) == 0 {
		return s, nil
	}
	if err := checkEvents(runs, s.Events); err != nil {
		return nil, err
	}
	return s, parallel.Each(ctx, len(runs), func(ctx context.Context, i int) (err error) {
		s.cued[i], err = s.withTicks(ctx, s.cued[i])
		return err
	})
}

// dropIdleRuns keeps a stray recording without cues, perhaps from another cap, out of the pools.
func (s *study) dropIdleRuns() {
	labels := []string{"eyes"} // for EOG regression
	for _, class := range s.Options.Classes {
		labels = append(labels, class.Labels...)
	}
	useful := slices.DeleteFunc(slices.Clone(s.runs), func(r Run) bool {
		return !r.Test && !slices.ContainsFunc(r.Events(), func(e model.Event) bool { return slices.Contains(labels, e.Label) })
	})
	if idle := len(s.runs) - len(useful); idle > 0 && len(s.Events) == 0 && slices.ContainsFunc(useful, func(r Run) bool { return !r.Test }) {
		s.runs, s.notes = useful, append(s.notes, fmt.Sprintf("%d of the recordings had no cue of these classes", idle))
	}
}

// task is one decoder under one scheme in one pool.
type task struct {
	scheme  Scheme
	decoder string
	pool    pool

	unfit             error // why the pool could not be used
	folds             []foldResult
	spoiled, channels int
	cutting           time.Duration
}

type foldResult struct {
	target  target
	split   split
	answers []answer
	fitting time.Duration
	testing time.Duration
}

// target is one thing to tell from the trials: their class, or whether an event is going on.
type target struct {
	event   string
	classes []int
}

// answer is a decoder's verdict on a trial that it had not seen.
type answer struct {
	fold     *foldResult
	subject  string
	class    int
	p        []float64
	overTime []int // the class called at each shift; -1 where there is no window
}

// Compare carries out a plan on all cores. Apart from the times, the same runs and plan always give
// the same results. A subject whose runs do not allow a scheme is left out of it, with a note.
func Compare(ctx context.Context, runs []Run, plan Plan) (*Results, error) {
	s, err := newStudy(ctx, runs, plan)
	if err != nil {
		return nil, err
	}
	var tasks []*task
	for _, scheme := range s.Schemes {
		for _, decoder := range s.Decoders {
			for _, pool := range s.pools(scheme) {
				tasks = append(tasks, &task{scheme: scheme, decoder: decoder, pool: pool})
				s.scheduler.expect(tasks[len(tasks)-1].weight())
			}
		}
	}
	if err := parallel.Each(ctx, len(tasks), func(ctx context.Context, i int) error { return s.perform(ctx, tasks[i]) }); err != nil {
		return nil, err
	}
	return s.summarise(tasks)
}

// weight guesses a task's share of the work.
func (t *task) weight() float64 {
	if t.scheme == LeaveSubject {
		return 3 * float64(len(t.pool.runs))
	}
	return float64(len(t.pool.runs))
}

func (s *study) cut(ctx context.Context, pool pool, opts model.Options, shifts []float64) (*model.Trials, error) {
	opts.Progress = nil
	if opts.Decoder != model.DefaultDecoder {
		opts.Start = nil // no other decoder can use it
	}
	return model.CutTrials(ctx, search.Pick(s.cued, pool.runs), opts, shifts)
}

func (s *study) perform(ctx context.Context, t *task) (err error) {
	const cuttingShare = 0.3
	opts := s.Options
	opts.Decoder = t.decoder
	var trials *model.Trials
	t.cutting = s.scheduler.work(func() { trials, t.unfit = s.cut(ctx, t.pool, opts, s.shifts()) })
	if t.unfit == nil {
		t.unfit = s.layOut(t, trials)
	}
	if t.unfit != nil {
		s.scheduler.finish(t.weight())
		return ctx.Err()
	}
	s.scheduler.finish(cuttingShare * t.weight())
	list, _ := trials.List()
	return parallel.Each(ctx, len(t.folds), func(ctx context.Context, i int) (err error) {
		fold := &t.folds[i]
		var fitted *model.Fold
		fold.fitting = s.scheduler.work(func() {
			err = ctx.Err()
			if err == nil {
				fitted, err = trials.Fit(ctx, fold.target.classes, fold.split.train, fold.split.test)
			}
		})
		if err != nil {
			return fmt.Errorf("%s: %w", t.decoder, err)
		}
		fold.testing = s.scheduler.work(func() { fold.answers = s.ask(ctx, fitted, t.pool, list, fold) })
		s.scheduler.finish((1 - cuttingShare) * t.weight() / float64(len(t.folds)))
		return ctx.Err()
	})
}

// layOut gives a task its folds.
func (s *study) layOut(t *task, trials *model.Trials) error {
	list, spoiled := trials.List()
	t.spoiled, t.channels = spoiled, len(trials.Channels())
	for _, target := range s.targets(t.pool, list) {
		splits, err := s.splits(t.scheme, search.Pick(s.runs, t.pool.runs), trials, target)
		if err != nil {
			return err
		}
		for _, split := range splits {
			t.folds = append(t.folds, foldResult{target: target, split: split})
		}
	}
	return nil
}

func (s *study) targets(pool pool, trials []model.Trial) (targets []target) {
	if len(s.Events) == 0 {
		targets = []target{{classes: mapped(trials, func(t model.Trial) int { return t.Class })}}
	}
	for _, event := range s.Events {
		busy := mapped(pool.runs, func(run int) map[int64]bool { return s.busyTicks(s.runs[run], event) })
		targets = append(targets, target{event, mapped(trials, func(t model.Trial) int {
			if busy[t.Recording][t.Sample] {
				return 1
			}
			return 0
		})})
	}
	if s.Shuffle {
		for _, target := range targets {
			s.shuffle(pool, trials, target.classes)
		}
	}
	return targets
}

// shuffle draws each run's order from the seed alone, so all decoders and schemes get the same labels.
func (s *study) shuffle(pool pool, trials []model.Trial, classes []int) {
	for recording, run := range pool.runs {
		own := where(len(trials), func(i int) bool { return trials[i].Recording == recording })
		rand.New(rand.NewPCG(s.Options.Seed, uint64(run))).Shuffle(len(own), func(i, j int) {
			classes[own[i]], classes[own[j]] = classes[own[j]], classes[own[i]]
		})
	}
}

func (s *study) ask(ctx context.Context, fitted *model.Fold, pool pool, trials []model.Trial, fold *foldResult) (answers []answer) {
	shifts := s.shifts()
	for _, i := range fold.split.test {
		if ctx.Err() != nil {
			break
		}
		a := answer{
			fold: fold, subject: s.runs[pool.runs[trials[i].Recording]].Subject, class: fold.target.classes[i],
			p: fitted.Predict(i, model.Unshifted), overTime: slices.Repeat([]int{-1}, len(shifts)),
		}
		for shift := range shifts {
			if p := fitted.Predict(i, shift); p != nil {
				a.overTime[shift] = floats.MaxIdx(p)
			}
		}
		answers = append(answers, a)
	}
	return answers
}
