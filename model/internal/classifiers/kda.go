package classifiers

import (
	"context"

	"headstart/model/internal/kernel"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterClassifier("kda", func() pipeline.Classifier { return &kda{} })
	pipeline.RegisterDecoder("welch-kda", "welch", "kda")
}

// kda is kernel discriminant analysis, whose RBF width and ridge come from a grid search unless they are given.
type kda struct {
	kernel.Machine
	gamma, ridge float64
}

func (k *kda) Parameters() []parameter.Parameter {
	return []parameter.Parameter{parameter.Number("gamma", &k.gamma, 1e-9, 1e3), parameter.Number("ridge", &k.ridge, 1e-6, 1e6)}
}

func (k *kda) Fit(ctx context.Context, ex pipeline.Examples) error {
	fitted, err := kernel.FitKDA(ctx, ex.X, ex.Class, ex.Classes, k.gamma, k.ridge)
	if err == nil {
		k.Machine = *fitted
	}
	return err
}

func (k *kda) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&k.Machine, shape, classes)
}
