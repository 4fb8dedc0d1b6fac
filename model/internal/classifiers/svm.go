package classifiers

import (
	"context"

	"headstart/model/internal/kernel"
	"headstart/model/internal/pipeline"
)

func init() {
	for name, shape := range map[string]kernel.Shape{"svm": kernel.RBF, "linsvm": kernel.Linear, "polysvm": kernel.Polynomial} {
		pipeline.RegisterClassifier(name, func() pipeline.Classifier { return &svm{shape: shape} })
	}
}

// svm is a support vector machine whose C and kernel settings come from a grid search.
type svm struct {
	kernel.Machine
	shape kernel.Shape
}

func (s *svm) Fit(ctx context.Context, ex pipeline.Examples) error {
	fitted, err := kernel.FitSVM(ctx, ex.X, ex.Class, ex.Classes, s.shape)
	if err == nil {
		s.Machine = *fitted
	}
	return err
}

func (s *svm) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&s.Machine, shape, classes)
}
