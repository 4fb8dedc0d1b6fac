package features

import (
	"context"

	"headstart/model/internal/pipeline"
	"headstart/model/internal/riemann"
)

func init() { pipeline.RegisterFeature("tangent", func() pipeline.Feature { return &tangent{} }) }

// tangent is a filter bank of covariances in the tangent space at their running mean.
type tangent struct{}

func (*tangent) Fit(context.Context, pipeline.Input, pipeline.Examples) error { return nil }

func (*tangent) FrontEnd(in pipeline.Input) (pipeline.FrontEnd, error) {
	return riemann.NewFront(in), nil
}

func (*tangent) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	return pipeline.Unchanged, pipeline.Shape{Rows: 1, Columns: riemann.Choose(in).Len()}, nil
}
