package classifiers

import (
	"context"

	"headstart/model/internal/kernel"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterClassifier("kda", func() pipeline.Classifier { return &kda{} })
	pipeline.RegisterDecoder("welch-kda", "welch", "kda")
}

// kda is kernel discriminant analysis, whose RBF width and ridge come from a grid search.
type kda struct{ kernel.Machine }

func (k *kda) Fit(ctx context.Context, ex pipeline.Examples) error {
	fitted, err := kernel.FitKDA(ctx, ex.X, ex.Class, ex.Classes)
	if err == nil {
		k.Machine = *fitted
	}
	return err
}

func (k *kda) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&k.Machine, shape, classes)
}
