package classifiers

import (
	"context"

	"headstart/model/internal/parzen"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterClassifier("parzen", func() pipeline.Classifier { return &naiveBayes{} })
}

// naiveBayes takes the features to be independent, each with a Parzen-window density.
type naiveBayes struct{ parzen.Model }

func (n *naiveBayes) Fit(_ context.Context, ex pipeline.Examples) error {
	fitted, err := parzen.Fit(ex.X, ex.Class, ex.Classes)
	if err == nil {
		n.Model = *fitted
	}
	return err
}

func (n *naiveBayes) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&n.Model, shape, classes)
}
