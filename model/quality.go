package model

import (
	"math"

	"headstart/model/internal/metrics"
)

// Verdict says whether a decoder is worth playing with.
type Verdict string

// The verdicts.
const (
	Good     Verdict = "good"
	Weak     Verdict = "weak"     // better than chance, but it will often be wrong
	Unusable Verdict = "unusable" // not shown to be better than chance
)

// Quality describes a decoder's answers on trials that it did not learn from.
type Quality struct {
	Verdict  Verdict `json:"verdict"`
	Accuracy float64 `json:"accuracy"` // balanced: the mean of the classes' hit rates, from 0 to 1
	Low      float64 `json:"low"`      // Low to High is the accuracy's 95 % interval
	High     float64 `json:"high"`
	Chance   float64 `json:"chance"`
	Trials   int     `json:"trials"`
	// Dropped counts trials that were not learned from: those spoiled by gaps, and outliers in
	// power. The outliers are still scored.
	Dropped   int     `json:"dropped"`
	Confusion [][]int `json:"confusion"` // by true class, then answer
}

const (
	// convincing is how many standard errors above chance a pass takes. It is more than the interval's
	// 1.96, because cross-validated answers are not independent and scatter more than coin tosses.
	convincing    = 2.25
	fewestForGood = 16
)

// Judge scores a confusion matrix whose rows are the true classes.
func Judge(confusion [][]int) Quality {
	q := Quality{Verdict: Unusable, High: 1, Confusion: confusion}
	var classes, hitRates, inverseCounts float64
	for class, row := range confusion {
		count := 0
		for _, n := range row {
			count += n
		}
		if count > 0 {
			q.Trials += count
			classes++
			hitRates += float64(row[class]) / float64(count)
			inverseCounts += 1 / float64(count)
		}
	}
	q.Chance = 1 / float64(max(len(confusion), 1))
	if classes == 0 {
		return q
	}
	q.Accuracy = hitRates / classes
	// Unequal classes make a balanced accuracy as uncertain as that of fewer, equal ones.
	n := classes * classes / inverseCounts
	q.Low, q.High = metrics.Wilson(q.Accuracy, n)
	lead := (q.Accuracy - q.Chance) / math.Sqrt(q.Chance*(1-q.Chance)/n)
	switch {
	case int(classes) < len(confusion) || !(lead >= convincing):
	case q.Accuracy >= (1+q.Chance)/2 && q.Trials >= fewestForGood:
		q.Verdict = Good
	default:
		q.Verdict = Weak
	}
	return q
}

// Enough reports whether a learning curve, the qualities of calibrations on ever more trials,
// says that further trials won't help: it is near the ceiling, or level and either clearly good or long.
func Enough(curve []Quality) bool {
	const (
		fewestTrials, manyTrials = 20, 60
		lookBack, leastGain      = 8, 0.03   // a curve is level that gained less over so many trials
		clearlyGood, nearCeiling = 0.25, 0.8 // shares of the way from chance to perfect
	)
	if len(curve) == 0 {
		return false
	}
	now := curve[len(curve)-1]
	level := false
	for _, earlier := range curve {
		if earlier.Trials <= now.Trials-lookBack {
			level = now.Accuracy-earlier.Accuracy < leastGain+0.5/float64(now.Trials) // half a trial, for continuity
		}
	}
	// The curve is looked at again and again, so stopping early takes more than a good verdict:
	// otherwise noise would get many chances to pass.
	aboveChance := func(share float64) float64 { return now.Chance + share*(1-now.Chance) }
	switch {
	case now.Trials < fewestTrials:
		return false
	case now.Accuracy >= aboveChance(nearCeiling)-1e-9:
		return true
	}
	return level && (now.Low >= aboveChance(clearlyGood) || now.Trials >= manyTrials)
}

// Kappa is Cohen's kappa of the answers: 0 is chance and 1 is perfect.
func (q Quality) Kappa() float64 { return metrics.Confusion(q.Confusion).Kappa() }
