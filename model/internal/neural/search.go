package neural

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/search"
)

// Search trains the best of budget designs: the given one, and others drawn at
// random around it. It compares them by cross-validation over whole trials of
// these examples alone, so it is nested in any validation that calls it. With
// a budget below 2 it is Train.
func Search(ctx context.Context, examples Examples, start Design, budget int, seed uint64, progress func(share float64)) (*Network, error) {
	if budget < 2 {
		return Train(ctx, examples, start, seed, progress)
	}
	designs := candidates(start, budget, seed)
	trials, classes := examples.trials()
	fits, done := float64(budget*searchFolds+1), 0.0
	report := func(share float64) {
		if progress != nil {
			progress((done + share) / fits)
		}
	}
	best, err := search.Best(ctx, classes, examples.Classes, budget, func(candidate int, train, test []int) ([]int, error) {
		n, err := Train(ctx, examples.subset(search.Pick(trials, train)), designs[candidate], seed, report)
		if err != nil {
			return nil, err
		}
		done++
		return n.classify(examples, search.Pick(trials, test)), nil
	})
	if err != nil {
		return nil, err
	}
	done = fits - 1
	return Train(ctx, examples, designs[best], seed, report)
}

// searchFolds is how often search.Best fits each candidate. Only progress depends on it.
const searchFolds = 3

// candidates draws designs. A larger budget with the same seed extends the list.
func candidates(start Design, budget int, seed uint64) []Design {
	rng := rand.New(rand.NewPCG(seed, 1))
	// around is log-uniform, from value/factor to value×factor.
	around := func(value, factor float64) float64 { return value * math.Pow(factor, 2*rng.Float64()-1) }
	whole := func(value int) int { return max(1, int(math.Round(around(float64(value), 2)))) }
	designs := []Design{start}
	for len(designs) < budget {
		d := Design{
			Kind: start.Kind, Crop: start.Crop, Committee: start.Committee, Units: slices.Clone(start.Units), Dropout: 0.6 * rng.Float64(),
			LearningRate: around(start.LearningRate, 3), WeightDecay: around(start.WeightDecay, 10),
		}
		switch d.Kind {
		case FeedForward:
			d.Units = slices.Repeat(start.Units[:1], 1+rng.IntN(3))
		case Recurrent:
			d.Units, d.Kernel = slices.Repeat(start.Units[:1], 1+rng.IntN(2)), whole(start.Kernel)
		case Convolutional:
			d.Kernel = whole(start.Kernel)
		}
		for i, units := range d.Units {
			d.Units[i] = whole(units)
		}
		designs = append(designs, d)
	}
	return designs
}

// classify gives each trial the class with the highest score summed over its examples.
func (n *Network) classify(examples Examples, trials [][]int) []int {
	predicted, score := make([]int, len(trials)), n.Scorer()
	scores, sum := make([]float64, n.Classes), make([]float64, n.Classes)
	for i, trial := range trials {
		clear(sum)
		for _, example := range trial {
			score(scores, examples.X[example])
			floats.Add(sum, scores)
		}
		predicted[i] = floats.MaxIdx(sum)
	}
	return predicted
}
