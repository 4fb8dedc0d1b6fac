package ridge

import (
	"math"
	"testing"

	"headstart/model/internal/fixture"
)

// Expected values are from scikit-learn: Ridge(0.5, fit_intercept=False).fit(X, y, sample_weight).
// Four rows are solved through their Gram matrix, and ten through the normal equations.
func TestFitMatchesScikitLearn(t *testing.T) {
	for n, want := range map[int][]float64{
		4:  {0.5525890309, 0.31111411, 0.5446771084},
		10: {0.2618088729, 0.06406736498, 0.4044866519},
	} {
		var values, weights, targets []float64
		var rows []int
		for i := range 3 * n {
			values = append(values, math.Sin(0.37*float64(i*i)))
		}
		for i := range n {
			rows, weights, targets = append(rows, i), append(weights, float64(1+i%3)), append(targets, math.Cos(float64(i)))
		}
		got, err := NewRows(values, 3).Fit(rows, weights, [][]float64{targets}, 0.5)
		if err != nil {
			t.Fatal(err)
		}
		fixture.Near(t, "weights", got[0], want, 1e-8)
	}
}
