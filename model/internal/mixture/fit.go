package mixture

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	varianceFloor = 1e-6
	tolerance     = 1e-3 // of the mean log density
	maxIterations = 100
)

// Points are observations prepared for any number of fits. They should be roughly centred and
// scaled, since covariances come from raw moments.
type Points struct {
	rows  [][]float64
	terms [][]float64 // [term][point]
}

// NewPoints prepares rows, of which there must be one or more.
func NewPoints(rows [][]float64) Points {
	p := Points{rows: rows, terms: grid(termCount(len(rows[0])), len(rows))}
	var terms []float64
	for i, row := range rows {
		terms = expand(terms, row)
		for t, term := range terms {
			p.terms[t][i] = term
		}
	}
	return p
}

func grid(rows, columns int) [][]float64 {
	cells, g := make([]float64, rows*columns), make([][]float64, rows)
	for i := range g {
		g[i] = cells[i*columns : (i+1)*columns]
	}
	return g
}

// Fit returns a mixture of so many components, and the posterior of each point.
func (p Points) Fit(components int, seed uint64) (Mixture, [][]float64, error) {
	if len(p.rows) < components || len(p.rows[0]) > MaxDimensions {
		return Mixture{}, nil, fmt.Errorf("cannot fit %d components to %d points of %d dimensions",
			components, len(p.rows), len(p.rows[0]))
	}
	return p.fitFrom(kMeans(p.rows, components, rand.New(rand.NewPCG(seed, 0))), components)
}

func (p Points) fitFrom(cluster []int, components int) (Mixture, [][]float64, error) {
	m := Mixture{Dimensions: len(p.rows[0]), Components: grid(components, len(p.terms))}
	// The same numbers twice: by component for the long sums, and by point.
	shares, posteriors := grid(components, len(p.rows)), grid(len(p.rows), components)
	for i, k := range cluster {
		shares[k][i] = 1
	}
	previous, converged := math.Inf(-1), false
	for iteration := 0; ; iteration++ {
		for k, component := range m.Components {
			if err := p.maximise(component, shares[k]); err != nil {
				return Mixture{}, nil, err
			}
		}
		likelihood := p.expect(shares, posteriors, m)
		if converged || iteration == maxIterations {
			return m, posteriors, nil
		}
		previous, converged = likelihood, math.Abs(likelihood-previous) < tolerance
	}
}

// expect shares each point out over the components, and returns the mean log density.
func (p Points) expect(shares, posteriors [][]float64, m Mixture) float64 {
	for k, component := range m.Components {
		clear(shares[k])
		for t, coefficient := range component {
			floats.AddScaled(shares[k], coefficient, p.terms[t])
		}
	}
	total := 0.0
	for i, logs := range posteriors {
		for k := range logs {
			logs[k] = shares[k][i]
		}
		total += normalise(logs)
		for k, share := range logs {
			shares[k][i] = share
		}
	}
	return total / float64(len(p.rows))
}

// maximise writes the polynomial of the Gaussian that best fits the points weighted by share.
func (p Points) maximise(component, share []float64) error {
	d := len(p.rows[0])
	mass := floats.Sum(share) + 1e-14
	mean, covariance := mat.NewVecDense(d, nil), mat.NewSymDense(d, nil)
	for i, t := 0, 1+d; i < d; i++ {
		mean.SetVec(i, floats.Dot(share, p.terms[1+i])/mass)
		for j := 0; j <= i; j, t = j+1, t+1 {
			covariance.SetSym(i, j, floats.Dot(share, p.terms[t])/mass-mean.AtVec(i)*mean.AtVec(j))
		}
		covariance.SetSym(i, i, covariance.At(i, i)+varianceFloor)
	}
	var root mat.Cholesky
	var precision mat.SymDense
	if !root.Factorize(covariance) || root.InverseTo(&precision) != nil {
		return errors.New("a component of the mixture collapsed")
	}
	linear := mat.NewVecDense(d, component[1:1+d])
	linear.MulVec(&precision, mean)
	component[0] = math.Log(mass/float64(len(share))) - (float64(d)*math.Log(2*math.Pi)+root.LogDet()+mat.Dot(linear, mean))/2
	for i, t := 0, 1+d; i < d; i++ {
		for j := 0; j <= i; j, t = j+1, t+1 {
			component[t] = -precision.At(i, j)
		}
		component[t-1] /= 2
	}
	return nil
}
