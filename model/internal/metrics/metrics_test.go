package metrics

import (
	"math"
	"testing"

	"headstart/model/internal/fixture"
)

func column(x [][]float64, j int) (values []float64) {
	for _, row := range x {
		values = append(values, row[j])
	}
	return values
}

func TestConfusionMatchesScikitLearn(t *testing.T) {
	truth := []int{0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 0, 0}
	called := []int{0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 1, 0, 2, 2, 1, 0, 0, 2, 1, 1, 0, 2, 2, 1, 0, 0, 2, 1}
	c := Tally(truth, called, 3)
	// balanced_accuracy_score, cohen_kappa_score, precision_score (macro, then class 1), recall_score.
	fixture.Near(t, "figures", []float64{c.BalancedAccuracy(), c.Kappa(), c.Mean(c.Precision), c.Precision(1), c.Recall(1)},
		[]float64{0.61111111, 0.4, 0.6, 0.6, 0.66666667}, 1e-7)
}

func TestAlwaysSayingNoEarnsNothing(t *testing.T) {
	c := Confusion{{92, 0}, {8, 0}}
	fixture.Near(t, "figures", []float64{c.BalancedAccuracy(), c.Kappa(), c.Precision(1)}, []float64{0.5, 0, 0}, 0)
}

func TestAUCMatchesScikitLearn(t *testing.T) {
	x, y := fixture.Trials(0, 30, 3, 2)
	var positive []bool
	var tied []float64
	for i, class := range y {
		positive, tied = append(positive, class == 1), append(tied, math.Round(x[i][0]))
	}
	fixture.Near(t, "roc_auc_score", []float64{AUC(column(x, 0), positive), AUC(tied, positive)}, []float64{0.56, 0.60222222}, 1e-7)
}

func TestWilcoxon(t *testing.T) {
	few, _ := fixture.Trials(1, 15, 2, 2)
	many, _ := fixture.Trials(1, 301, 2, 2)
	fixture.Near(t, "scipy.stats.wilcoxon, exact", []float64{Wilcoxon(column(few, 0), column(few, 1))}, []float64{0.80773926}, 1e-8)
	fixture.Near(t, "scipy.stats.wilcoxon, approx", []float64{Wilcoxon(column(many, 0), column(many, 1))}, []float64{2.9302994e-06}, 1e-12)
	// By hand: the ranks are 1.5, 1.5, 3 and 4, and 3 of the 16 sign patterns sum to 1.5 or less.
	fixture.Near(t, "ties and a zero", []float64{Wilcoxon([]float64{1, -1, 2, 3, 0}, make([]float64, 5))}, []float64{6.0 / 16}, 1e-12)
	fixture.Near(t, "no difference", []float64{Wilcoxon([]float64{1, 2}, []float64{1, 2})}, []float64{1}, 0)
	fixture.Near(t, "Holm, by hand", Holm([]float64{0.04, 0.01, 0.03}), []float64{0.06, 0.03, 0.06}, 1e-12)
}

func TestIntervalsMatchSciPy(t *testing.T) {
	x, _ := fixture.Trials(1, 15, 2, 2)
	_, low, high := MeanInterval(column(x, 0))
	fixture.Near(t, "t.interval", []float64{low, high}, []float64{-0.5558291, 0.40483964}, 1e-7)
	low, high = Wilson(31.0/40, 40)
	fixture.Near(t, "binomtest.proportion_ci", []float64{low, high}, []float64{0.62496903, 0.87683909}, 1e-7)
}
