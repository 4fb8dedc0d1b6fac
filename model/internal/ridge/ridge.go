// Package ridge solves weighted ridge regressions.
package ridge

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"headstart/dsp"
)

var errSingular = errors.New("the signal holds values too extreme to learn from; check its unit and its electrodes")

// Rows are examples from which many subsets will be fitted, as in cross-validation.
// Any number of goroutines may share them.
type Rows struct {
	values []float64
	width  int
	gram   []float64 // every row's product with every earlier one, if the rows are few
}

// NewRows takes over a row-major matrix.
func NewRows(values []float64, width int) *Rows {
	r := &Rows{values: values, width: width}
	if n := len(values) / width; n > 0 && n <= 3*width/2 {
		r.gram = make([]float64, n*n)
		var group sync.WaitGroup
		cores := runtime.GOMAXPROCS(0)
		for core := range cores {
			group.Go(func() {
				for i := core; i < n; i += cores {
					for j := range i + 1 {
						r.gram[i*n+j] = floats.Dot(r.Row(i), r.Row(j))
					}
				}
			})
		}
		group.Wait()
	}
	return r
}

// Row is one example. Do not change it.
func (r *Rows) Row(i int) []float64 { return r.values[i*r.width:][:r.width] }

// Fit gives, for each list of targets, the w that minimises
// Σ weights[i]·(targets[i] - Row(rows[i])·w)² + penalty·|w|².
func (r *Rows) Fit(rows []int, weights []float64, targets [][]float64, penalty float64) ([][]float64, error) {
	if r.gram == nil {
		sums := NewSums(r.width, len(targets))
		y := make([]float64, len(targets))
		for i, row := range rows {
			for k := range y {
				y[k] = targets[k][i]
			}
			sums.Add(r.Row(row), weights[i], y...)
		}
		return sums.Solve(penalty)
	}
	n, all := len(rows), len(r.values)/r.width
	system := make([]float64, n*n)
	for i, row := range rows {
		for j, other := range rows[:i+1] {
			system[i*n+j] = r.gram[max(row, other)*all+min(row, other)]
		}
		system[i*n+i] += penalty / weights[i]
	}
	duals, err := solve(system, n, targets)
	fitted := make([][]float64, len(duals))
	for k, dual := range duals {
		fitted[k] = make([]float64, r.width)
		for i, row := range rows {
			floats.AddScaled(fitted[k], dual[i], r.Row(row))
		}
	}
	return fitted, err
}

// batch is how many examples Sums gathers before it multiplies them.
const batch = 128

// Sums are a regression's normal equations, which take any number of examples in the same memory.
type Sums struct {
	width    int
	products []float64
	moments  [][]float64
	waiting  []float64 // width rows of batch columns
	count    int
}

// NewSums returns empty sums for so many features and targets.
func NewSums(width, targets int) *Sums {
	s := &Sums{width: width, products: make([]float64, width*width), waiting: make([]float64, width*batch)}
	for range targets {
		s.moments = append(s.moments, make([]float64, width))
	}
	return s
}

// Add takes one example.
func (s *Sums) Add(x []float64, weight float64, targets ...float64) {
	root := math.Sqrt(weight)
	for j, v := range x {
		s.waiting[j*batch+s.count] = root * v
	}
	for k, y := range targets {
		floats.AddScaled(s.moments[k], weight*y, x)
	}
	s.count++
	if s.count == batch {
		s.flush()
	}
}

func (s *Sums) flush() {
	if s.count == 0 {
		return
	}
	products := make([]float64, len(s.products))
	dsp.SymmetricProducts(products, s.waiting, s.waiting, s.width)
	floats.Add(s.products, products)
	clear(s.waiting)
	s.count = 0
}

// Merge adds other's examples so many times; -1 takes them out again.
func (s *Sums) Merge(other *Sums, times float64) {
	other.flush()
	floats.AddScaled(s.products, times, other.products)
	for k, moment := range other.moments {
		floats.AddScaled(s.moments[k], times, moment)
	}
}

// Product is the weighted sum over the examples of (x·a)(x·b).
func (s *Sums) Product(a, b []float64) (sum float64) {
	s.flush()
	for j, v := range a {
		sum += v * floats.Dot(s.products[j*s.width:][:s.width], b)
	}
	return sum
}

// Solve gives the weights for each target.
func (s *Sums) Solve(penalty float64) ([][]float64, error) {
	s.flush()
	system := append([]float64(nil), s.products...)
	for j := range s.width {
		system[j*s.width+j] += penalty
	}
	return solve(system, s.width, s.moments)
}

// solve overwrites the lower triangle of a positive definite system with its Cholesky factor.
func solve(system []float64, n int, sides [][]float64) (solutions [][]float64, err error) {
	root, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: n, Stride: n, Data: system})
	if !ok {
		return nil, errSingular
	}
	for _, side := range sides {
		x := slices.Clone(side)
		lapack64.Potrs(root, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: x})
		solutions = append(solutions, x)
	}
	return solutions, nil
}
