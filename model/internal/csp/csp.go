// Package csp finds common spatial patterns: mixtures of channels whose power tells classes apart.
package csp

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Component is one mixture.
type Component struct {
	// Filter weighs the channels.
	Filter []float64 `json:"filter"`
	// Pattern is how the mixture's source shows on the channels; unlike Filter, it can be read as a map.
	Pattern []float64 `json:"pattern"`
}

// LogPower is the log of the mixture's variance, given the channels' covariance row by row.
func (c Component) LogPower(covariance []float64) float64 {
	var power float64
	n := len(c.Filter)
	for i, weight := range c.Filter {
		power += weight * floats.Dot(covariance[i*n:(i+1)*n], c.Filter)
	}
	return math.Log(max(power, 1e-12))
}

// Fit takes each trial's covariance, row by row. It returns up to the given number of pairs, the
// most telling first: a mixture that is strongest in a class, then one that is weakest in it.
// With more than two classes it does so for each class against the rest. Shrinkage, from 0 to 1,
// draws the class covariances towards a sphere.
func Fit(covariances [][]float64, y []int, classes, pairs int, shrinkage float64) ([]Component, error) {
	means := classMeans(covariances, y, classes, shrinkage)
	n := means[0].SymmetricDim()
	total := mat.NewSymDense(n, nil)
	for _, mean := range means {
		total.AddSym(total, mean)
	}
	whiten, err := whitener(total)
	if err != nil {
		return nil, err
	}
	if classes == 2 {
		means = means[:1]
	}
	rank, _ := whiten.Dims()
	var components []Component
	for _, mean := range means {
		var white, vectors, filters, patterns mat.Dense
		white.Product(whiten, mean, whiten.T())
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(rank, white.RawMatrix().Data), true) {
			return nil, errNoSignal
		}
		eigen.VectorsTo(&vectors)
		filters.Mul(vectors.T(), whiten)
		patterns.Mul(&filters, total)
		for pair := range max(min(pairs, rank/2), 1) {
			for _, i := range []int{rank - 1 - pair, pair} {
				components = append(components, Component{filters.RawRowView(i), patterns.RawRowView(i)})
			}
		}
	}
	return components, nil
}

var errNoSignal = errors.New("the channels are flat, so they have no spatial patterns; check the recording and the choice of channels")

func classMeans(covariances [][]float64, y []int, classes int, shrinkage float64) (means []*mat.SymDense) {
	n := int(math.Sqrt(float64(len(covariances[0]))))
	for class := range classes {
		sum, count := make([]float64, n*n), 0.0
		for i, covariance := range covariances {
			if y[i] == class {
				floats.Add(sum, covariance)
				count++
			}
		}
		floats.Scale(1/max(count, 1), sum)
		mean := mat.NewSymDense(n, sum)
		sphere := shrinkage * mean.Trace() / float64(n)
		floats.Scale(1-shrinkage, sum)
		for i := range n {
			sum[i*n+i] += sphere
		}
		means = append(means, mean)
	}
	return means
}

// whitener leaves out directions without power, which an average reference or a flat channel makes.
func whitener(total *mat.SymDense) (*mat.Dense, error) {
	var eigen mat.EigenSym
	if !(total.Trace() > 0) || !eigen.Factorize(total, true) {
		return nil, errNoSignal
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	var rows []float64
	for i, value := range values {
		if value > 1e-10*values[len(values)-1] {
			row := mat.Col(nil, i, &vectors)
			floats.Scale(1/math.Sqrt(value), row)
			rows = append(rows, row...)
		}
	}
	if len(rows) == 0 {
		return nil, errNoSignal
	}
	return mat.NewDense(len(rows)/len(values), len(values), rows), nil
}

// Shrinkage is enough to steady a fit to many channels and few trials.
const Shrinkage = 0.02

// EqualPower returns the covariances scaled to a trace of 1, so that no loud trial decides a fit.
func EqualPower(covariances [][]float64) [][]float64 {
	scaled := make([][]float64, len(covariances))
	for i, covariance := range covariances {
		n := int(math.Sqrt(float64(len(covariance))))
		trace := mat.NewDense(n, n, covariance).Trace()
		scaled[i] = floats.ScaleTo(make([]float64, n*n), 1/max(trace, 1e-12), covariance)
	}
	return scaled
}
