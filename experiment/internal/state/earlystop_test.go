package state

import (
	"math"
	"math/rand/v2"
	"testing"

	"headstart/model"
)

func scored(right, trials int) model.Quality {
	return model.Judge([][]int{{right / 2, trials/2 - right/2}, {trials/2 - (right+1)/2, (right + 1) / 2}})
}

// The values are scipy's: binom(n, k/n).expect(lb=fewest, conditional=True)/n - k/n.
func TestStoppingBias(t *testing.T) {
	for _, test := range []struct {
		right, trials int
		want          float64
	}{{17, 20, 0.047799}, {18, 20, 0.018638}, {20, 20, 0}, {20, 24, 0.047195}, {30, 60, 0}} {
		curve := []model.Quality{scored(11, 12), scored(test.right, test.trials)}
		if got := stoppingBias(curve); !model.Enough(curve) || math.Abs(got-test.want) > 1e-6 {
			t.Errorf("%d of %d: got %f, want %f", test.right, test.trials, got, test.want)
		}
	}
}

func TestTheFigureOfThoseWhoStopEarlyIsFair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var stopped, truth, raw, corrected float64
	for range 5000 {
		var s State
		skill, right := 0.7+0.25*random.Float64(), 0
		for trials := 1; trials < 32 && s.EarlyStop == nil; trials++ {
			if random.Float64() < skill {
				right++
			}
			if trials < 12 || trials%4 != 0 {
				continue
			}
			s.Curve = append(s.Curve, scored(right, trials))
			if s.StopEarly() {
				stopped++
				truth += skill
				raw += scored(right, trials).Accuracy
				corrected += fair(scored(right, trials), s.EarlyStop).Accuracy
			}
		}
	}
	if before, after := (raw-truth)/stopped, (corrected-truth)/stopped; before < 0.03 || math.Abs(after) > 0.02 {
		t.Errorf("the figure is %.3f too high as counted, and %.3f when corrected", before, after)
	}
}
