package riemann

import (
	"math"
	"slices"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

// Symmetry says how a task's pattern changes when the head is mirrored.
type Symmetry float64

// The symmetries.
const (
	Unknown  Symmetry = 0
	Same     Symmetry = 1  // moving against resting
	Opposite Symmetry = -1 // left against right
)

// Prior states what is expected of a person's weights: that they are smooth over the scalp, largest
// over the hand areas and, for left against right, mostly opposite on the two sides. A ridge
// regression on shaped epochs, its weights shaped once more, holds these beliefs.
// It is a workspace, for one goroutine at a time.
type Prior struct {
	n             int
	smoother      []float64
	mirror        []int // nil unless the sides are opposite
	matrix, other []float64
}

const (
	smoothingWidth = 0.3
	smoothedShare  = 0.6
	remoteWeight   = 0.8 // of an electrode far from the hand areas
	mirroredShare  = 0.25
)

// NewPrior returns the prior for a montage.
func NewPrior(m Montage, symmetry Symmetry) *Prior {
	n := len(m.places)
	p := &Prior{n: n, smoother: make([]float64, n*n), matrix: make([]float64, n*n), other: make([]float64, n*n)}
	weights, total := make([]float64, n), 0.0
	for i, a := range m.places {
		near := max(nearness(a, handArea(-1), 0.4), nearness(a, handArea(1), 0.4))
		weights[i] = math.Sqrt(remoteWeight + (1-remoteWeight)*near)
		for j, b := range m.places {
			if p.smoother[i*n+j] = nearness(a, b, smoothingWidth); i == j {
				p.smoother[i*n+j] = 1
			}
			total += p.smoother[i*n+j]
		}
	}
	for i := range n {
		for j := range n {
			p.smoother[i*n+j] *= weights[i] * weights[j] * smoothedShare * float64(n) / total
		}
		p.smoother[i*n+i] += weights[i] * weights[i] * (1 - smoothedShare)
	}
	if symmetry == Opposite {
		for i, a := range m.places {
			twin := slices.IndexFunc(m.places, func(b Place) bool { return nearness(Place{-a[0], a[1], a[2]}, b, 0.01) > 0.5 })
			if twin < 0 {
				twin = i
			}
			p.mirror = append(p.mirror, twin)
		}
	}
	return p
}

// Shape appends an epoch, or a vector of weights, with the prior applied.
func (p *Prior) Shape(dst, epoch []float64) []float64 {
	n := p.n
	for packed := range slices.Chunk(epoch, triangle(n)) {
		unpack(p.matrix, packed, n)
		dsp.Products(p.other, p.smoother, p.matrix, n)
		dsp.SymmetricProducts(p.matrix, p.other, p.smoother, n)
		if p.mirror != nil {
			copy(p.other, p.matrix)
			for i, mi := range p.mirror {
				for j, mj := range p.mirror {
					p.matrix[i*n+j] = (1-mirroredShare)*p.other[i*n+j] - mirroredShare*p.other[mi*n+mj]
				}
			}
		}
		dst = pack(dst, p.matrix, n)
	}
	return dst
}

// The atlas is a grid of sites over the top of the head, its steps in radians.
const (
	atlasColumns, columnStep = 5, 0.48
	atlasRows, rowStep       = 4, 0.52
	atlasSites               = atlasColumns * atlasRows
	siteWidth                = 0.42
)

// pair is an entry of a matrix over the atlas, and that entry's mirror image.
type pair struct{ at, mirrored int }

// atlasPairs lists each entry of the upper triangle, or else its mirror image.
var atlasPairs = func() (pairs []pair) {
	mirror := func(site int) int { return site + atlasColumns - 1 - 2*(site%atlasColumns) }
	for i := range atlasSites {
		for j := i; j < atlasSites; j++ {
			p := pair{i*atlasSites + j, min(mirror(i), mirror(j))*atlasSites + max(mirror(i), mirror(j))}
			if p.at <= p.mirrored {
				pairs = append(pairs, p)
			}
		}
	}
	return pairs
}()

// AtlasLen is the length of a vector on the atlas.
func AtlasLen(in pipeline.Input) int { return designOf(in).bands() * len(atlasPairs) }

// Atlas carries epochs from any cap to the same fixed sites, where people can be pooled, and weights
// back from there. Each entry is merged with its mirror image, which halves what must be learned.
// It is a workspace, for one goroutine at a time.
type Atlas struct {
	n        int
	symmetry Symmetry
	reach    []float64 // of each site to each electrode; the sites are nearly orthonormal

	electrodes, half, sites []float64
}

// NewAtlas returns the atlas for a montage.
func NewAtlas(m Montage, symmetry Symmetry) *Atlas {
	n := len(m.places)
	a := &Atlas{
		n: n, symmetry: symmetry, reach: make([]float64, atlasSites*n),
		electrodes: make([]float64, n*n), half: make([]float64, atlasSites*n), sites: make([]float64, atlasSites*atlasSites),
	}
	bumps := make([]float64, atlasSites*n)
	for site := range atlasSites {
		sinX, cosX := math.Sincos((float64(site%atlasColumns) - (atlasColumns-1)/2.0) * columnStep)
		sinY, cosY := math.Sincos((float64(site/atlasColumns) - (atlasRows-1)/2.0) * rowStep)
		for c, place := range m.places {
			bumps[site*n+c] = nearness(Place{sinX, cosX * sinY, cosX * cosY}, place, siteWidth)
		}
	}
	dsp.SymmetricProducts(a.sites, bumps, bumps, atlasSites)
	dsp.NewSpectral(atlasSites).Apply(a.sites, a.sites, func(v float64) float64 { return 1 / math.Sqrt(v+0.03) })
	multiply(a.reach, a.sites, bumps, atlasSites)
	return a
}

// Carry appends an epoch as seen on the atlas.
func (a *Atlas) Carry(dst, epoch []float64) []float64 {
	for packed := range slices.Chunk(epoch, triangle(a.n)) {
		unpack(a.electrodes, packed, a.n)
		multiply(a.half, a.reach, a.electrodes, atlasSites)
		dsp.SymmetricProducts(a.sites, a.half, a.reach, atlasSites)
		for _, p := range atlasPairs {
			dst = append(dst, a.sites[p.at]+float64(a.symmetry)*a.sites[p.mirrored])
		}
	}
	return dst
}

// Weights gives the weights on epochs that score as these do on carried epochs.
func (a *Atlas) Weights(onAtlas []float64) (weights []float64) {
	for band := range slices.Chunk(onAtlas, len(atlasPairs)) {
		clear(a.sites)
		for k, p := range atlasPairs {
			a.sites[p.at] += band[k]
			a.sites[p.mirrored] += float64(a.symmetry) * band[k]
		}
		multiply(a.half, a.sites, a.reach, atlasSites)
		clear(a.electrodes)
		for site := range atlasSites {
			for i, x := range a.reach[site*a.n:][:a.n] {
				for j, y := range a.half[site*a.n:][:a.n] {
					a.electrodes[i*a.n+j] += x * y / 2
					a.electrodes[j*a.n+i] += x * y / 2
				}
			}
		}
		weights = pack(weights, a.electrodes, a.n)
	}
	return weights
}

// multiply sets dst to a·b, where a has so many rows.
func multiply(dst, a, b []float64, rows int) {
	inner, columns := len(a)/rows, len(dst)/rows
	clear(dst)
	for i := range rows {
		row := dst[i*columns:][:columns]
		for k, x := range a[i*inner:][:inner] {
			for j, y := range b[k*columns:][:columns] {
				row[j] += x * y
			}
		}
	}
}
