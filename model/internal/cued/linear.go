package cued

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/pipeline"
	"headstart/model/internal/ridge"
)

func init() { pipeline.RegisterClassifier("ridge", func() pipeline.Classifier { return &linear{} }) }

// LogOdds turns a regression on ±1 into log-odds.
const LogOdds = 3

// linear scores each class but the first against the mean of all.
type linear struct {
	Weights [][]float64 `json:"weights"`
	Bias    []float64   `json:"bias"`
}

// Fit is a plain ridge regression, for use with other features than the default decoder's.
func (l *linear) Fit(_ context.Context, ex pipeline.Examples) error {
	width, n := ex.Shape.Len(), float64(len(ex.X))
	mean, rows := make([]float64, width), make([]int, len(ex.X))
	for i, x := range ex.X {
		floats.AddScaled(mean, 1/n, x)
		rows[i] = i
	}
	var values []float64
	for _, x := range ex.X {
		values = append(values, floats.SubTo(make([]float64, width), x, mean)...)
	}
	weights, targets := regressionTargets(ex.Class, ex.Classes)
	var err error
	l.Weights, err = ridge.NewRows(values, width).Fit(rows, weights, targets, floats.Dot(values, values)/n+1e-12)
	for _, w := range l.Weights {
		l.Bias = append(l.Bias, -floats.Dot(w, mean))
	}
	return err
}

func (l *linear) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	misfits := func(w []float64) bool { return len(w) != shape.Len() }
	if len(l.Weights) != classes-1 || len(l.Bias) != classes-1 || slices.ContainsFunc(l.Weights, misfits) {
		return nil, pipeline.ErrDamaged
	}
	return func(p, x []float64) {
		p[0] = 0
		for k, w := range l.Weights {
			p[k+1] = LogOdds / 2.0 * (floats.Dot(w, x) + l.Bias[k])
			p[0] -= p[k+1]
		}
		pipeline.Softmax(p)
	}, nil
}

// regressionTargets weighs the classes equally, and codes each class but the first. The codes of
// All classes sum to zero, and two classes get ±1.
func regressionTargets(class []int, classes int) (weights []float64, targets [][]float64) {
	counts := make([]float64, classes)
	for _, k := range class {
		counts[k]++
	}
	targets = make([][]float64, classes-1)
	for k := range targets {
		targets[k] = slices.Repeat([]float64{-2 / float64(classes)}, len(class))
	}
	for i, k := range class {
		weights = append(weights, float64(len(class))/float64(classes)/counts[k])
		if k > 0 {
			targets[k-1][i] += 2
		}
	}
	return weights, targets
}
