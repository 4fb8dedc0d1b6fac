package dsp

import "math"

// Products sets dst to a·bᵀ, where all are row-major and a and b have rows rows. It is meant for the
// small matrices of a decoder, and allocates nothing.
func Products(dst, a, b []float64, rows int) { products(dst, a, b, rows, false) }

// SymmetricProducts is Products, in half the time, for a result that is known to be symmetric.
func SymmetricProducts(dst, a, b []float64, rows int) {
	products(dst, a, b, rows, true)
	for i := range rows {
		for j := range i {
			dst[i*rows+j] = dst[j*rows+i]
		}
	}
}

// products works on tiles of 2 by 2; an odd last row is paired with itself.
func products(dst, a, b []float64, rows int, upper bool) {
	width := len(a) / rows
	for i := 0; i < rows; i += 2 {
		i1, first := min(i+1, rows-1), 0
		if upper {
			first = i
		}
		a0, a1 := a[i*width:][:width], a[i1*width:][:width]
		for j := first; j < rows; j += 2 {
			j1 := min(j+1, rows-1)
			dst[i*rows+j], dst[i*rows+j1], dst[i1*rows+j], dst[i1*rows+j1] = tile(a0, a1, b[j*width:], b[j1*width:])
		}
	}
}

//go:noinline
func tile(a0, a1, b0, b1 []float64) (s00, s01, s10, s11 float64) {
	a1, b0, b1 = a1[:len(a0)], b0[:len(a0)], b1[:len(a0)]
	for k, x0 := range a0 {
		x1, y0, y1 := a1[k], b0[k], b1[k]
		s00 += x0 * y0
		s01 += x0 * y1
		s10 += x1 * y0
		s11 += x1 * y1
	}
	return s00, s01, s10, s11
}

// Spectral applies functions to the eigenvalues of small symmetric matrices, without allocating.
// It is a workspace, for one goroutine at a time.
type Spectral struct {
	n                    int
	work, basis, vectors []float64
	values, off, scratch []float64
}

// NewSpectral returns a workspace for matrices of n by n.
func NewSpectral(n int) *Spectral {
	matrix := func() []float64 { return make([]float64, n*n) }
	vector := func() []float64 { return make([]float64, n) }
	return &Spectral{n: n, work: matrix(), basis: matrix(), vectors: matrix(), values: vector(), off: vector(), scratch: vector()}
}

// Apply sets dst to f(a), such as the logarithm or the inverse square root. dst may be a.
func (s *Spectral) Apply(dst, a []float64, f func(float64) float64) {
	n := s.n
	copy(s.work, a)
	s.tridiagonalise()
	s.diagonalise()
	for k, value := range s.values {
		value = f(value)
		for i, v := range s.basis[k*n:][:n] {
			s.vectors[i*n+k], s.work[i*n+k] = v, v*value
		}
	}
	SymmetricProducts(dst, s.work, s.vectors, n)
}

// tridiagonalise reduces work to values and off by Householder reflections, gathered in basis.
func (s *Spectral) tridiagonalise() {
	n := s.n
	for k := range n {
		s.values[k] = s.work[k*n+k]
		s.off[k] = s.reflect(k)
	}
	clear(s.basis)
	for k := n - 1; k >= 0; k-- {
		s.basis[k*n+k] = 1
		u := s.work[k*n+k+1 : (k+1)*n]
		for i := k + 1; i < n; i++ {
			row := s.basis[i*n+k+1:][:len(u)]
			along := dot(row, u)
			for j, v := range u {
				row[j] -= along * v
			}
		}
	}
}

// reflect clears row k beyond its first off-diagonal entry, and returns that. The row is left
// holding u, where the reflection is I - uuᵀ.
func (s *Spectral) reflect(k int) float64 {
	n := s.n
	u := s.work[k*n+k+1 : (k+1)*n]
	squares := dot(u, u)
	if squares < 1e-200 {
		clear(u)
		return 0
	}
	length := -math.Copysign(math.Sqrt(squares), u[0])
	scale := 1 / math.Sqrt(squares-u[0]*length)
	u[0] -= length
	for j := range u {
		u[j] *= scale
	}
	p := s.scratch[:len(u)]
	for i := range p {
		p[i] = dot(u, s.work[(k+1+i)*n+k+1:])
	}
	half := dot(p, u) / 2
	for i := range p {
		p[i] -= half * u[i]
	}
	for i, ui := range u {
		row, pi := s.work[(k+1+i)*n+k+1:][:len(u)], p[i]
		for j, uj := range u {
			row[j] -= ui*p[j] + pi*uj
		}
	}
	return length
}

// diagonalise runs implicit QL steps. The rows of basis become the eigenvectors.
func (s *Spectral) diagonalise() {
	const tolerance, mostSteps = 1e-9, 50
	d, e := s.values, s.off
	for low := range s.n {
		for range mostSteps {
			high := low
			for high < s.n-1 && math.Abs(e[high]) > tolerance*(math.Abs(d[high])+math.Abs(d[high+1]))+1e-100 {
				high++
			}
			if high == low {
				break
			}
			s.sweep(low, high)
		}
	}
}

// sweep chases a Wilkinson shift up the unreduced block from high to low.
func (s *Spectral) sweep(low, high int) {
	d, e, n := s.values, s.off, s.n
	g := (d[low+1] - d[low]) / (2 * e[low])
	g = d[high] - d[low] + e[low]/(g+math.Copysign(math.Sqrt(g*g+1), g))
	sin, cos, shift := 1.0, 1.0, 0.0
	for i := high - 1; i >= low; i-- {
		f, b := sin*e[i], cos*e[i]
		r := math.Sqrt(f*f + g*g)
		e[i+1] = r
		if r == 0 {
			d[i+1] -= shift
			e[high] = 0
			return
		}
		sin, cos = f/r, g/r
		g = d[i+1] - shift
		r = (d[i]-g)*sin + 2*cos*b
		shift = sin * r
		d[i+1], g = g+shift, cos*r-b
		upper, lower := s.basis[i*n:][:n], s.basis[(i+1)*n:][:n]
		for k, x := range upper {
			y := lower[k]
			upper[k], lower[k] = cos*x-sin*y, sin*x+cos*y
		}
	}
	d[low] -= shift
	e[low], e[high] = g, 0
}

func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}
