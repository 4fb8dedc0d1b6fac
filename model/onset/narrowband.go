package onset

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"headstart/model/internal/discriminant"
)

// featureCounts are the values of the paper's 2N that are tried.
var featureCounts = [...]int{2, 4, 6, 10, 16, 24, 36, 50, 70, mostNarrowBands}

const (
	mostNarrowBands  = 100
	executionsToFire = 3
)

// narrowBand is the detector of Tsui, Vuckovic, Palaniappan, Sepulveda and Gan: naive Bayes over
// the four phases, firing on preparation followed by execution.
type narrowBand struct {
	Features     []int               `json:"features"`
	Phases       []phase             `json:"phases"` // of the classifier's classes
	Bayes        *discriminant.Model `json:"bayes"`
	Preparations int                 `json:"preparations"` // that must come before the executions
}

func fitNarrowBand(ctx context.Context, d *Data) (*narrowBand, error) {
	rank := func(rows []row) []int {
		return rankFeatures(d.setup, rows, func(int) bool { return true }, mostNarrowBands)
	}
	var unseen [len(featureCounts)][]heldOut
	err := d.eachFold(ctx, paperFolds, func(train *Data, test []row) error {
		rows := train.usable(always)
		ranked := rank(rows)
		for i, count := range featureCounts {
			// A fold may lack a phase, which the fit to all the data will report.
			if fold, err := fitBayes(rows, ranked[:min(count, len(ranked))]); err == nil {
				unseen[i] = append(unseen[i], readAll(fold, test)...)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	count, preparations, best := 0, 0, math.Inf(-1)
	for i, readings := range unseen {
		for _, p := range []int{2, 3} {
			fired := replay(&narrowBand{Preparations: p}, readings, d.setup.variant.repeats)
			// Accuracy breaks ties, and decides alone on data that ends at each onset.
			merit := d.outcome(fired).figures(within2s).TF + balancedAccuracy(readings)
			if merit > best {
				count, preparations, best = featureCounts[i], p, merit
			}
		}
	}
	rows := d.usable(always)
	ranked := rank(rows)
	fitted, err := fitBayes(rows, ranked[:min(count, len(ranked))])
	if err != nil {
		return nil, err
	}
	fitted.Preparations = preparations
	return fitted, nil
}

var errPhases = errors.New("there is too little clean EEG before the movements, or rest between them; leave 5 s or more between movements")

func fitBayes(rows []row, features []int) (*narrowBand, error) {
	var counts [phases]int
	for _, r := range rows {
		counts[r.phase]++
	}
	n := &narrowBand{Features: features}
	for p := range phases {
		if counts[p] >= 2 {
			n.Phases = append(n.Phases, p)
		} else if p <= preparation {
			return nil, errPhases
		}
	}
	var x [][]float64
	var y []int
	for _, r := range rows {
		if class := slices.Index(n.Phases, r.phase); class >= 0 {
			x = append(x, pick(make([]float64, 0, len(features)), r.Values, features))
			y = append(y, class)
		}
	}
	var err error
	n.Bayes, err = discriminant.Fit(x, y, len(n.Phases), discriminant.Options{Type: discriminant.DiagQuadratic})
	return n, err
}

func (n *narrowBand) read(values []float64, w *workspace) reading {
	logs := w.classes[:]
	n.Bayes.Scores(logs, pick(w.features[:0], values, n.Features))
	likeliest, moving := 0, 0.0
	for class, p := range n.Phases {
		if logs[class] > logs[likeliest] {
			likeliest = class
		}
		if p == preparation || p == execution {
			moving += math.Exp(logs[class])
		}
	}
	return reading{score: logOdds(moving), phase: n.Phases[likeliest]}
}

func logOdds(p float64) float64 {
	const surest = 1e-6
	p = min(max(p, surest), 1-surest)
	return math.Log(p / (1 - p))
}

func (n *narrowBand) respond(s *Switch, r reading, _ float64) Output {
	matched, needed := 0, n.Preparations+executionsToFire
	for _, p := range s.remember(r) {
		if (matched < n.Preparations && p == preparation) || (matched >= n.Preparations && p == execution) {
			matched++
		}
	}
	return Output{P: logistic(r.score), Evidence: float64(matched) / float64(needed)}
}

func (n *narrowBand) fits(s Setup) bool {
	return s.hasFeatures(n.Features) && len(n.Features) <= mostNarrowBands && n.Preparations > 0 &&
		len(n.Phases) > 0 && len(n.Phases) <= int(phases) && n.Bayes != nil && n.Bayes.Fits(len(n.Features), len(n.Phases))
}

func (n *narrowBand) describe(s Setup) string {
	return fmt.Sprintf("2N = %d, firing on %d preparations and then %d executions; %s",
		len(n.Features), n.Preparations, executionsToFire, s.nameSelection(n.Features))
}
