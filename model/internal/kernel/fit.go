package kernel

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/search"
)

// The work grows with the square or cube of the trials, so larger classes are thinned evenly.
const mostPerClass = 600

// setting is one point of a grid.
type setting struct {
	kernel  kernel
	penalty float64 // the SVM's C, or KDA's ridge
}

// givenOr is the value that the user gave, or else those to search.
func givenOr[T int | float64](given T, usual ...T) []T {
	if given != 0 {
		return []T{given}
	}
	return usual
}

// solution gives class c the margin bias[c] + Σ votes[c][i]·kernel(trial i, x).
type solution struct {
	votes [][]float64
	bias  []float64
}

type solver func(gram *mat.Dense, y []int, classes int, penalty float64) (solution, error)

// method is one kind of machine, with the settings to choose among.
type method struct {
	grid                  []setting
	solve                 solver
	balanced, standardise bool
}

func (how method) fit(ctx context.Context, x [][]float64, y []int, classes int) (*Machine, error) {
	grid, solve := how.grid, how.solve
	if slices.Min(search.Counts(y, classes)) == 0 {
		return nil, errors.New("a class has no training trials; record some")
	}
	kept := thin(y, classes, how.balanced)
	x, y = search.Pick(x, kept), search.Pick(y, kept)
	m := new(Machine)
	z := m.standardise(x, how.standardise)
	var dots mat.SymDense
	dots.SymOuterK(1, z)

	var gram *mat.Dense
	use := func(k kernel) {
		if k != m.Kernel {
			m.Kernel, gram = k, k.matrix(&dots)
		}
	}
	heldOut := make([][][]float64, len(grid)) // margins by setting, trial and class
	best, err := search.Best(ctx, y, classes, len(grid), func(candidate int, train, test []int) (predicted []int, err error) {
		use(grid[candidate].kernel)
		solved, err := solve(block(gram, train, train), search.Pick(y, train), classes, grid[candidate].penalty)
		if err != nil {
			return nil, err
		}
		if heldOut[candidate] == nil {
			heldOut[candidate] = make([][]float64, len(y))
		}
		against := block(gram, test, train)
		for row, i := range test {
			heldOut[candidate][i] = solved.margins(against.RawRowView(row))
			predicted = append(predicted, floats.MaxIdx(heldOut[candidate][i]))
		}
		return predicted, nil
	})
	if err != nil {
		return nil, err
	}
	use(grid[best].kernel)
	solved, err := solve(gram, y, classes, grid[best].penalty)
	if err != nil {
		return nil, err
	}
	m.keep(z, solved)
	m.Sharpness = sharpness(heldOut[best], y, classes)
	return m, nil
}

// thin keeps evenly spread trials of each class, in the classes' own proportions unless they are to be balanced.
func thin(y []int, classes int, balanced bool) (kept []int) {
	total, seen := search.Counts(y, classes), make([]int, classes)
	for i, class := range y {
		most := mostPerClass
		if !balanced {
			most = max(classes*mostPerClass*total[class]/len(y), 1)
		}
		if seen[class]*most/total[class] != (seen[class]+1)*most/total[class] {
			kept = append(kept, i)
		}
		seen[class]++
	}
	return kept
}

func (m *Machine) standardise(x [][]float64, wanted bool) *mat.Dense {
	z := mat.NewDense(len(x), len(x[0]), slices.Concat(x...))
	if !wanted {
		m.Mean, m.Scale = make([]float64, len(x[0])), slices.Repeat([]float64{1}, len(x[0]))
		return z
	}
	column := make([]float64, len(x))
	for j := range x[0] {
		mean, spread := stat.PopMeanStdDev(mat.Col(column, j, z), nil)
		scale := 0.0
		if spread > 1e-12 {
			scale = 1 / spread
		}
		m.Mean, m.Scale = append(m.Mean, mean), append(m.Scale, scale)
	}
	for i := range x {
		floats.Sub(z.RawRowView(i), m.Mean)
		floats.Mul(z.RawRowView(i), m.Scale)
	}
	return z
}

func block(gram *mat.Dense, rows, columns []int) *mat.Dense {
	part := mat.NewDense(len(rows), len(columns), nil)
	for i, row := range rows {
		from, to := gram.RawRowView(row), part.RawRowView(i)
		for j, column := range columns {
			to[j] = from[column]
		}
	}
	return part
}

func (s solution) margins(kernels []float64) []float64 {
	margins := slices.Clone(s.bias)
	for class, votes := range s.votes {
		margins[class] += floats.Dot(votes, kernels)
	}
	return margins
}

// keep stores the trials that have a vote.
func (m *Machine) keep(z *mat.Dense, solved solution) {
	m.Bias = solved.bias
	for i := range solved.votes[0] {
		var v vector
		for _, votes := range solved.votes {
			v.Votes = append(v.Votes, votes[i])
		}
		if floats.Norm(v.Votes, 1) == 0 {
			continue
		}
		row := z.RawRowView(i)
		v.Weights = floats.MulTo(make([]float64, len(row)), row, m.Scale)
		v.Offset, v.Norm = floats.Dot(v.Weights, m.Mean), floats.Dot(row, row)
		m.Vectors = append(m.Vectors, v)
	}
}

// sharpness is Platt's scaling with a slope alone: the one that makes held-out margins likeliest.
// It is always positive, so it changes no decision.
func sharpness(margins [][]float64, y []int, classes int) float64 {
	if len(margins) == 0 {
		return 1
	}
	counts, scaled := search.Counts(y, classes), make([]float64, classes)
	best, lowest := 1.0, math.Inf(1)
	for slope := 0.1; slope < 10; slope *= 1.2 {
		var loss float64
		for i, row := range margins {
			floats.ScaleTo(scaled, slope, row)
			loss += (floats.LogSumExp(scaled) - scaled[y[i]]) / float64(counts[y[i]])
		}
		if loss < lowest {
			best, lowest = slope, loss
		}
	}
	return best
}
