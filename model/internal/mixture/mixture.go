// Package mixture fits Gaussian mixtures with full covariances by expectation-maximisation.
// It follows scikit-learn's GaussianMixture: a k-means start, the same floor and the same stop.
package mixture

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Mixture holds each component's weighted log density as a quadratic polynomial of the point,
// so that both steps of EM are long dot products.
type Mixture struct {
	Dimensions int `json:"dimensions"`
	// Components hold the coefficients of 1, each xᵢ, and each xᵢxⱼ with j ≤ i.
	Components [][]float64 `json:"components"`
}

func termCount(dimensions int) int { return (dimensions + 1) * (dimensions + 2) / 2 }

// expand writes the polynomial's terms at x.
func expand(dst, x []float64) []float64 {
	dst = append(append(dst[:0], 1), x...)
	for i, a := range x {
		for _, b := range x[:i+1] {
			dst = append(dst, a*b)
		}
	}
	return dst
}

// Check refuses a mixture whose parts don't fit together, as a damaged file may hold.
func (m Mixture) Check() error {
	wrong := func(component []float64) bool { return len(component) != termCount(m.Dimensions) }
	if m.Dimensions < 1 || m.Dimensions > MaxDimensions || len(m.Components) == 0 || slices.ContainsFunc(m.Components, wrong) {
		return errors.New("the mixture's components don't match its dimensions")
	}
	return nil
}

// MaxDimensions bounds a point's size, so that scoring one needs no allocation.
const MaxDimensions = 12

// Posterior writes the probability that each component made x, and returns x's log density.
func (m Mixture) Posterior(dst, x []float64) float64 {
	var space [(MaxDimensions + 1) * (MaxDimensions + 2) / 2]float64
	terms := expand(space[:], x)
	for k, component := range m.Components {
		dst[k] = 0
		for t, term := range terms { // floats.Dot would move the terms to the heap
			dst[k] += component[t] * term
		}
	}
	return normalise(dst)
}

// normalise turns log weights into shares, and returns the log of their sum.
func normalise(logs []float64) float64 {
	const negligible = -30
	top, sum := slices.Max(logs), 0.0
	for k, value := range logs {
		switch gap := value - top; {
		case gap == 0:
			logs[k] = 1
		case gap < negligible:
			logs[k] = 0
		default:
			logs[k] = math.Exp(gap)
		}
		sum += logs[k]
	}
	floats.Scale(1/sum, logs)
	return top + math.Log(sum)
}
