package classifiers

import (
	"context"

	"headstart/model/internal/kernel"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

func init() {
	for name, shape := range map[string]kernel.Shape{"svm": kernel.RBF, "linsvm": kernel.Linear, "polysvm": kernel.Polynomial} {
		pipeline.RegisterClassifier(name, func() pipeline.Classifier { return &svm{options: kernel.DefaultSVM(shape)} })
	}
}

// svm is a support vector machine whose C and kernel settings come from a grid search unless they are given.
type svm struct {
	kernel.Machine
	options kernel.SVMOptions
}

func (s *svm) Parameters() []parameter.Parameter {
	o := &s.options
	all := []parameter.Parameter{
		parameter.Number("c", &o.C, 1e-6, 1e6), parameter.Bool("balanced", &o.Balanced), parameter.Bool("standardise", &o.Standardise),
	}
	if o.Shape == kernel.Linear {
		return all
	}
	return append(all,
		parameter.Number("gamma", &o.Gamma, 1e-9, 1e3), parameter.Whole("degree", &o.Degree, 1, 9), parameter.Bool("coef0", &o.Coef0))
}

func (s *svm) Fit(ctx context.Context, ex pipeline.Examples) error {
	fitted, err := kernel.FitSVM(ctx, ex.X, ex.Class, ex.Classes, s.options)
	if err == nil {
		s.Machine = *fitted
	}
	return err
}

func (s *svm) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&s.Machine, shape, classes)
}
