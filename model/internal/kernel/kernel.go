// Package kernel holds the classifiers that compare a trial with stored ones: the support vector
// machine and kernel discriminant analysis. Unless told otherwise, both standardise their features,
// weigh the classes equally, and choose their settings by a grid search within the training trials.
package kernel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Shape is a family of kernels.
type Shape string

// The kernels, as scikit-learn defines them, with coef0 = 1.
const (
	Linear     Shape = "linear"     // a·b
	Polynomial Shape = "polynomial" // (Gamma·a·b + 1)^Degree
	RBF        Shape = "rbf"        // exp(-Gamma·|a-b|²)
)

type kernel struct {
	Shape       Shape   `json:"shape"`
	Gamma       float64 `json:"gamma,omitempty"`
	Degree      int     `json:"degree,omitempty"`
	Homogeneous bool    `json:"homogeneous,omitempty"` // coef0 is 0
}

// of takes a·b, and |a|² + |b|².
func (k kernel) of(dot, norms float64) float64 {
	switch k.Shape {
	case RBF:
		return math.Exp(-k.Gamma * max(norms-2*dot, 0))
	case Polynomial:
		power, base := 1.0, k.Gamma*dot
		if !k.Homogeneous {
			base++
		}
		for range k.Degree {
			power *= base
		}
		return power
	default:
		return dot
	}
}

// matrix turns all dot products into all kernel values.
func (k kernel) matrix(dots *mat.SymDense) *mat.Dense {
	n := dots.SymmetricDim()
	gram := mat.NewDense(n, n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			value := k.of(dots.At(i, j), dots.At(i, i)+dots.At(j, j))
			gram.Set(i, j, value)
			gram.Set(j, i, value)
		}
	}
	return gram
}

// Machine is a fitted classifier: each class scores a weighted sum of kernel values.
type Machine struct {
	Kernel  kernel    `json:"kernel"`
	Mean    []float64 `json:"mean"`
	Scale   []float64 `json:"scale"`
	Vectors []vector  `json:"vectors"`
	Bias    []float64 `json:"bias"`
	// Sharpness turns scores into log probabilities.
	Sharpness float64 `json:"sharpness"`
}

// vector is a standardised training trial v, stored so that raw features need no copy:
// v·standardise(x) = Weights·x - Offset.
type vector struct {
	Weights []float64 `json:"weights"`
	Offset  float64   `json:"offset"`
	Norm    float64   `json:"norm"` // |v|²
	Votes   []float64 `json:"votes"`
}

// Scores writes the log of each class's probability to dst.
func (m *Machine) Scores(dst, x []float64) {
	dst = dst[:len(m.Bias)]
	m.margins(dst, x)
	floats.Scale(m.Sharpness, dst)
	floats.AddConst(-floats.LogSumExp(dst), dst)
}

func (m *Machine) margins(dst, x []float64) {
	var norm float64
	for j, scale := range m.Scale {
		z := (x[j] - m.Mean[j]) * scale
		norm += z * z
	}
	copy(dst, m.Bias)
	for i := range m.Vectors {
		v := &m.Vectors[i]
		floats.AddScaled(dst, m.Kernel.of(floats.Dot(v.Weights, x)-v.Offset, norm+v.Norm), v.Votes)
	}
}

// Fits reports whether a machine read from a file has the given shape.
func (m *Machine) Fits(features, classes int) bool {
	return len(m.Mean) == features && len(m.Scale) == features && len(m.Bias) == classes && m.Kernel.Degree < 10 &&
		!slices.ContainsFunc(m.Vectors, func(v vector) bool { return len(v.Weights) != features || len(v.Votes) != classes })
}
