package cued

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// In rest spreads and decisions. On real idling EEG these give about three false triggers a minute.
const (
	skewMargin      = 1.2 // above the resting level
	skewRange       = 2.4 // from the lowest sensitivity to the highest
	skewHistory     = 480
	refitSteps      = 8
	calibratedWorth = 24   // decisions that the calibrated resting level counts for
	idleSpread      = 0.6  // what idling alone explains of the scores' spread
	varianceFloor   = 0.25 // keeps the skew of a quiet minute from counting
)

// skewThreshold is the threshold of models of version 1, and suits a stream that is often movement.
type skewThreshold struct {
	value   float64
	history []float64
	seen    int
}

func newSkewThreshold() *skewThreshold {
	return &skewThreshold{value: skewMargin, history: make([]float64, 0, skewHistory)}
}

func (t *skewThreshold) at(sensitivity float64) float64 { return t.value + skewRange*(0.5-sensitivity) }

// follow reads the recent scores as a mixture of rest and of movements that fill at most half the time.
// What idling cannot explain of their variance and skew gives the two levels: Pearson's (1894) method of moments.
func (t *skewThreshold) follow(score float64) {
	if len(t.history) < skewHistory {
		t.history = append(t.history, score)
	}
	t.history[t.seen%skewHistory] = score
	t.seen++
	if t.seen%refitSteps != 0 {
		return
	}
	n, mean := float64(len(t.history)), stat.Mean(t.history, nil)
	unexplained := max(0, stat.Moment(2, t.history, nil)-idleSpread*idleSpread)
	asymmetry := max(0, stat.Moment(3, t.history, nil)) / (unexplained + varianceFloor)
	distance := math.Sqrt(asymmetry*asymmetry + 4*unexplained)
	// A clear signal can afford a threshold as high as half way to its movements.
	found := mean + (asymmetry-distance)/2 + max(skewMargin, distance/2)
	t.value = (n*found + calibratedWorth*skewMargin) / (n + calibratedWorth)
}
