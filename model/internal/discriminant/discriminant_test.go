package discriminant

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"headstart/model/internal/fixture"
)

func scores(t *testing.T, x [][]float64, y []int, opts Options, probe []float64) []float64 {
	t.Helper()
	fitted, err := Fit(x, y, 3, opts)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := json.Marshal(fitted)
	var loaded Model
	if err != nil || json.Unmarshal(saved, &loaded) != nil || !loaded.Fits(len(probe), 3) || loaded.Fits(len(probe)+1, 3) {
		t.Fatalf("the model did not survive saving with its shape: %v", err)
	}
	got := make([]float64, 3)
	loaded.Scores(got, probe)
	return got
}

func TestLogPosteriorsMatchReferences(t *testing.T) {
	for _, c := range []struct {
		trials, features int
		opts             Options
		want             []float64
	}{
		// scikit-learn 1.2: predict_log_proba of LinearDiscriminantAnalysis(), and of
		// QuadraticDiscriminantAnalysis(priors=[1/3]*3).
		{31, 4, Options{Linear, 0, Empirical}, []float64{-1.4493186, -1.4370043, -0.63935764}},
		{31, 4, Options{Quadratic, 0, Uniform}, []float64{-6.3341979, -2.1041731, -0.13207079}},
		{31, 4, Options{PseudoQuadratic, 0, Uniform}, []float64{-6.3341979, -2.1041731, -0.13207079}},
		// NumPy: Gaussian densities from pinv and eigvalsh of (1-gamma)*R + gamma*I, R the correlations.
		{31, 4, Options{Linear, 0.7, Uniform}, []float64{-1.1517704, -0.62447501, -1.9079733}},
		{31, 4, Options{DiagLinear, 0, Uniform}, []float64{-1.1458674, -0.53645133, -2.3306544}},
		{12, 20, Options{Linear, 0.7, Uniform}, []float64{-0.1619065, -1.9477665, -4.9781091}},
		{12, 20, Options{PseudoLinear, 0, Uniform}, []float64{-0.98882084, -1.151664, -1.1651541}},
		{31, 4, Options{Quadratic, 0.7, Uniform}, []float64{-1.4388658, -0.52775896, -1.7551701}},
		{31, 4, Options{DiagQuadratic, 0, Uniform}, []float64{-1.0891018, -0.56640521, -2.3442476}},
		{12, 20, Options{Quadratic, 0.7, Uniform}, []float64{-0.0022869222, -25.166113, -6.0816916}},
		{12, 20, Options{PseudoQuadratic, 0, Uniform}, []float64{-0.052753464, -2.9695142, -9.7565951}},
	} {
		x, y := fixture.Trials(0, c.trials, c.features, 3)
		probe, _ := fixture.Trials(40, 41, c.features, 3)
		what := fmt.Sprint(c.opts, " with ", c.features, " features")
		fixture.Near(t, what, scores(t, x, y, c.opts, probe[0]), c.want, 1e-6)

		for i := range x {
			x[i] = append(x[i], 5)
		}
		fixture.Near(t, what+" and a constant", scores(t, x, y, c.opts, append(probe[0], math.Pi)), c.want, 1e-6)
	}
}

func TestRefusalsNameTheRemedy(t *testing.T) {
	x, y := fixture.Trials(0, 12, 20, 3)
	for want, opts := range map[string]Options{
		"raise gamma":   {Linear, 0, ""},
		"from 0 to 1":   {Linear, math.NaN(), ""},
		"diagQuadratic": {"cubic", 0.5, ""},
		"empirical":     {Linear, 0.5, "flat"},
	} {
		if _, err := Fit(x, y, 3, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want a mention of %q", opts, err, want)
		}
	}
}
