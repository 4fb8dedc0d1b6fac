// Package classifiers holds the second halves of the cued decoders, one to a file.
package classifiers

import (
	"cmp"
	"context"

	"headstart/model/internal/discriminant"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

func init() {
	for name, kind := range map[string]discriminant.Type{
		"lda":     "", // linear, unless the settings name another type
		"diaglda": discriminant.DiagLinear,
		"pinvlda": discriminant.PseudoLinear,
		"qda":     discriminant.Quadratic,
		"diagqda": discriminant.DiagQuadratic,
		"pinvqda": discriminant.PseudoQuadratic,
	} {
		pipeline.RegisterClassifier(name, func() pipeline.Classifier { return &discriminantAnalysis{kind: kind, gamma: unset, balanced: true} })
		pipeline.RegisterDecoder("welch-"+name, "welch", name)
	}
}

// discriminantAnalysis is LDA or QDA, in plain, diagonal or pseudo-inverse form.
type discriminantAnalysis struct {
	discriminant.Model
	kind     discriminant.Type
	gamma    float64
	balanced bool
}

// unset leaves the shrinkage to the settings.
const unset = -1

func (d *discriminantAnalysis) Parameters() []parameter.Parameter {
	return []parameter.Parameter{parameter.Number("gamma", &d.gamma, 0, 1), parameter.Bool("balanced", &d.balanced)}
}

func (d *discriminantAnalysis) Fit(_ context.Context, ex pipeline.Examples) error {
	opts := discriminant.Options{Type: cmp.Or(d.kind, discriminant.Type(ex.Discriminant), discriminant.Linear)}
	switch {
	case d.gamma != unset:
		opts.Gamma = d.gamma
	case ex.Gamma != nil:
		opts.Gamma = *ex.Gamma
	default:
		opts.Gamma = opts.Type.DefaultGamma()
	}
	if ex.Empirical || !d.balanced {
		opts.Prior = discriminant.Empirical
	}
	fitted, err := discriminant.Fit(ex.X, ex.Class, ex.Classes, opts)
	if err == nil {
		d.Model = *fitted
	}
	return err
}

func (d *discriminantAnalysis) Predictor(shape pipeline.Shape, classes int) (pipeline.Predict, error) {
	return predictorOf(&d.Model, shape, classes)
}
