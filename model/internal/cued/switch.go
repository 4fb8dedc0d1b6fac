package cued

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
)

// RestScores describe the log-odds of movement while a person rests, on trials that the decoder had
// not learned from. The switch measures scores in these spreads.
type RestScores struct {
	Mean   float64 `json:"rest_mean"`
	Spread float64 `json:"rest_spread"`
	// Boundary is the least score that reads as movement.
	Boundary float64 `json:"boundary,omitzero"`
	// ByRate sets the threshold by a rate of false triggers. Models of version 1 keep the threshold they were made for.
	ByRate bool `json:"by_rate,omitzero"`
}

// LeastSpread keeps scores from being divided by zero.
const LeastSpread = 1e-3

func measureRest(scores []float64) RestScores {
	if len(scores) < 2 {
		return RestScores{Spread: 1, ByRate: true}
	}
	mean, spread := stat.MeanStdDev(scores, nil)
	return RestScores{Mean: mean, Spread: max(spread, LeastSpread), ByRate: true}
}

// usualSpread is that of a typical person at rest, when the default decoder starts from a pooled model.
const usualSpread = 1.44

// steadied meets the usual spread half way, since a few trials measure a spread poorly.
func (r RestScores) steadied() RestScores {
	r.Spread = math.Sqrt(r.Spread * usualSpread)
	return r
}

// clearOfRest raises the boundary, if need be, until only a fifth of the rest trials lie above it.
func (r RestScores) clearOfRest() RestScores {
	const margin = 0.8 // in spreads
	r.Boundary = max(0, r.Mean+margin*r.Spread)
	return r
}

func (r RestScores) check() error {
	if r.Spread < LeastSpread {
		return pipeline.ErrDamaged
	}
	return nil
}

// activity is the log-odds of any class but rest.
func activity(p []float64, rest int) float64 {
	const least = 1e-100
	others := least
	for class, v := range p {
		if class != rest {
			others += v
		}
	}
	return math.Log(others / (p[rest] + least))
}

// The switch measures scores in rest spreads, and time in decisions, of which there are about eight a second.
const (
	rearmBelow   = 0.9 // under the threshold
	shortestRest = 16  // after a trigger
)

// threshold follows a person's scores, without labels, and says where evidence of movement begins.
type threshold interface {
	follow(score float64)
	at(sensitivity float64) float64
}

// rule is how a threshold is acted on.
type rule struct {
	needed      float64 // the excess over the threshold, summed
	approach    float64 // how far below the threshold the meter starts
	longestRest int     // after a trigger, so that a false one does not cost the next movement
}

var (
	rateRule = rule{needed: 0.5, approach: 2, longestRest: 32}
	// The threshold of version 1 models does not rise during a movement, so it must wait until that is over.
	skewRule = rule{needed: 1.5, approach: skewMargin, longestRest: 64}
)

// trigger is the switch. It accumulates evidence of movement (Page's CUSUM), and fires once for each movement.
type trigger struct {
	rule
	rest       RestScores
	threshold  threshold
	sum, shown float64
	armed      bool
	sinceFired int
}

func newTrigger(rest RestScores, level *restLevel) *trigger {
	if rest.ByRate {
		return &trigger{rest: rest, threshold: level, rule: rateRule, armed: true}
	}
	return &trigger{rest: rest, threshold: newSkewThreshold(), rule: skewRule, armed: true}
}

// hold passes a decision without a score. Blinks are brief and frequent, so the evidence outlasts them.
func (t *trigger) hold(why guard.Fault) (evidence float64) {
	t.sinceFired++
	if why != guard.Blink {
		t.sum, t.shown = 0, 0
	}
	return t.shown
}

func (t *trigger) step(score, sensitivity float64) (evidence float64, fired bool) {
	excess := t.watch(score) - t.threshold.at(sensitivity)
	t.sinceFired++
	if !t.armed {
		t.armed = t.sinceFired >= t.longestRest || t.sinceFired >= shortestRest && excess < -rearmBelow
		return 0, false
	}
	t.sum = max(0, t.sum+excess)
	if t.sum >= t.needed {
		t.sum, t.shown, t.armed, t.sinceFired = 0, 0, false, 0
		return 1, true
	}
	// The meter's lower half shows the approach to the threshold, and its upper half the sum.
	t.shown = (min(max(1+excess/t.approach, 0), 1) + t.sum/t.needed) / 2
	return t.shown, false
}

// watch learns from a score without acting on it, and returns it in rest spreads.
func (t *trigger) watch(score float64) float64 {
	score = (score - t.rest.Mean) / t.rest.Spread
	if !math.IsNaN(score) {
		t.threshold.follow(score)
	}
	return score
}
