package neural

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

// batch holds sequences of equal length, ordered by example, then time step,
// then feature. Read as a matrix it has one row per step of every example.
type batch struct {
	examples, steps, width int
	data                   []float64
}

// reset gives b a new shape, full of zeros, reusing its memory.
func (b *batch) reset(examples, steps, width int) {
	size := examples * steps * width
	*b = batch{examples, steps, width, slices.Grow(b.data[:0], size)[:size]}
	clear(b.data)
}

func (b *batch) resetLike(other batch) { b.reset(other.examples, other.steps, other.width) }

func (b *batch) rows() int { return b.examples * b.steps }

func (b *batch) row(i int) []float64 { return b.data[i*b.width : (i+1)*b.width] }

func (b *batch) at(example, step int) []float64 { return b.row(example*b.steps + step) }

func (b *batch) matrix() blas64.General { return matrix(b.rows(), b.width, b.data) }

// step is a view of one time step, with one row per example.
func (b *batch) step(t int) blas64.General {
	return blas64.General{Rows: b.examples, Cols: b.width, Stride: b.steps * b.width, Data: b.data[t*b.width:]}
}

func matrix(rows, cols int, data []float64) blas64.General {
	return blas64.General{Rows: rows, Cols: cols, Stride: cols, Data: data}
}

// Weight matrices have one row per output, so the three products below all run
// along the inputs, which are the long side in these networks.

// addOutputs adds x·wᵀ to y.
func addOutputs(y, x, w blas64.General) { addProduct(y, blas.NoTrans, x, blas.Trans, w) }

// addInputGradient adds dy·w to dx.
func addInputGradient(dx, dy, w blas64.General) { addProduct(dx, blas.NoTrans, dy, blas.NoTrans, w) }

// addWeightGradient adds dyᵀ·x to dw.
func addWeightGradient(dw, dy, x blas64.General) { addProduct(dw, blas.Trans, dy, blas.NoTrans, x) }

// stripe is the most rows that gonum multiplies without starting goroutines.
// On matrices this small they cost more than they save, and they allocate.
const stripe = 64

// addProduct adds the product of a and b, each transposed if asked, to c.
func addProduct(c blas64.General, ta blas.Transpose, a blas64.General, tb blas.Transpose, b blas64.General) {
	inner, aStep, bStep := a.Cols, a.Stride, 1
	if ta == blas.Trans {
		inner, aStep = a.Rows, 1
	}
	if tb == blas.Trans {
		bStep = b.Stride
	}
	for i := 0; i < c.Rows; i += stripe {
		for j := 0; j < c.Cols; j += 3 * stripe {
			blas64.Implementation().Dgemm(ta, tb, min(stripe, c.Rows-i), min(3*stripe, c.Cols-j), inner,
				1, a.Data[i*aStep:], a.Stride, b.Data[j*bStep:], b.Stride, 1, c.Data[i*c.Stride+j:], c.Stride)
		}
	}
}
