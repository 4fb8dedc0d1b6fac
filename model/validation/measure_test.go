package validation

import (
	"slices"
	"testing"

	"headstart/model/internal/fixture"
)

func TestMeasureByHand(t *testing.T) {
	// 30 of 40 trials of the first class are right, and 9 of 10 of the second.
	no, yes := []float64{0.8, 0.2}, []float64{0.3, 0.7}
	answers := slices.Concat(slices.Repeat([]answer{{class: 0, p: no}}, 30), slices.Repeat([]answer{{class: 0, p: yes}}, 10),
		slices.Repeat([]answer{{class: 1, p: yes}}, 9), []answer{{class: 1, p: no}})
	m := measure(answers)
	expected := (40*31 + 10*19) / 2500.0
	fixture.Near(t, "values", []float64{m.BalancedAccuracy.Value, m.Kappa.Value, m.ROCArea.Value, m.Precision.Value, m.Recall.Value},
		[]float64{0.825, (0.78 - expected) / (1 - expected), 0.825, 9.0 / 19, 0.9}, 1e-12)
	fixture.Near(t, "chance", []float64{m.BalancedAccuracy.Chance, m.Precision.Chance, m.Recall.Chance}, []float64{0.5, 0.2, 0.38}, 1e-12)
	// scikit-learn's accuracy_score and f1_score.
	fixture.Near(t, "plain figures", []float64{m.Accuracy.Value, m.F1.Value}, []float64{0.78, 0.62068966}, 1e-8)
	// scipy.stats.binomtest(9, 10).proportion_ci(method="wilson").
	fixture.Near(t, "recall's interval", []float64{m.Recall.Low, m.Recall.High}, []float64{0.59584997, 0.98212379}, 1e-7)

	curve := meanROC([][]answer{answers})
	fixture.Near(t, "ROC at false-positive rates of 0.1 and 0.7", []float64{curve.Y[6], curve.Y[36]}, []float64{0.36, 0.96}, 1e-12)
}

func TestROCAreaRanksWithinFolds(t *testing.T) {
	timid, bold := new(foldResult), new(foldResult)
	answers := []answer{
		{fold: timid, class: 0, p: []float64{0.9, 0.1}}, {fold: timid, class: 1, p: []float64{0.8, 0.2}},
		{fold: bold, class: 0, p: []float64{0.3, 0.7}}, {fold: bold, class: 1, p: []float64{0.1, 0.9}},
	}
	fixture.Near(t, "two perfect folds, and two that hold one class each",
		[]float64{rocArea(answers, 1), rocArea(answers[1:3], 1)}, []float64{1, 0}, 1e-12)
}

func TestSubjectsWhoAgreeStillLeaveTheTrialsDoubt(t *testing.T) {
	perfect := share(1, 10, 0.5)
	if got := acrossSubjects([]Estimate{perfect, perfect, perfect, perfect}); got.Low > 0.9 || got.Low < perfect.Low || got.High != 1 {
		t.Errorf("40 right of 40 gave %+v", got)
	}
}

func TestPeakKappaIsEachSubjectsOwn(t *testing.T) {
	s := study{Plan: cuedPlan()}
	s.OverTime = true
	rightOnlyAt := func(shift int) (answers []answer) {
		for class := range 2 {
			a := answer{class: class, p: []float64{1, 0}, overTime: make([]int, len(s.shifts()))}
			a.overTime[shift] = class
			answers = append(answers, a)
		}
		return answers
	}
	score := s.score([]string{"early", "late"}, [][]answer{rightOnlyAt(1), rightOnlyAt(4)})
	fixture.Near(t, "the mean peak, and the mean's peak", []float64{score.PeakKappa, slices.Max(score.KappaOverTime.Y)}, []float64{1, 0.5}, 1e-12)
}
