package mixture

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// kMeans clusters rows roughly, from a k-means++ start: EM does the rest.
func kMeans(rows [][]float64, k int, random *rand.Rand) []int {
	const passes = 5
	centres, cluster := spreadCentres(rows, k, random), make([]int, len(rows))
	for range passes {
		sums, counts := grid(k, len(rows[0])), make([]float64, k)
		for i, row := range rows {
			cluster[i] = nearest(centres, row)
			floats.Add(sums[cluster[i]], row)
			counts[cluster[i]]++
		}
		for c, count := range counts {
			if count > 0 {
				floats.ScaleTo(centres[c], 1/count, sums[c])
			}
		}
	}
	return cluster
}

// spreadCentres draws each next centre in proportion to its squared distance from the others.
func spreadCentres(rows [][]float64, k int, random *rand.Rand) [][]float64 {
	centres := [][]float64{slices.Clone(rows[random.IntN(len(rows))])}
	distances, cumulative := slices.Repeat([]float64{math.Inf(1)}, len(rows)), make([]float64, len(rows))
	for len(centres) < k {
		for i, row := range rows {
			distances[i] = min(distances[i], squaredDistance(row, centres[len(centres)-1]))
		}
		floats.CumSum(cumulative, distances)
		drawn, _ := slices.BinarySearch(cumulative, random.Float64()*cumulative[len(rows)-1])
		centres = append(centres, slices.Clone(rows[drawn]))
	}
	return centres
}

func nearest(centres [][]float64, row []float64) int {
	best, least := 0, math.Inf(1)
	for c, centre := range centres {
		if distance := squaredDistance(row, centre); distance < least {
			best, least = c, distance
		}
	}
	return best
}

func squaredDistance(a, b []float64) float64 {
	sum := 0.0
	for i, value := range a {
		sum += (value - b[i]) * (value - b[i])
	}
	return sum
}
