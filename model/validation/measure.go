package validation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/metrics"
)

func confusionOf(answers []answer) metrics.Confusion {
	truth := mapped(answers, func(a answer) int { return a.class })
	return metrics.Tally(truth, mapped(answers, func(a answer) int { return floats.MaxIdx(a.p) }), len(answers[0].p))
}

// positives lists the classes that ROC area, precision and recall are about.
func positives(classes int) []int {
	return where(classes, func(class int) bool { return classes > 2 || class == 1 })
}

// logOdds ranks answers for a class. Unlike its probability, it does not round to a tie near 1.
func logOdds(p []float64, class int) float64 {
	rest := floats.Sum(p[:class]) + floats.Sum(p[class+1:])
	return math.Log(p[class]+1e-300) - math.Log(rest+1e-300)
}

// ranking is answers that may be ranked against each other, for one class against the rest.
type ranking struct {
	scores   []float64
	positive []bool
	weight   float64 // its share of the pairs of a positive and a negative
}

// rankings keeps the folds apart, since each fold's decoder has its own scale. Only when no fold
// holds both a positive and a negative are they ranked as one.
func rankings(answers []answer, class int) (all []ranking) {
	var total float64
	add := func(answers []answer) {
		r := ranking{
			scores:   mapped(answers, func(a answer) float64 { return logOdds(a.p, class) }),
			positive: mapped(answers, func(a answer) bool { return a.class == class }),
		}
		positives := len(where(len(answers), func(i int) bool { return r.positive[i] }))
		r.weight = float64(positives * (len(answers) - positives))
		if r.weight > 0 {
			all, total = append(all, r), total+r.weight
		}
	}
	for _, fold := range distinct(mapped(answers, func(a answer) *foldResult { return a.fold })) {
		add(slices.DeleteFunc(slices.Clone(answers), func(a answer) bool { return a.fold != fold }))
	}
	if len(all) == 0 {
		add(answers)
	}
	for i := range all {
		all[i].weight /= total
	}
	return all
}

func rocArea(answers []answer, class int) float64 {
	area := 0.5
	for _, r := range rankings(answers, class) {
		area += r.weight * (metrics.AUC(r.scores, r.positive) - 0.5)
	}
	return min(max(area, 0), 1)
}

func share(value, trials, chance float64) Estimate {
	low, high := metrics.Wilson(value, trials)
	return Estimate{value, min(low, value), max(high, value), chance}
}

// measure scores one subject's answers. The intervals are Wilson's, each for the number of
// independent trials that would give the figure its variance.
func measure(answers []answer) Metrics {
	c, n := confusionOf(answers), float64(len(answers))
	k := float64(len(c))
	var inverseCounts, agreed, expected float64
	for class := range c {
		actual, called := c.Margins(class)
		inverseCounts += 1 / max(actual, 1)
		agreed += float64(c[class][class]) / n
		expected += actual * called / (n * n)
	}
	agreement := share(agreed, n, expected)
	beyondChance := func(agreed float64) float64 { return max((agreed-expected)/max(1-expected, 1e-12), -1) }

	var areas, precisions, recalls, f1s []Estimate
	for _, class := range positives(len(c)) {
		actual, called := c.Margins(class)
		area := rocArea(answers, class)
		areas = append(areas, share(area, metrics.AUCTrials(area, actual, n-actual), 0.5))
		precisions = append(precisions, share(c.Precision(class), called, actual/n))
		recalls = append(recalls, share(c.Recall(class), actual, called/n))
		f1s = append(f1s, f1Score(float64(c[class][class]), actual, called, n))
	}
	return Metrics{
		Trials:           len(answers),
		BalancedAccuracy: share(c.BalancedAccuracy(), k*k/inverseCounts, 1/k),
		Kappa:            Estimate{c.Kappa(), beyondChance(agreement.Low), beyondChance(agreement.High), 0},
		ROCArea:          together(areas), Precision: together(precisions), Recall: together(recalls),
		Accuracy: agreement, F1: together(f1s),
	}
}

// f1Score takes its interval from Jaccard's index, which is a share of trials and rises with F1.
func f1Score(hits, actual, called, n float64) Estimate {
	either := actual + called - hits
	jaccard := share(hits/max(either, 1), either, 0)
	f1 := func(index float64) float64 { return 2 * index / (1 + index) }
	return Estimate{f1(jaccard.Value), f1(jaccard.Low), f1(jaccard.High), 2 * actual * called / n / max(actual+called, 1)}
}

// together averages estimates from the same trials. Their errors may coincide, so none cancel.
func together(all []Estimate) (mean Estimate) {
	n := float64(len(all))
	for _, e := range all {
		mean = Estimate{mean.Value + e.Value/n, mean.Low + e.Low/n, mean.High + e.High/n, mean.Chance + e.Chance/n}
	}
	return mean
}

// acrossSubjects averages with Student's interval, widened where the trials alone leave more doubt.
func acrossSubjects(all []Estimate) Estimate {
	mean := together(all)
	if len(all) == 1 {
		return mean
	}
	_, low, high := metrics.MeanInterval(mapped(all, func(e Estimate) float64 { return e.Value }))
	root := math.Sqrt(float64(len(all)))
	mean.Low = max(min(low, mean.Value-(mean.Value-mean.Low)/root), -1)
	mean.High = min(max(high, mean.Value+(mean.High-mean.Value)/root), 1)
	return mean
}

// combine averages each metric.
func combine(all []Metrics, average func([]Estimate) Estimate) Metrics {
	of := func(pick func(Metrics) Estimate) Estimate { return average(mapped(all, pick)) }
	m := Metrics{
		BalancedAccuracy: of(func(m Metrics) Estimate { return m.BalancedAccuracy }),
		Kappa:            of(func(m Metrics) Estimate { return m.Kappa }),
		ROCArea:          of(func(m Metrics) Estimate { return m.ROCArea }),
		Precision:        of(func(m Metrics) Estimate { return m.Precision }),
		Recall:           of(func(m Metrics) Estimate { return m.Recall }),
		Accuracy:         of(func(m Metrics) Estimate { return m.Accuracy }),
		F1:               of(func(m Metrics) Estimate { return m.F1 }),
	}
	for _, part := range all {
		m.Trials += part.Trials
		m.PeakKappa += part.PeakKappa / float64(len(all))
	}
	for _, e := range []*Estimate{&m.BalancedAccuracy, &m.ROCArea, &m.Precision, &m.Recall, &m.Accuracy, &m.F1} {
		e.Low = max(e.Low, 0) // only kappa can be negative
	}
	return m
}

// meanROC averages the subjects' true-positive rates at fixed false-positive rates.
func meanROC(subjects [][]answer) Curve {
	curve := Curve{X: append([]float64{0}, floats.Span(make([]float64, 51), 0, 1)...)}
	curve.Y = make([]float64, len(curve.X))
	classes := positives(len(subjects[0][0].p))
	for _, answers := range subjects {
		for _, class := range classes {
			for _, r := range rankings(answers, class) {
				curve.addROC(r, r.weight/float64(len(subjects)*len(classes)))
			}
		}
	}
	return curve
}

func (c Curve) addROC(r ranking, weight float64) {
	falseRate, trueRate := metrics.ROC(r.scores, r.positive)
	for i := 1; i < len(c.X); i++ {
		next, _ := slices.BinarySearch(falseRate, c.X[i]+1e-9)
		y := trueRate[next-1]
		if next < len(falseRate) { // tied scores make the curve slope
			y += (trueRate[next] - y) * (c.X[i] - falseRate[next-1]) / (falseRate[next] - falseRate[next-1])
		}
		c.Y[i] += weight * y
	}
}

func (s *study) kappaOverTime(subjects [][]answer) (curve Curve) {
	for shift, seconds := range s.shifts() {
		var kappas []float64
		for _, answers := range subjects {
			var truth, called []int
			for _, a := range answers {
				if a.overTime[shift] >= 0 {
					truth, called = append(truth, a.class), append(called, a.overTime[shift])
				}
			}
			if len(truth) > 0 {
				kappas = append(kappas, metrics.Tally(truth, called, len(s.Options.Classes)).Kappa())
			}
		}
		if len(kappas) > 0 {
			curve.X, curve.Y = append(curve.X, s.Options.Window.To+seconds), append(curve.Y, stat.Mean(kappas, nil))
		}
	}
	return curve
}
