// Package parzen estimates each feature's density within each class with Gaussian windows. That
// gives filter-bank CSP both its naive Bayes classifier and its mutual information.
package parzen

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A density's cost grows with its points, so a larger class is summed up by this many quantiles.
const mostPoints = 200

type density struct {
	Points []float64 `json:"points"`
	Width  float64   `json:"width"`
}

// newDensity uses Silverman's width, (4/3n)^(1/5) standard deviations.
func newDensity(values []float64) density {
	d := density{values, max(math.Pow(4/(3*float64(len(values))), 0.2)*stat.StdDev(values, nil), 1e-9)}
	if len(values) > mostPoints {
		slices.Sort(values)
		d.Points = make([]float64, mostPoints)
		for i := range d.Points {
			d.Points[i] = values[(2*i+1)*len(values)/(2*mostPoints)]
		}
	}
	return d
}

// log works relative to the nearest point, so that it stays finite far from all of them.
func (d density) log(x float64) float64 {
	nearest := math.Inf(1)
	for _, point := range d.Points {
		nearest = min(nearest, (x-point)*(x-point))
	}
	sum, fall := 0.0, -0.5/(d.Width*d.Width)
	for _, point := range d.Points {
		sum += math.Exp(fall * ((x-point)*(x-point) - nearest))
	}
	return fall*nearest + math.Log(sum/(float64(len(d.Points))*d.Width*math.Sqrt(2*math.Pi)))
}

// Model is a naive Bayes classifier that takes the classes to be equally likely.
type Model struct {
	Densities [][]density `json:"densities"` // by class and feature
}

// Fit takes one row of x for each trial, and its class in y.
func Fit(x [][]float64, y []int, classes int) (*Model, error) {
	m := &Model{make([][]density, classes)}
	for class := range classes {
		for j := range x[0] {
			var values []float64
			for i, row := range x {
				if y[i] == class {
					values = append(values, row[j])
				}
			}
			if len(values) < 2 {
				return nil, errors.New("a Parzen window needs at least two trials of each class; record more")
			}
			m.Densities[class] = append(m.Densities[class], newDensity(values))
		}
	}
	return m, nil
}

// Scores writes the log of each class's probability to dst.
func (m *Model) Scores(dst, x []float64) {
	dst = dst[:len(m.Densities)]
	for class, densities := range m.Densities {
		dst[class] = 0
		for j, d := range densities {
			dst[class] += d.log(x[j])
		}
	}
	floats.AddConst(-floats.LogSumExp(dst), dst)
}

// Fits reports whether a model read from a file has the given shape.
func (m *Model) Fits(features, classes int) bool {
	empty := func(d density) bool { return len(d.Points) == 0 || d.Width <= 0 }
	return len(m.Densities) == classes && !slices.ContainsFunc(m.Densities, func(row []density) bool {
		return len(row) != features || slices.ContainsFunc(row, empty)
	})
}

// Information is each feature's mutual information with the class, in bits, were the classes
// equally likely: how much the class's entropy falls, on average, once the feature is known.
func Information(x [][]float64, y []int, classes int) ([]float64, error) {
	m, err := Fit(x, y, classes)
	if err != nil {
		return nil, err
	}
	bits, logs := make([]float64, len(x[0])), make([]float64, classes)
	for j := range bits {
		var left float64
		for _, own := range m.Densities {
			for _, point := range own[j].Points {
				for class, densities := range m.Densities {
					logs[class] = densities[j].log(point)
				}
				left += entropy(logs) / float64(classes*len(own[j].Points))
			}
		}
		bits[j] = (math.Log(float64(classes)) - left) / math.Ln2
	}
	return bits, nil
}

func entropy(logs []float64) (nats float64) {
	total := floats.LogSumExp(logs)
	for _, log := range logs {
		nats -= math.Exp(log-total) * (log - total)
	}
	return nats
}
