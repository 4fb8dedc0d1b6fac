package discriminant

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Eigenvalues below this share of the largest count as zero.
const rankTolerance = 1e-10

// precision is an inverse covariance, Identity·diag(Scale²) + Sign·RowsᵀRows. EEG has hundreds of
// features and dozens of trials, and this form needs no more rows than the fewer of the two.
type precision struct {
	Scale    []float64   `json:"scale"`
	Identity float64     `json:"identity"`
	Sign     float64     `json:"sign"`
	Rows     [][]float64 `json:"rows,omitempty"`
	logDet   float64     // of the covariance
}

type gaussian struct {
	Mean      []float64 `json:"mean"`
	Precision precision `json:"precision"`
}

// distance is the squared Mahalanobis distance from the mean.
func (g *gaussian) distance(x []float64) float64 {
	p := &g.Precision
	var plain, along float64
	for j, s := range p.Scale {
		z := (x[j] - g.Mean[j]) * s
		plain += z * z
	}
	for _, row := range p.Rows {
		z := floats.Dot(row, x) - floats.Dot(row, g.Mean)
		along += z * z
	}
	return p.Identity*plain + p.Sign*along
}

func (p *precision) times(v []float64) []float64 {
	product := make([]float64, len(v))
	for j, s := range p.Scale {
		product[j] = p.Identity * s * s * v[j]
	}
	for _, row := range p.Rows {
		floats.AddScaled(product, p.Sign*floats.Dot(row, v), row)
	}
	return product
}

// inverseSpread is 1/SD of each feature, and 0 for one that is constant, which leaves it out.
func inverseSpread(residuals [][]float64, freedom int) []float64 {
	scale := make([]float64, len(residuals[0]))
	for _, row := range residuals {
		for j, v := range row {
			scale[j] += v * v
		}
	}
	for j, sum := range scale {
		scale[j] = 0
		if variance := sum / float64(freedom); variance > 1e-24 {
			scale[j] = 1 / math.Sqrt(variance)
		}
	}
	return scale
}

// fitPrecision inverts the shrunk correlation matrix, and then puts the features' scales back.
func fitPrecision(residuals [][]float64, freedom int, scale []float64, opts Options) (precision, error) {
	z := mat.NewDense(len(residuals), len(scale), nil) // zᵀz is the correlation matrix
	for i, row := range residuals {
		floats.MulTo(z.RawRowView(i), row, scale)
	}
	z.Scale(1/math.Sqrt(float64(freedom)), z)

	p := precision{Scale: scale, Sign: 1}
	varying := floats.Count(func(s float64) bool { return s > 0 }, scale)
	solved := true
	switch {
	case opts.Gamma == 1 || varying == 0:
		p.Identity = 1
	case opts.Gamma < rankTolerance:
		solved = p.pseudoInvert(z) && (opts.Type.pseudo() || len(p.Rows) == varying)
	default:
		solved = p.invertShrunk(z, opts.Gamma)
	}
	if !solved {
		return p, fmt.Errorf("the covariance of %d features in %d trials has no inverse; raise gamma, or choose a diagonal or pseudo-inverse type",
			len(scale), len(residuals))
	}
	for _, row := range p.Rows {
		floats.Mul(row, scale)
	}
	for _, s := range scale {
		if s > 0 {
			p.logDet -= 2 * math.Log(s)
		}
	}
	return p, nil
}

// smallerGram is z·zᵀ or zᵀ·z, whichever is smaller, times weight.
func smallerGram(z *mat.Dense, weight float64) (gram *mat.SymDense, wide bool) {
	trials, features := z.Dims()
	gram = new(mat.SymDense)
	if trials < features {
		gram.SymOuterK(weight, z)
	} else {
		gram.SymOuterK(weight, mat.DenseCopyOf(z.T()))
	}
	return gram, trials < features
}

func (p *precision) invertShrunk(z *mat.Dense, gamma float64) bool {
	gram, wide := smallerGram(z, 1-gamma)
	size := gram.SymmetricDim()
	for i := range size {
		gram.SetSym(i, i, gram.At(i, i)+gamma)
	}
	var root mat.Cholesky
	if !root.Factorize(gram) {
		return false
	}
	p.logDet = root.LogDet() + float64(len(p.Scale)-size)*math.Log(gamma)
	rows := z
	if wide { // Woodbury's identity
		p.Identity, p.Sign = 1/gamma, -(1-gamma)/gamma
	} else {
		rows = mat.NewDense(size, size, nil)
		for i := range size {
			rows.Set(i, i, 1)
		}
	}
	var upper mat.TriDense
	root.UTo(&upper)
	blas64.Trsm(blas.Left, blas.Trans, 1, upper.RawTriangular(), rows.RawMatrix())
	for i := range size {
		p.Rows = append(p.Rows, rows.RawRowView(i))
	}
	return true
}

func (p *precision) pseudoInvert(z *mat.Dense) bool {
	gram, wide := smallerGram(z, 1)
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		return false
	}
	var vectors, axes mat.Dense
	eigen.VectorsTo(&vectors)
	if wide {
		axes.Mul(vectors.T(), z)
	} else {
		axes.CloneFrom(vectors.T())
	}
	values := eigen.Values(nil)
	for i, value := range values {
		if value > rankTolerance*values[len(values)-1] {
			row := axes.RawRowView(i)
			floats.Scale(1/(floats.Norm(row, 2)*math.Sqrt(value)), row)
			p.Rows = append(p.Rows, row)
			p.logDet += math.Log(value)
		}
	}
	return true
}
