// Package stats holds the statistics that several parts of the program need and gonum lacks.
package stats

import "slices"

// Median is the middle value, or the mean of the two middle ones, as in NumPy. It is 0 of no values.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// Quantile is the value below which a share of the values lie, by NumPy's method "lower". It is 0 of no values.
func Quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[int(share*float64(len(values)-1))]
}
