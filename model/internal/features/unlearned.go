package features

import (
	"context"

	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

// unlearned is a feature whose front end does all the work, so that there is nothing to fit or store.
type unlearned struct {
	front      func(pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error)
	parameters []parameter.Parameter
}

func (u *unlearned) Parameters() []parameter.Parameter { return u.parameters }

func (*unlearned) Fit(context.Context, pipeline.Input, pipeline.Examples) error { return nil }

func (u *unlearned) FrontEnd(in pipeline.Input) (pipeline.FrontEnd, error) {
	front, _, err := u.front(in)
	return front, err
}

func (u *unlearned) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	_, shape, err := u.front(in)
	return pipeline.Unchanged, shape, err
}
