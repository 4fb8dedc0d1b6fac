package metrics

import (
	"slices"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"
)

// ROC returns the false- and true-positive rates at every threshold, from (0, 0) to (1, 1).
// It returns nothing unless there are both positives and negatives.
func ROC(scores []float64, positive []bool) (falseRate, trueRate []float64) {
	if !slices.Contains(positive, true) || !slices.Contains(positive, false) {
		return nil, nil
	}
	scores, positive = slices.Clone(scores), slices.Clone(positive)
	stat.SortWeightedLabeled(scores, positive, nil)
	trueRate, falseRate, _ = stat.ROC(nil, scores, positive, nil)
	return falseRate, trueRate
}

// AUC is the area under the ROC curve; 0.5 when there is no curve.
func AUC(scores []float64, positive []bool) float64 {
	falseRate, trueRate := ROC(scores, positive)
	if len(falseRate) < 2 {
		return 0.5
	}
	return integrate.Trapezoidal(falseRate, trueRate)
}

// AUCTrials is the number of trials in which a plain share would vary as much as this area does,
// by Hanley and McNeil's variance. It lets Wilson give the area's interval.
func AUCTrials(area, positives, negatives float64) float64 {
	if positives == 0 || negatives == 0 {
		return 0
	}
	return positives * negatives / (1 + (positives-1)*(1-area)/(2-area) + (negatives-1)*area/(1+area))
}
