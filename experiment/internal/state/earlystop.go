package state

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"headstart/experiment/store"
	"headstart/model"
)

// StopEarly reports whether the learning curve has had enough trials, and if so notes how much stopping there flatters it.
func (s *State) StopEarly() bool {
	if !model.Enough(s.Curve) {
		return false
	}
	s.EarlyStop = &store.EarlyStop{Trials: s.Curve[len(s.Curve)-1].Trials, Bias: stoppingBias(s.Curve)}
	return true
}

// stoppingBias estimates the winner's curse in a curve's last accuracy: training stops when that figure is high,
// so also when it is high by luck. This is the parametric bootstrap's estimate of bias, worked out exactly: of someone
// who truly has this accuracy, the mean accuracy in the runs good enough to stop, less the true one.
func stoppingBias(curve []model.Quality) float64 {
	last, earlier := curve[len(curve)-1], slices.Clip(curve[:len(curve)-1])
	n := last.Trials
	if last.Accuracy >= 1 {
		return 0
	}
	scoring := func(right int) model.Quality {
		wrong := n - right
		return model.Judge([][]int{{right / 2, wrong - wrong/2}, {wrong / 2, right - right/2}})
	}
	fewest := int(math.Round(last.Accuracy * float64(n)))
	for fewest > 0 && model.Enough(append(earlier, scoring(fewest-1))) {
		fewest--
	}
	runs := distuv.Binomial{N: float64(n), P: last.Accuracy}
	var stopping, rightInThose float64
	for right := float64(fewest); right <= float64(n); right++ {
		stopping += runs.Prob(right)
		rightInThose += runs.Prob(right) * right
	}
	if bias := rightInThose/stopping/float64(n) - last.Accuracy; bias > 0 {
		return bias
	}
	return 0
}

// fair takes the bias of an early stop off an accuracy and the low end of its interval. Later trials dilute it.
func fair(q model.Quality, stop *store.EarlyStop) model.Quality {
	if stop == nil {
		return q
	}
	bias := stop.Bias * float64(stop.Trials) / float64(max(q.Trials, stop.Trials))
	q.Accuracy, q.Low = max(q.Accuracy-bias, 0), max(q.Low-bias, 0)
	return q
}
