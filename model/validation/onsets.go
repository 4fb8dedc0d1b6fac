package validation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"headstart/model"
	"headstart/model/onset"
)

// OnsetResults compare onset detectors over people, as the GMM thesis does: by TF within 2 s of an onset.
type OnsetResults struct {
	Subjects []OnsetSubject `json:"subjects"`
	Means    []OnsetMean    `json:"means"` // a detector each
	Pairs    []Pair         `json:"pairs"`
	Notes    []string       `json:"notes"` // who was left out, and why
}

// OnsetSubject holds one person's results, a detector each.
type OnsetSubject struct {
	Subject   string              `json:"subject"`
	Detectors []model.OnsetResult `json:"detectors"`
}

// OnsetMean is a detector's mean TF over the subjects, with the sum of their detections.
type OnsetMean struct {
	Detector string  `json:"decoder"`
	TF       float64 `json:"tf"`
	SD       float64 `json:"sd"` // 0 for one subject
	ChanceTF float64 `json:"chance_tf"`
	True     int     `json:"true"`
	False    int     `json:"false"`
}

// CompareOnsets fits and scores each detector on each subject alone. A subject on whom any of them fails is
// left out of all, with a note, so that the means are of the same people.
func CompareOnsets(ctx context.Context, runs []Run, detectors []string, opts model.OnsetOptions) (*OnsetResults, error) {
	var names []string
	for _, name := range detectors {
		setup, err := onset.ParseSetup(name)
		if err != nil {
			return nil, err
		}
		names = append(names, setup.Name())
	}
	r := &OnsetResults{Notes: []string{}}
	subjects := distinct(mapped(runs, func(r Run) string { return r.Subject }))
	failure := errNoRuns
	for i, subject := range subjects {
		own := slices.DeleteFunc(slices.Clone(runs), func(r Run) bool { return r.Subject != subject })
		results, err := scoreOnsets(ctx, own, distinct(names), withPart(opts, i, len(subjects)))
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			failure = err
			r.Notes = append(r.Notes, fmt.Sprintf("%s was left out: %s", subject, err))
		default:
			r.Subjects = append(r.Subjects, OnsetSubject{subject, results})
		}
	}
	if len(r.Subjects) == 0 {
		return nil, failure
	}
	r.summarise()
	return r, nil
}

func scoreOnsets(ctx context.Context, runs []Run, detectors []string, opts model.OnsetOptions) (results []model.OnsetResult, err error) {
	recordings := mapped(runs, func(r Run) model.Recording { return r.Recording })
	for i, detector := range detectors {
		opts.Detector = detector
		m, err := model.CalibrateOnsets(ctx, recordings, withPart(opts, i, len(detectors)))
		if err != nil {
			return nil, err
		}
		result, _ := m.OnsetResult()
		results = append(results, result)
	}
	return results, nil
}

// withPart makes a fit's progress one of so many equal parts of the whole.
func withPart(opts model.OnsetOptions, part, parts int) model.OnsetOptions {
	const steps = 1000
	if tell := opts.Progress; tell != nil {
		opts.Progress = func(done, total int) { tell(part*steps+done*steps/total, parts*steps) }
	}
	return opts
}

func (r *OnsetResults) summarise() {
	var contenders []contender
	for i, first := range r.Subjects[0].Detectors {
		mean, c := OnsetMean{Detector: first.Detector}, contender{decoder: first.Detector}
		for _, subject := range r.Subjects {
			result := subject.Detectors[i]
			hits, misfires := result.Detections(result.Within2s.Figures)
			mean.True += int(math.Round(hits))
			mean.False += int(math.Round(misfires))
			mean.ChanceTF += result.Within2s.Chance.TF / float64(len(r.Subjects))
			c.units, c.values = append(c.units, subject.Subject), append(c.values, result.Within2s.TF)
		}
		mean.TF = stat.Mean(c.values, nil)
		if len(c.values) > 1 {
			mean.SD = stat.StdDev(c.values, nil)
		}
		r.Means, contenders = append(r.Means, mean), append(contenders, c)
	}
	r.Pairs = append([]Pair{}, pairs(KFold, contenders)...)
}
