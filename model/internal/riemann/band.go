package riemann

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

const (
	meanSteps     = 480   // the running mean's time constant: 60 s
	meanShrinkage = 0.003 // towards equal, unrelated channels
	loudestStep   = 2     // a step's power counts for at most this many times the mean's
)

// space is the part of channel space that carries EEG: without dead electrodes and, for channels
// that share a reference, without their average. It also holds the bands' common workspace.
type space struct {
	design
	n           int
	referential bool
	dead        []bool
	projector   []float64
	dimensions  float64

	spectral      *dsp.Spectral
	matrix, other []float64
}

func newSpace(m Montage) *space {
	n := len(m.Channels)
	s := &space{
		design: m.design, n: n, referential: m.referential(), dead: make([]bool, n), spectral: dsp.NewSpectral(n),
		projector: make([]float64, n*n), matrix: make([]float64, n*n), other: make([]float64, n*n),
	}
	s.project()
	return s
}

// exclude takes over which of the signal's channels are dead, and reports a change.
func (s *space) exclude(channels []int, dead []bool) (changed bool) {
	for i, c := range channels {
		changed = changed || s.dead[i] != dead[c]
		s.dead[i] = dead[c]
	}
	if changed {
		s.project()
	}
	return changed
}

func (s *space) project() {
	live, common := 0.0, 0.0
	for _, dead := range s.dead {
		if !dead {
			live++
		}
	}
	s.dimensions = max(live, 1)
	if s.referential && live > 1 {
		s.dimensions, common = live-1, 1/live
	}
	clear(s.projector)
	for i := range s.n {
		for j := range s.n {
			if !s.dead[i] && !s.dead[j] {
				s.projector[i*s.n+j] = -common
			}
		}
		if !s.dead[i] {
			s.projector[i*s.n+i]++
		}
	}
}

// congruence sets matrix to by·matrix·byᵀ.
func (s *space) congruence(by []float64) {
	dsp.Products(s.other, by, s.matrix, s.n)
	dsp.SymmetricProducts(s.matrix, s.other, by, s.n)
}

// band follows the covariance of one frequency band.
type band struct {
	filter            *dsp.Filter
	window            [][]float64 // a ring of the steps' covariances
	mean              []float64
	whitener, inverse []float64 // of the mean, within the space
}

func newBand(filter *dsp.Filter, n, steps int) *band {
	b := &band{filter: filter, mean: make([]float64, n*n), whitener: make([]float64, n*n), inverse: make([]float64, n*n)}
	for range steps {
		b.window = append(b.window, make([]float64, n*n))
	}
	return b
}

// add takes the clean step that follows so many others, channel by channel.
func (b *band) add(planar []float64, before int, s *space) {
	covariance := b.window[before%len(b.window)]
	dsp.SymmetricProducts(covariance, planar, planar, s.n)
	scale := float64(s.n) / float64(len(planar))
	if before >= 16 {
		scale /= max(1, scale*floats.Dot(covariance, b.inverse)/s.dimensions/loudestStep)
	}
	// The mean is a plain average at first, and then forgets exponentially.
	share := 1 / float64(min(before+1, meanSteps))
	for i, v := range covariance {
		covariance[i] = v * scale
		b.mean[i] += share * (v*scale - b.mean[i])
	}
}

// centre brings the whitener up to date with the mean.
func (b *band) centre(s *space) {
	copy(s.matrix, b.mean)
	s.congruence(s.projector)
	power := 1e-60
	for i := range s.n {
		power += s.matrix[i*s.n+i] / s.dimensions
	}
	for i := range s.n {
		s.matrix[i*s.n+i] += meanShrinkage * power
	}
	s.spectral.Apply(s.matrix, s.matrix, func(v float64) float64 { return 1 / math.Sqrt(max(v, 1e-9*power)) })
	dsp.SymmetricProducts(b.whitener, s.matrix, s.projector, s.n)
	dsp.SymmetricProducts(b.inverse, b.whitener, b.whitener, s.n)
}

// tangent returns the whitened window in the tangent space. It is zero outside the space, and only its upper triangle counts.
// It is valid until the space is used again.
func (b *band) tangent(fade []float64, steps int, s *space) []float64 {
	clear(s.matrix)
	if steps == 0 {
		return s.matrix
	}
	fade = fade[:min(len(fade), steps)]
	share := (1 - s.windowShrinkage) / floats.Sum(fade)
	for age, weight := range fade {
		floats.AddScaled(s.matrix, weight*share, b.window[(steps-1-age)%len(b.window)])
	}
	s.congruence(b.whitener)
	floats.AddScaled(s.matrix, s.windowShrinkage-1, s.projector)
	for i := range s.n {
		s.matrix[i*s.n+i]++
	}
	if s.logarithm {
		s.spectral.Apply(s.matrix, s.matrix, func(v float64) float64 { return math.Log(max(v, s.windowShrinkage)) })
	} else {
		s.cayley()
	}
	return s.matrix
}

// cayley sets the matrix X to I - X⁻¹, rescaled to undo the shrinkage. Near the mean that equals the logarithm, but
// it levels off for loud windows, so that a burst counts for less than a silence. It needs no eigenvectors either.
func (s *space) cayley() {
	sweep(s.matrix, s.other[:s.n])
	for i := range s.n {
		s.matrix[i*s.n+i]++
	}
	floats.Scale(1/(1-s.windowShrinkage), s.matrix)
}

// sweep turns the upper triangle of a positive definite matrix into that of minus its inverse, by
// Goodnight's (1979) sweep operator. Column is a workspace as long as a row.
func sweep(matrix, column []float64) {
	n := len(column)
	for k := range n {
		for i := range n {
			column[i] = matrix[min(i, k)*n+max(i, k)]
		}
		inverse := 1 / column[k]
		for i, v := range column {
			row := matrix[i*n+i : (i+1)*n]
			factor := v * inverse
			for j, w := range column[i:][:len(row)] {
				row[j] -= factor * w
			}
		}
		for i, v := range column {
			matrix[min(i, k)*n+max(i, k)] = v * inverse
		}
		matrix[k*n+k] = -inverse
	}
}
