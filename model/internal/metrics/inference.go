package metrics

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// MeanInterval is the mean of two or more values, and its 95 % interval by Student's t.
func MeanInterval(values []float64) (mean, low, high float64) {
	n := float64(len(values))
	mean, spread := stat.MeanStdDev(values, nil)
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * spread / math.Sqrt(n)
	return mean, mean - half, mean + half
}

// Wilson is the 95 % score interval of a share observed in n trials.
func Wilson(share, n float64) (low, high float64) {
	const z = 1.959963984540054
	if n <= 0 {
		return 0, 1
	}
	centre := (share + z*z/(2*n)) / (1 + z*z/n)
	half := z * math.Sqrt(share*(1-share)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return max(centre-half, 0), min(centre+half, 1)
}

// Beyond this many pairs the signed-rank sum is normal enough.
const mostExactPairs = 200

// Wilcoxon is the two-sided p-value of the signed-rank test on paired values. Equal pairs are left
// out and tied differences share their rank. It is exact for up to 200 pairs, ties included.
func Wilcoxon(a, b []float64) float64 {
	ranks, positive := doubledRanks(a, b)
	if len(ranks) == 0 {
		return 1
	}
	total, squares := 0, 0.0
	for _, rank := range ranks {
		total += rank
		squares += float64(rank * rank)
	}
	smaller := min(positive, total-positive)
	if len(ranks) > mostExactPairs {
		return 2 * distuv.Normal{Mu: float64(total) / 2, Sigma: math.Sqrt(squares) / 2}.CDF(float64(smaller))
	}
	// atMost[s] is the chance that the ranks so far, each counted on a coin's toss, sum to s or less.
	atMost := slices.Repeat([]float64{1}, smaller+1)
	for _, rank := range ranks {
		for sum := smaller; sum >= 0; sum-- {
			if sum >= rank {
				atMost[sum] += atMost[sum-rank]
			}
			atMost[sum] /= 2
		}
	}
	return min(2*atMost[smaller], 1)
}

// doubledRanks ranks the differences by size; doubling keeps shared ranks whole.
func doubledRanks(a, b []float64) (ranks []int, positiveSum int) {
	const equal = 1e-12 // equal accuracies can differ by rounding
	var differences []float64
	for i := range a {
		if d := a[i] - b[i]; math.Abs(d) > equal {
			differences = append(differences, d)
		}
	}
	slices.SortFunc(differences, func(p, q float64) int { return cmp.Compare(math.Abs(p), math.Abs(q)) })
	for first := 0; first < len(differences); {
		end := first + 1
		for end < len(differences) && math.Abs(differences[end])-math.Abs(differences[first]) <= equal {
			end++
		}
		for _, d := range differences[first:end] {
			ranks = append(ranks, first+end+1)
			if d > 0 {
				positiveSum += first + end + 1
			}
		}
		first = end
	}
	return ranks, positiveSum
}

// Holm adjusts p-values for having been tested together.
func Holm(p []float64) []float64 {
	order := make([]int, len(p))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })
	adjusted, floor := make([]float64, len(p)), 0.0
	for place, i := range order {
		floor = max(floor, min(p[i]*float64(len(p)-place), 1))
		adjusted[i] = floor
	}
	return adjusted
}
