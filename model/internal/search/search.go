// Package search chooses among a classifier's settings using its training trials alone. Called
// from inside a fit, it is nested in whatever validation surrounds that fit.
package search

import (
	"context"
	"slices"

	"headstart/model/internal/metrics"
)

const innerFolds = 3

// Folds gives each trial one of k folds. Each class is cut into k stretches in the trials' order,
// so every fold holds every class, and neighbours in time mostly stay together.
func Folds(y []int, classes, k int) []int {
	total, seen := Counts(y, classes), make([]int, classes)
	folds := make([]int, len(y))
	for i, class := range y {
		folds[i] = seen[class] * k / total[class]
		seen[class]++
	}
	return folds
}

// Counts counts the trials of each class.
func Counts(y []int, classes int) []int {
	counts := make([]int, classes)
	for _, class := range y {
		counts[class]++
	}
	return counts
}

// Pick returns the items at the given indices.
func Pick[T any](items []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = items[index]
	}
	return picked
}

// Trial fits a candidate to the train indices, and predicts a class for each of the test indices.
type Trial func(candidate int, train, test []int) (predicted []int, err error)

// Best returns the candidate with the highest cross-validated balanced accuracy. The first wins a
// tie, and also wins untried when a class has too few trials to split.
func Best(ctx context.Context, y []int, classes, candidates int, try Trial) (best int, err error) {
	if slices.Min(Counts(y, classes)) < innerFolds {
		return 0, nil
	}
	var train, test [innerFolds][]int
	for i, own := range Folds(y, classes, innerFolds) {
		for fold := range innerFolds {
			if fold == own {
				test[fold] = append(test[fold], i)
			} else {
				train[fold] = append(train[fold], i)
			}
		}
	}
	highest := -1.0
	for candidate := range candidates {
		var truth, predicted []int
		for fold := range innerFolds {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			answers, err := try(candidate, train[fold], test[fold])
			if err != nil {
				return 0, err
			}
			truth, predicted = append(truth, Pick(y, test[fold])...), append(predicted, answers...)
		}
		if score := metrics.Tally(truth, predicted, classes).BalancedAccuracy(); score > highest {
			best, highest = candidate, score
		}
	}
	return best, nil
}
