package features

import (
	"context"

	"headstart/model/internal/riemann"
	"headstart/model/internal/stage"
)

func init() { stage.RegisterFeature("tangent", func() stage.Feature { return &tangent{} }) }

// tangent is a filter bank of covariances in the tangent space at their running mean.
type tangent struct{}

func (*tangent) Fit(context.Context, stage.Input, stage.Examples) error { return nil }

func (*tangent) FrontEnd(in stage.Input) (stage.FrontEnd, error) {
	return riemann.NewFront(in), nil
}

func (*tangent) Extractor(in stage.Input) (stage.Extract, stage.Shape, error) {
	return stage.Unchanged, stage.Shape{Rows: 1, Columns: riemann.Choose(in).Len()}, nil
}
