package validation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"headstart/internal/parallel"
	"headstart/model"
	"headstart/model/internal/csp"
	"headstart/model/internal/search"
)

// Portrait shows what the trials are like, whichever decoder reads them. It uses their true labels.
// For a plan with events it sets the first event against as many moments without any.
// A part that the runs cannot supply is empty, and has a note.
type Portrait struct {
	Spectra      model.Spectra
	Spectrograms Spectrograms
	Patterns     []Patterns  // of the first few subjects
	Correlation  Correlation // of the first decoder's features, in the first subject
	// Learned and HeldOut lie on the axis of an LDA of the log spectra (X, in SDs of the trials it
	// learned from) and their first principal component (Y), in the last fold of the first scheme.
	Learned, HeldOut []Point
	PCA, TSNE        []Point // of the log spectra
	Notes            []string
}

// Point is a trial on a map.
type Point struct {
	X, Y             float64
	Class            int
	Subject, Session string
}

// Spectrograms give each class's power through the trial, against the common average.
type Spectrograms struct {
	Channels    []string
	Seconds, Hz []float64
	Change      [][][][]float64 // dB from the frequency's mean; by class, channel, frequency and time
}

// Patterns are a subject's two most telling common spatial patterns, scaled to a peak of 1.
type Patterns struct {
	Subject            string
	Channels           []string
	Strongest, Weakest []float64 // in the first class
}

// Correlation is Pearson's, between a decoder's features or an even sample of them.
type Correlation struct {
	Decoder, Subject string
	Features         int // how many the decoder has
	Matrix           [][]float64
}

// Portray describes the trials of a plan. Its progress is reported as Compare's is.
func Portray(ctx context.Context, runs []Run, plan Plan) (*Portrait, error) {
	plan.Events = plan.Events[:min(len(plan.Events), 1)]
	s, err := newStudy(ctx, runs, plan)
	if err != nil {
		return nil, err
	}
	s.Shuffle, s.Options.Discriminant, s.Options.Gamma = false, "", nil
	if len(s.Events) > 0 {
		s.balanceTicks()
	}
	p := new(Portrait)
	parts := []func(context.Context, *Portrait) error{s.maps, s.spectrograms, s.spectra, s.patterns, s.correlation, s.projection}
	failures := make([]error, len(parts))
	s.scheduler.expect(float64(len(parts)))
	err = parallel.Each(ctx, len(parts), func(ctx context.Context, i int) error {
		failures[i] = parts[i](ctx, p)
		s.scheduler.finish(1)
		return nil
	})
	for _, failure := range failures {
		if failure != nil {
			p.Notes = distinct(append(p.Notes, fmt.Sprintf("a figure is missing: %v", failure)))
		}
	}
	return p, err
}

// balanceTicks makes the one event an ordinary class, with about as many quiet ticks for the other.
func (s *study) balanceTicks() {
	for i, rec := range s.cued {
		ticks := rec.Events()
		stride := len(ticks) / (len(s.busyTicks(s.runs[i], s.Events...)) + 1)
		kept := where(len(ticks), func(j int) bool { return ticks[j].Label != quietTick || j%max(stride, 1) == 0 })
		s.cued[i] = ticked{rec, search.Pick(ticks, kept)}
	}
	s.Events = nil
}

func (s *study) everyone() pool { return s.pools(LeaveSubject)[0] }

// cutFor cuts a pool for a decoder in that decoder's own band.
func (s *study) cutFor(ctx context.Context, pool pool, decoder string) (*model.Trials, []model.Trial, error) {
	opts := s.Options
	opts.Decoder, opts.Band = decoder, [2]float64{}
	trials, err := s.cut(ctx, pool, opts, nil)
	if err != nil {
		return nil, nil, err
	}
	list, _ := trials.List()
	if counts := search.Counts(classesOf(list), len(opts.Classes)); slices.Min(counts) < 2 {
		return nil, nil, fmt.Errorf("%s has too few trials", cmp.Or(pool.name, "a class"))
	}
	return trials, list, nil
}

func classesOf(trials []model.Trial) []int {
	return mapped(trials, func(t model.Trial) int { return t.Class })
}

func epochsOf(trials *model.Trials, indices []int) [][]float64 {
	return mapped(indices, func(i int) []float64 { return trials.Epoch(i, model.Unshifted) })
}

// spread picks at most so many of n indices, evenly.
func spread(n, most int) []int {
	return where(n, func(i int) bool { return i*most/n != (i+1)*most/n })
}

// subjectPools gives each subject's runs, test runs included.
func (s *study) subjectPools() []pool {
	return mapped(s.subjects(), func(subject string) pool {
		return pool{subject, where(len(s.runs), func(i int) bool { return s.runs[i].Subject == subject })}
	})
}

func (s *study) patterns(ctx context.Context, p *Portrait) error {
	const mostSubjects = 3
	var failure error
	for _, pool := range s.subjectPools() {
		trials, list, err := s.cutFor(ctx, pool, "csp-lda")
		var components []csp.Component
		if err == nil {
			covariances := csp.EqualPower(epochsOf(trials, spread(len(list), len(list))))
			components, err = csp.Fit(covariances, classesOf(list), len(s.Options.Classes), 1, csp.Shrinkage)
		}
		failure = err
		if err == nil {
			p.Patterns = append(p.Patterns, Patterns{pool.name, trials.Channels(), toPeak(components[0].Pattern), toPeak(components[1].Pattern)})
		}
		if len(p.Patterns) == mostSubjects || ctx.Err() != nil {
			break
		}
	}
	if len(p.Patterns) > 0 {
		return nil
	}
	return failure
}

// toPeak settles a pattern's size and sign, which CSP leaves open.
func toPeak(pattern []float64) []float64 {
	peak := slices.MaxFunc(pattern, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	return mapped(pattern, func(v float64) float64 { return v / peak })
}

func (s *study) correlation(ctx context.Context, p *Portrait) (err error) {
	for _, pool := range s.subjectPools() {
		p.Correlation, err = s.correlate(ctx, pool)
		if err == nil || ctx.Err() != nil {
			break
		}
	}
	return err
}

func (s *study) correlate(ctx context.Context, pool pool) (Correlation, error) {
	const mostFeatures = 300
	trials, list, err := s.cutFor(ctx, pool, s.Decoders[0])
	if err != nil {
		return Correlation{}, err
	}
	all := spread(len(list), len(list))
	fitted, err := trials.Fit(ctx, classesOf(list), all, nil)
	if err != nil {
		return Correlation{}, err
	}
	c := Correlation{Decoder: s.Decoders[0], Subject: pool.name, Features: len(fitted.Features(0))}
	shown := spread(c.Features, mostFeatures)
	rows := mapped(all, func(i int) []float64 { return search.Pick(fitted.Features(i), shown) })
	var matrix mat.SymDense
	stat.CorrelationMatrix(&matrix, mat.NewDense(len(rows), len(shown), slices.Concat(rows...)), nil)
	for i := range shown {
		c.Matrix = append(c.Matrix, mat.Row(nil, i, &matrix))
	}
	return c, nil
}
