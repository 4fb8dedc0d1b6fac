package csp

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/fixture"
)

// covariances has channel 0 twice as strong in odd trials, and channel 2 stronger in even ones.
func covariances(change func(sample []float64)) (all [][]float64, y []int) {
	for trial := range 12 {
		samples, _ := fixture.Trials(40*trial, 40*trial+40, 4, 1)
		for _, sample := range samples {
			if trial%2 == 1 {
				sample[0] *= 2
			} else {
				sample[2] *= 1.5
			}
			change(sample)
		}
		var covariance mat.SymDense
		stat.CovarianceMatrix(&covariance, mat.NewDense(40, 4, slices.Concat(samples...)), nil)
		all, y = append(all, mat.DenseCopyOf(&covariance).RawMatrix().Data), append(y, trial%2)
	}
	return all, y
}

// The expected values are from MNE 1.3: CSP(4, cov_est="epoch", component_order="alternate").
func TestMatchesMNE(t *testing.T) {
	all, y := covariances(func([]float64) {})
	components, err := Fit(all, y, 2, 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	var got []float64
	for _, c := range components {
		got = append(got, c.LogPower(all[0])-c.LogPower(all[1]))
	}
	fixture.Near(t, "log power, trial 0 less trial 1", got, []float64{0.95990402, -1.7051234, -0.25488055, -0.23487527}, 1e-6)
	pattern := components[0].Pattern
	floats.Scale(1/pattern[0], pattern)
	fixture.Near(t, "first pattern", pattern, []float64{1, -181.75736, -596.39497, -76.935408}, 1e-3)
}

func TestAverageReferenceFitsAndFlatChannelsDoNot(t *testing.T) {
	all, y := covariances(func(sample []float64) { floats.AddConst(-stat.Mean(sample, nil), sample) })
	if components, err := Fit(all, y, 2, 2, 0); err != nil || components[1].LogPower(all[1]) < components[1].LogPower(all[0])+0.5 {
		t.Errorf("the weakest mixture of class 0 is not stronger in class 1: %v", err)
	}
	all, y = covariances(func(sample []float64) { clear(sample) })
	if _, err := Fit(all, y, 2, 2, 0.1); err == nil {
		t.Error("flat channels gave patterns")
	}
}
