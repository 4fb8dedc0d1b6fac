package classifiers

import "headstart/model/internal/stage"

// logScorer is a fitted model that gives each class a log probability.
type logScorer interface {
	Fits(features, classes int) bool
	Scores(dst, x []float64)
}

func predictorOf(model logScorer, shape stage.Shape, classes int) (stage.Predict, error) {
	if !model.Fits(shape.Len(), classes) {
		return nil, stage.ErrDamaged
	}
	return func(p, x []float64) {
		model.Scores(p, x)
		stage.Softmax(p)
	}, nil
}
