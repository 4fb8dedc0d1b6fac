package mixture

import (
	"slices"
	"testing"

	"headstart/model/internal/fixture"
)

func meanLogDensity(m Mixture, x [][]float64) float64 {
	total := 0.0
	for _, row := range x {
		total += m.Posterior(make([]float64, len(m.Components)), row)
	}
	return total / float64(len(x))
}

// Expected: scikit-learn 1.2, GaussianMixture(3) started from the same clusters (18 iterations);
// score_samples and predict_proba of the first three points, and score.
func TestEMMatchesScikitLearn(t *testing.T) {
	x, clusters := fixture.Trials(0, 300, 3, 3)
	m, posteriors, err := NewPoints(x).fitFrom(clusters, 3)
	if err != nil {
		t.Fatal(err)
	}
	densities, shares := make([]float64, 3), make([]float64, 9)
	for i := range densities {
		densities[i] = m.Posterior(shares[3*i:3*i+3], x[i])
	}
	want := []float64{
		0.755187696381, 0.236834499407, 0.00797780421214, 0.974646204173, 0.0152000866514, 0.010153709176, 0, 1.01699978888e-06, 0.999998983,
	}
	fixture.Near(t, "posteriors", shares, want, 1e-9)
	fixture.Near(t, "posteriors of the fit", slices.Concat(posteriors[:3]...), want, 1e-9)
	fixture.Near(t, "log densities", densities, []float64{-3.60746447683, -3.16970347484, -6.23679086842}, 1e-9)
	fixture.Near(t, "mean log density", []float64{meanLogDensity(m, x)}, []float64{-4.24780173985}, 1e-9)
}

// Expected: scikit-learn 1.2, GaussianMixture(3, n_init=10, random_state=0).fit(x).score(x).
func TestOwnStartComesCloseToScikitLearnsBest(t *testing.T) {
	x, _ := fixture.Trials(0, 300, 3, 3)
	m, _, err := NewPoints(x).Fit(3, 1)
	if err != nil {
		t.Fatal(err)
	}
	fixture.Near(t, "mean log density", []float64{meanLogDensity(m, x)}, []float64{-4.2087751887}, 0.1)
}

func TestIdenticalPointsGiveAFiniteMixture(t *testing.T) {
	x := slices.Repeat([][]float64{{1, 2}}, 20)
	m, _, err := NewPoints(x).Fit(4, 1)
	if err != nil {
		t.Fatal(err)
	}
	if density := meanLogDensity(m, x); !(density > 0 && density < 100) {
		t.Errorf("log density %v", density)
	}
	if _, _, err := NewPoints(x[:3]).Fit(4, 1); err == nil {
		t.Error("3 points gave 4 components")
	}
}
