package kernel

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"headstart/model/internal/search"
)

// FitKDA fits kernel discriminant analysis with an RBF kernel. A gamma or ridge of 0 is searched for.
func FitKDA(ctx context.Context, x [][]float64, y []int, classes int, gamma, ridge float64) (*Machine, error) {
	how, features := method{solve: solveKDA, balanced: true, standardise: true}, float64(len(x[0]))
	for _, gamma := range givenOr(gamma, 0.5/features, 0.1/features) {
		for _, ridge := range givenOr(ridge, 1, 0.1) {
			how.grid = append(how.grid, setting{kernel{Shape: RBF, Gamma: gamma}, ridge})
		}
	}
	return how.fit(ctx, x, y, classes)
}

// solveKDA finds Fisher's discriminant in the kernel's feature space by its least-squares form:
// ridge regression of class indicators, with an intercept and with the classes weighted equally.
// For two classes the threshold then lies halfway between the projected class means.
func solveKDA(gram *mat.Dense, y []int, classes int, ridge float64) (s solution, err error) {
	n, counts := len(y), search.Counts(y, classes)
	system := mat.NewSymDense(n, mat.DenseCopyOf(gram).RawMatrix().Data)
	targets := mat.NewDense(n, classes+1, nil) // the last column solves for the intercept
	for i, class := range y {
		system.SetSym(i, i, system.At(i, i)+ridge*float64(classes*counts[class])/float64(n))
		floats.AddConst(-1, targets.RawRowView(i))
		targets.Set(i, class, 1)
		targets.Set(i, classes, 1)
	}
	var root mat.Cholesky
	var solved mat.Dense
	if !root.Factorize(system) || root.SolveTo(&solved, targets) != nil {
		return s, errors.New("the features are not all finite, so no kernel discriminant fits them; check the channels")
	}
	ones := mat.Col(nil, classes, &solved)
	for class := range classes {
		votes := mat.Col(nil, class, &solved)
		bias := floats.Sum(votes) / floats.Sum(ones)
		floats.AddScaled(votes, -bias, ones)
		s.votes, s.bias = append(s.votes, votes), append(s.bias, bias)
	}
	return s, nil
}
