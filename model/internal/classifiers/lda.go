// Package classifiers holds the second halves of the cued decoders, one to a file.
package classifiers

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"headstart/model/internal/stage"
)

func init() { stage.RegisterClassifier("lda", func() stage.Classifier { return &lda{} }) }

const defaultGamma = 0.7

// lda is linear discriminant analysis with the pooled covariance shrunk towards its diagonal.
type lda struct {
	Weights [][]float64 `json:"weights"`
	Bias    []float64   `json:"bias"`
}

func (l *lda) Fit(_ context.Context, ex stage.Examples) error {
	if ex.Discriminant != "" && ex.Discriminant != "linear" {
		return fmt.Errorf("unknown discriminant %q; use linear", ex.Discriminant)
	}
	gamma := defaultGamma
	if ex.Gamma != nil {
		gamma = max(*ex.Gamma, 1e-6)
	}
	n, width := len(ex.X), ex.Shape.Len()
	means, counts := mat.NewDense(ex.Classes, width, nil), make([]float64, ex.Classes)
	for i, x := range ex.X {
		counts[ex.Class[i]]++
		floats.Add(means.RawRowView(ex.Class[i]), x)
	}
	for k, count := range counts {
		floats.Scale(1/count, means.RawRowView(k))
	}
	z, scale := mat.NewDense(n, width, nil), make([]float64, width)
	for i, x := range ex.X {
		for j, v := range floats.SubTo(z.RawRowView(i), x, means.RawRowView(ex.Class[i])) {
			scale[j] += v * v / float64(n)
		}
	}
	for j, variance := range scale {
		scale[j] = 1 / math.Sqrt(variance+1e-12)
	}
	for i := range n {
		floats.Mul(z.RawRowView(i), scale)
	}
	// Woodbury's identity trades the features' square matrix for the trials' smaller one.
	var gram mat.SymDense
	gram.SymOuterK((1-gamma)/float64(n), z)
	for i := range n {
		gram.SetSym(i, i, gram.At(i, i)+gamma)
	}
	var factor mat.Cholesky
	if !factor.Factorize(&gram) {
		return errors.New("the features' covariance is singular; raise gamma")
	}
	l.Weights, l.Bias = make([][]float64, ex.Classes), make([]float64, ex.Classes)
	for k := range l.Weights {
		w := floats.MulTo(make([]float64, width), means.RawRowView(k), scale)
		var dual, explained mat.VecDense
		dual.MulVec(z, mat.NewVecDense(width, w))
		if err := factor.SolveVecTo(&dual, &dual); err != nil {
			return errors.New("the features' covariance is singular; raise gamma")
		}
		explained.MulVec(z.T(), &dual)
		floats.AddScaled(w, -(1-gamma)/float64(n), explained.RawVector().Data)
		floats.Scale(1/gamma, w)
		floats.Mul(w, scale)
		l.Weights[k], l.Bias[k] = w, -floats.Dot(w, means.RawRowView(k))/2
		if ex.Empirical {
			l.Bias[k] += math.Log(counts[k] / float64(n))
		}
	}
	return nil
}

func (l *lda) Predictor(shape stage.Shape, classes int) (stage.Predict, error) {
	if len(l.Weights) != classes || len(l.Bias) != classes {
		return nil, stage.ErrDamaged
	}
	for _, w := range l.Weights {
		if len(w) != shape.Len() {
			return nil, stage.ErrDamaged
		}
	}
	return func(p, x []float64) {
		for k, w := range l.Weights {
			p[k] = floats.Dot(w, x) + l.Bias[k]
		}
		stage.Softmax(p)
	}, nil
}
