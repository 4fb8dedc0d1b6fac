// Package discriminant is linear and quadratic discriminant analysis, with the types, gamma and
// priors of MATLAB's fitcdiscr.
package discriminant

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Type says how the classes' covariances are modelled.
type Type string

// Linear types share one covariance between the classes, and quadratic types give each its own.
// Diagonal types ignore correlations; pseudo types ignore directions in which nothing varies.
const (
	Linear          Type = "linear"
	DiagLinear      Type = "diagLinear"
	PseudoLinear    Type = "pseudoLinear"
	Quadratic       Type = "quadratic"
	DiagQuadratic   Type = "diagQuadratic"
	PseudoQuadratic Type = "pseudoQuadratic"
)

var types = []Type{Linear, DiagLinear, PseudoLinear, Quadratic, DiagQuadratic, PseudoQuadratic}

func (t Type) linear() bool   { return t == Linear || t == DiagLinear || t == PseudoLinear }
func (t Type) diagonal() bool { return t == DiagLinear || t == DiagQuadratic }
func (t Type) pseudo() bool   { return t == PseudoLinear || t == PseudoQuadratic }

// DefaultGamma is the Pong report's 0.7. A pseudo-inverse gets none, since with any gamma it is
// the plain inverse.
func (t Type) DefaultGamma() float64 {
	if t.pseudo() {
		return 0
	}
	return 0.7
}

// Prior says how likely each class is taken to be. The zero value is Uniform.
type Prior string

// The priors.
const (
	Uniform   Prior = "uniform"
	Empirical Prior = "empirical" // as frequent as in the training trials
)

// Options choose a member of the family.
type Options struct {
	Type Type
	// Gamma shrinks a covariance S to (1-Gamma)·S + Gamma·diag(S).
	Gamma float64
	Prior Prior
}

// Check names an option that is out of range.
func (o Options) Check() error {
	switch {
	case !slices.Contains(types, o.Type):
		return fmt.Errorf("there is no discriminant type %q; choose one of %v", o.Type, types)
	case !(o.Gamma >= 0 && o.Gamma <= 1):
		return fmt.Errorf("gamma is %g; it must be from 0 to 1", o.Gamma)
	case o.Prior != "" && o.Prior != Uniform && o.Prior != Empirical:
		return fmt.Errorf("there is no prior %q; choose %s or %s", o.Prior, Uniform, Empirical)
	}
	return nil
}

// Model is a fitted discriminant: Weights for a linear type, else Gaussians.
type Model struct {
	Bias      []float64   `json:"bias"`
	Weights   [][]float64 `json:"weights,omitempty"`
	Gaussians []gaussian  `json:"gaussians,omitempty"`
}

// Fit takes one row of x for each trial, and its class in y.
func Fit(x [][]float64, y []int, classes int, opts Options) (*Model, error) {
	if err := opts.Check(); err != nil {
		return nil, err
	}
	if opts.Type.diagonal() {
		opts.Gamma = 1
	}
	means, residuals, err := centre(x, y, classes)
	if err != nil {
		return nil, err
	}
	m := &Model{Bias: make([]float64, classes)}
	if opts.Prior == Empirical {
		for class, rows := range residuals {
			m.Bias[class] = math.Log(float64(len(rows)) / float64(len(x)))
		}
	}
	if opts.Type.linear() {
		err = m.fitLinear(means, residuals, opts)
	} else {
		err = m.fitQuadratic(means, residuals, opts)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// centre returns each class's mean, and its trials less that mean.
func centre(x [][]float64, y []int, classes int) (means [][]float64, residuals [][][]float64, err error) {
	residuals = make([][][]float64, classes)
	for i, row := range x {
		residuals[y[i]] = append(residuals[y[i]], slices.Clone(row))
	}
	for _, rows := range residuals {
		if len(rows) < 2 {
			return nil, nil, errors.New("a discriminant needs at least two trials of each class; record more")
		}
		mean := make([]float64, len(rows[0]))
		for _, row := range rows {
			floats.Add(mean, row)
		}
		floats.Scale(1/float64(len(rows)), mean)
		for _, row := range rows {
			floats.Sub(row, mean)
		}
		means = append(means, mean)
	}
	return means, residuals, nil
}

func (m *Model) fitLinear(means [][]float64, residuals [][][]float64, opts Options) error {
	all := slices.Concat(residuals...)
	freedom := len(all) - len(means)
	shared, err := fitPrecision(all, freedom, inverseSpread(all, freedom), opts)
	if err != nil {
		return err
	}
	// Scores are relative to the first class, so that large common offsets cancel exactly.
	for class, mean := range means {
		weights := shared.times(floats.SubTo(make([]float64, len(mean)), mean, means[0]))
		m.Weights = append(m.Weights, weights)
		m.Bias[class] -= (floats.Dot(weights, mean) + floats.Dot(weights, means[0])) / 2
	}
	return nil
}

func (m *Model) fitQuadratic(means [][]float64, residuals [][][]float64, opts Options) error {
	all := slices.Concat(residuals...)
	pooled := inverseSpread(all, len(all)-len(means))
	for class, rows := range residuals {
		scale := inverseSpread(rows, len(rows)-1)
		for j, s := range scale {
			// A feature that is constant in this class alone is sharp, not infinitely so.
			if sharpest := 1e3 * pooled[j]; s == 0 || s > sharpest {
				scale[j] = sharpest
			}
		}
		own, err := fitPrecision(rows, len(rows)-1, scale, opts)
		if err != nil {
			return err
		}
		m.Gaussians = append(m.Gaussians, gaussian{Mean: means[class], Precision: own})
		m.Bias[class] -= own.logDet / 2
	}
	return nil
}

// Scores writes the log of each class's posterior probability to dst.
func (m *Model) Scores(dst, x []float64) {
	dst = dst[:len(m.Bias)]
	for class, bias := range m.Bias {
		if len(m.Weights) > 0 {
			dst[class] = bias + floats.Dot(m.Weights[class], x)
		} else {
			dst[class] = bias - m.Gaussians[class].distance(x)/2
		}
	}
	floats.AddConst(-floats.LogSumExp(dst), dst)
}

// Fits reports whether a model read from a file has the given shape.
func (m *Model) Fits(features, classes int) bool {
	rows := slices.Clone(m.Weights)
	for _, g := range m.Gaussians {
		rows = append(append(rows, g.Mean, g.Precision.Scale), g.Precision.Rows...)
	}
	return len(m.Bias) == classes && max(len(m.Weights), len(m.Gaussians)) == classes &&
		min(len(m.Weights), len(m.Gaussians)) == 0 &&
		!slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != features })
}
