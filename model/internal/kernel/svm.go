package kernel

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// SVMOptions are named as in scikit-learn. A number that is 0 is searched for.
type SVMOptions struct {
	Shape       Shape
	C, Gamma    float64
	Degree      int  // giving one makes the kernel polynomial
	Coef0       bool // a polynomial's coef0 is 1 rather than 0
	Balanced    bool // each class weighs the same, however few trials it has
	Standardise bool
}

// DefaultSVM searches for all its numbers.
func DefaultSVM(shape Shape) SVMOptions {
	return SVMOptions{Shape: shape, Coef0: true, Balanced: true, Standardise: true}
}

// FitSVM fits a soft-margin support vector machine; with more than two classes, one against the rest.
func FitSVM(ctx context.Context, x [][]float64, y []int, classes int, o SVMOptions) (*Machine, error) {
	how := method{grid: o.grid(float64(len(x[0]))), solve: o.solve, balanced: o.Balanced, standardise: o.Standardise}
	return how.fit(ctx, x, y, classes)
}

// grid starts with the usual defaults, since the first setting wins a tie.
func (o SVMOptions) grid(features float64) (grid []setting) {
	var kernels []kernel
	unit := 1.0
	switch {
	case o.Shape == Linear:
		kernels, unit = []kernel{{Shape: Linear}}, 1/features
	case o.Shape == Polynomial || o.Degree > 0:
		for _, degree := range givenOr(o.Degree, 3, 2) {
			kernels = append(kernels, kernel{Shape: Polynomial, Gamma: cmp.Or(o.Gamma, 1/features), Degree: degree, Homogeneous: !o.Coef0})
		}
	default:
		for _, gamma := range givenOr(o.Gamma, 1/features, 0.2/features) {
			kernels = append(kernels, kernel{Shape: RBF, Gamma: gamma})
		}
	}
	for _, k := range kernels {
		for _, c := range givenOr(o.C, unit, 10*unit, 0.1*unit) {
			grid = append(grid, setting{k, c})
		}
	}
	return grid
}

func (o SVMOptions) solve(gram *mat.Dense, y []int, classes int, c float64) (s solution, err error) {
	for class := range classes {
		if classes == 2 && class == 1 {
			s.votes = append(s.votes, floats.ScaleTo(make([]float64, len(y)), -1, s.votes[0]))
			s.bias = append(s.bias, -s.bias[0])
			break
		}
		votes, bias := newDual(gram, y, class, c, o.Balanced).solve()
		s.votes, s.bias = append(s.votes, votes), append(s.bias, bias)
	}
	return s, nil
}

// dual is the SVM's dual problem in terms of votes, each a multiplier times its trial's label ±1.
// The votes sum to zero and stay between their bounds.
type dual struct {
	gram             *mat.Dense
	diagonal         []float64
	votes, low, high []float64
	residual         []float64 // the label less the margin without bias
}

func newDual(gram *mat.Dense, y []int, class int, c float64, balanced bool) *dual {
	n := len(y)
	d := &dual{gram: gram}
	for _, field := range []*[]float64{&d.diagonal, &d.votes, &d.low, &d.high, &d.residual} {
		*field = make([]float64, n)
	}
	positives := 0
	for _, own := range y {
		if own == class {
			positives++
		}
	}
	positiveC, negativeC := c, c
	if balanced {
		positiveC, negativeC = c*float64(n)/float64(2*positives), c*float64(n)/float64(2*(n-positives))
	}
	for i, own := range y {
		d.diagonal[i] = gram.At(i, i)
		if own == class {
			d.residual[i], d.high[i] = 1, positiveC
		} else {
			d.residual[i], d.low[i] = -1, -negativeC
		}
	}
	return d
}

// solve is sequential minimal optimisation: it keeps moving weight between the best pair of trials.
func (d *dual) solve() (votes []float64, bias float64) {
	const tolerance = 1e-3
	for range 200 * len(d.votes) {
		up, down, lowest := d.pair()
		bias = (d.residual[up] + lowest) / 2
		if d.residual[up]-lowest < tolerance {
			break
		}
		step := (d.residual[up] - d.residual[down]) / d.curvature(up, down, d.gram.At(up, down))
		step = min(step, d.high[up]-d.votes[up], d.votes[down]-d.low[down])
		d.move(up, step)
		d.move(down, -step)
	}
	return d.votes, bias
}

func (d *dual) move(i int, step float64) {
	d.votes[i] += step
	// Rounding must not leave a vote a hair from its bound, where it would count as free.
	if hair := 1e-12 * (d.high[i] - d.low[i]); d.votes[i] > d.high[i]-hair {
		d.votes[i] = d.high[i]
	} else if d.votes[i] < d.low[i]+hair {
		d.votes[i] = d.low[i]
	}
	floats.AddScaled(d.residual, -step, d.gram.RawRowView(i))
}

func (d *dual) curvature(i, j int, between float64) float64 {
	return max(d.diagonal[i]+d.diagonal[j]-2*between, 1e-12)
}

// pair picks the vote that most wants to rise, and the partner whose fall gains most. It also
// returns the lowest residual among the votes that may fall.
func (d *dual) pair() (up, down int, lowest float64) {
	highest, lowest, gain := math.Inf(-1), math.Inf(1), 0.0
	for i, residual := range d.residual {
		if residual > highest && d.votes[i] < d.high[i] {
			up, highest = i, residual
		}
	}
	row := d.gram.RawRowView(up)
	for j, residual := range d.residual {
		if d.votes[j] <= d.low[j] {
			continue
		}
		if residual < lowest {
			lowest = residual
		}
		if gap := highest - residual; gap > 0 {
			if g := gap * gap / d.curvature(up, j, row[j]); g > gain {
				down, gain = j, g
			}
		}
	}
	return up, down, lowest
}
