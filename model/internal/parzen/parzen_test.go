package parzen

import (
	"testing"

	"headstart/model/internal/fixture"
)

// The expected values use scipy.stats.gaussian_kde(values, "silverman") for each class and feature.
func TestMatchesSciPy(t *testing.T) {
	x, y := fixture.Trials(0, 31, 3, 2)
	m, err := Fit(x, y, 2)
	if err != nil || !m.Fits(3, 2) || m.Fits(4, 2) {
		t.Fatalf("no model of 3 features: %v", err)
	}
	probe, _ := fixture.Trials(40, 41, 3, 2)
	scores := make([]float64, 2)
	m.Scores(scores, probe[0])
	fixture.Near(t, "log posteriors", scores, []float64{-0.31272839, -1.3147128}, 1e-7)

	bits, _ := Information(x, y, 2)
	fixture.Near(t, "mutual information", bits, []float64{0.077142276, 0.042334049, 0.071118064}, 1e-7)
}

func TestInformationRunsFromNoneToOneBit(t *testing.T) {
	bits, _ := Information([][]float64{{1, 7, 0}, {2, 7, 1}, {1, 7, 1e6}, {2, 7, 1e6 + 1}}, []int{0, 0, 1, 1}, 2)
	fixture.Near(t, "alike, constant and far apart", bits, []float64{0, 0, 1}, 1e-9)
}
