package onset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// paperFolds is the number of inner folds in both papers.
const paperFolds = 10

// daviesBouldin gives, for one feature, each phase's worst ratio of scatter to separation against
// another phase. Their mean is the Davies-Bouldin index. A phase without rows gets +Inf.
func daviesBouldin(rows []row, feature int, rms bool) [phases]float64 {
	var counts, centres, scatters, worst [phases]float64
	for i := range rows {
		counts[rows[i].phase]++
		centres[rows[i].phase] += rows[i].Values[feature]
	}
	for p := range phases {
		centres[p] /= counts[p]
	}
	for i := range rows {
		p := rows[i].phase
		distance := math.Abs(rows[i].Values[feature] - centres[p])
		if rms {
			distance *= distance
		}
		scatters[p] += distance / counts[p]
	}
	for p := range phases {
		if rms {
			scatters[p] = math.Sqrt(scatters[p])
		}
	}
	for p := range phases {
		for other := range phases {
			if other != p && counts[other] > 0 {
				worst[p] = max(worst[p], (scatters[p]+scatters[other])/math.Abs(centres[p]-centres[other]))
			}
		}
		if !(worst[p] > 0) {
			worst[p] = math.Inf(1)
		}
	}
	return worst
}

// rankFeatures orders the features of the allowed channels: by turns, the best one left for
// preparation and the best one left for execution. It returns count at most.
func rankFeatures(s Setup, rows []row, allowed func(channel int) bool, count int) []int {
	ratios := make([][phases]float64, s.frameSize())
	var left, ranked []int
	for feature := range ratios {
		if channel := feature / len(s.bands()); allowed(channel) && s.allows(s.Channels[channel]) {
			ratios[feature] = daviesBouldin(rows, feature, s.variant.rms)
			left = append(left, feature)
		}
	}
	turns := []phase{preparation, execution}
	if !slices.ContainsFunc(rows, func(r row) bool { return r.phase == execution }) {
		turns = turns[:1] // the game's rounds end at the press
	}
	for len(left) > 0 && len(ranked) < count {
		p := turns[len(ranked)%len(turns)]
		best := slices.MinFunc(left, func(a, b int) int { return cmp.Compare(ratios[a][p], ratios[b][p]) })
		ranked = append(ranked, best)
		left = slices.DeleteFunc(left, func(feature int) bool { return feature == best })
	}
	return ranked
}

// pick appends the chosen features to dst.
func pick(dst, values []float64, features []int) []float64 {
	for _, feature := range features {
		dst = append(dst, values[feature])
	}
	return dst
}

func (s Setup) hasFeatures(features []int) bool {
	return len(features) > 0 && slices.Min(features) >= 0 && slices.Max(features) < s.frameSize()
}

// nameFeatures lists narrow-band features, such as "C3 10–11 Hz".
func (s Setup) nameFeatures(features []int) string {
	bands := s.bands()
	var names []string
	for _, feature := range features {
		b := bands[feature%len(bands)]
		names = append(names, fmt.Sprintf("%s %g–%g Hz", s.Channels[feature/len(bands)], b[0], b[1]-1))
	}
	return strings.Join(names, ", ")
}

// nameSelection parts what rankFeatures chose by turns, as table 3 of the narrow-band paper does.
func (s Setup) nameSelection(ranked []int) string {
	var turns [2][]int
	for i, feature := range ranked {
		turns[i%2] = append(turns[i%2], feature)
	}
	return fmt.Sprintf("for preparation %s; for execution %s", s.nameFeatures(turns[0]), s.nameFeatures(turns[1]))
}

// balancedAccuracy is how well readings tell the baseline from the rest.
func balancedAccuracy(readings []heldOut) float64 {
	var right, total [2]float64
	for _, h := range readings {
		if h.reading.artefact {
			continue
		}
		truth := min(h.phase, 1)
		total[truth]++
		if min(h.reading.phase, 1) == truth {
			right[truth]++
		}
	}
	return (right[0]/max(total[0], 1) + right[1]/max(total[1], 1)) / 2
}
