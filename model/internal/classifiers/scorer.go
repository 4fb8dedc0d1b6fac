package classifiers

import "headstart/model/internal/pipeline"

// logScorer is a fitted model that gives each class a log probability.
type logScorer interface {
	Fits(features, classes int) bool
	Scores(dst, x []float64)
}

func predictorOf(model logScorer, shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	if !model.Fits(shape.Len(), classes) {
		return nil, pipeline.ErrDamaged
	}
	return func(p, x []float64) {
		model.Scores(p, x)
		pipeline.Softmax(p)
	}, nil
}
