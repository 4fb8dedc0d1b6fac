package classifiers

import (
	"context"

	"headstart/model/internal/kernel"
	"headstart/model/internal/stage"
)

func init() {
	stage.RegisterClassifier("kda", func() stage.Classifier { return &kda{} })
	stage.RegisterDecoder("welch-kda", "welch", "kda")
}

// kda is kernel discriminant analysis, whose RBF width and ridge come from a grid search.
type kda struct{ kernel.Machine }

func (k *kda) Fit(ctx context.Context, ex stage.Examples) error {
	fitted, err := kernel.FitKDA(ctx, ex.X, ex.Class, ex.Classes)
	if err == nil {
		k.Machine = *fitted
	}
	return err
}

func (k *kda) Predictor(shape stage.Shape, classes int) (stage.Predict, error) {
	return predictorOf(&k.Machine, shape, classes)
}
