package neural

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/discriminant"
	"headstart/model/internal/metrics"
)

var kinds = []Kind{FeedForward, Convolutional, Recurrent}

func small(kind Kind) Design {
	units := map[Kind][]int{FeedForward: {16}, Convolutional: {6, 6, 6}, Recurrent: {8}}
	return Design{Kind: kind, Units: units[kind], Kernel: 3, Dropout: 0.1, LearningRate: 0.01, WeightDecay: 0.1}
}

// exclusiveOr has its class in whether an early and a late pulse have the same sign. The class
// means are equal, and no single step tells anything.
func exclusiveOr(rng *rand.Rand, trials int) Examples {
	e := Examples{Shape: Shape{8, 1}, Classes: 2}
	for i := range trials {
		x := noise(rng, 1, 8, 1).data
		floats.Scale(0.2, x)
		sign, class := float64(1-i&2), i%2
		x[1] += sign
		x[5] += sign * float64(1-2*class)
		e.X, e.Class, e.Trial = append(e.X, x), append(e.Class, class), append(e.Trial, i)
	}
	return e
}

func accuracy(score func(dst, x []float64), e Examples) float64 {
	scores, predicted := make([]float64, e.Classes), make([]int, len(e.X))
	for i, x := range e.X {
		score(scores, x)
		predicted[i] = floats.MaxIdx(scores)
	}
	return metrics.Tally(e.Class, predicted, e.Classes).BalancedAccuracy()
}

func train(t *testing.T, e Examples, design Design, seed uint64) *Network {
	t.Helper()
	n, err := Train(t.Context(), e, design, seed, nil)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestNetworksLearnWhatALinearModelCannot(t *testing.T) {
	learn, test := exclusiveOr(seeded(1), 120), exclusiveOr(seeded(2), 400)
	linear, err := discriminant.Fit(learn.X, learn.Class, 2, discriminant.Options{Type: "linear"})
	if err != nil {
		t.Fatal(err)
	}
	if got := accuracy(func(dst, x []float64) { linear.Scores(dst, x) }, test); got > 0.6 {
		t.Fatalf("LDA scores %.2f, so the problem is too easy", got)
	}
	for _, kind := range kinds {
		if got := accuracy(train(t, learn, small(kind), 1).Scorer(), test); got < 0.97 {
			t.Errorf("%s scores %.2f", kind, got)
		}
	}
}

func TestShuffledLabelsScoreAtChance(t *testing.T) {
	rng := seeded(1)
	learn, test := exclusiveOr(rng, 120), exclusiveOr(rng, 1000)
	for _, classes := range [][]int{learn.Class, test.Class} {
		rng.Shuffle(len(classes), func(i, j int) { classes[i], classes[j] = classes[j], classes[i] })
	}
	for _, kind := range kinds {
		score := train(t, learn, small(kind), 1).Scorer()
		if got := accuracy(score, test); math.Abs(got-0.5) > 0.05 {
			t.Errorf("%s scores %.2f", kind, got)
		}
		// Without early stopping it would learn the labels by heart, and be sure of its guesses.
		var margin float64
		scores := make([]float64, 2)
		for _, x := range test.X {
			score(scores, x)
			margin += math.Abs(scores[0]-scores[1]) / float64(len(test.X))
		}
		if margin > 0.6 {
			t.Errorf("%s gives mean log odds of %.2f", kind, margin)
		}
	}
}

func TestARareClassIsNotIgnored(t *testing.T) {
	overlapping := func(rng *rand.Rand, trials int) Examples {
		e := Examples{Shape: Shape{1, 1}, Classes: 2}
		for i := range trials {
			class := max(0, i%20-18)
			e.X, e.Class, e.Trial = append(e.X, []float64{rng.NormFloat64() + 1.5*float64(class)}), append(e.Class, class), append(e.Trial, i)
		}
		return e
	}
	// The best possible is 0.77; a network that follows the class counts gets about 0.56.
	if got := accuracy(train(t, overlapping(seeded(1), 600), small(FeedForward), 1).Scorer(), overlapping(seeded(2), 4000)); got < 0.72 {
		t.Errorf("balanced accuracy is %.2f", got)
	}
}

func TestTrainingIsSeededAndSurvivesSaving(t *testing.T) {
	e := exclusiveOr(seeded(1), 16)
	for _, kind := range kinds {
		n := train(t, e, small(kind), 7)
		if !cmp.Equal(n, train(t, e, small(kind), 7)) || cmp.Equal(n, train(t, e, small(kind), 8)) {
			t.Errorf("%s: the seed does not decide the weights", kind)
		}
		data, err := json.Marshal(n)
		var loaded Network
		if err := errors.Join(err, json.Unmarshal(data, &loaded)); err != nil || !loaded.Fits(e.Shape, 2) {
			t.Fatalf("%s does not load: %v", kind, err)
		}
		before, after, score := make([]float64, 2), make([]float64, 2), loaded.Scorer()
		n.Scorer()(before, e.X[0])
		if allocations := testing.AllocsPerRun(5, func() { score(after, e.X[0]) }); allocations > 0 || !slices.Equal(before, after) {
			t.Errorf("%s scored %v, then %v with %v allocations", kind, before, after, allocations)
		}
	}
}

func TestDamagedNetworksDoNotFit(t *testing.T) {
	e := exclusiveOr(seeded(1), 8)
	data, _ := json.Marshal(train(t, e, small(Convolutional), 1))
	for name, damage := range map[string]func(*Network){
		"kind":    func(n *Network) { n.Design.Kind = "gru" },
		"units":   func(n *Network) { n.Design.Units[1] = 1 << 40 },
		"layers":  func(n *Network) { n.Design.Units = nil },
		"kernel":  func(n *Network) { n.Design.Kernel = 0 },
		"shape":   func(n *Network) { n.Shape.Steps++ },
		"classes": func(n *Network) { n.Classes++ },
		"scaler":  func(n *Network) { n.Scaler.Gain = nil },
		"members": func(n *Network) { n.Weights = nil },
		"weights": func(n *Network) { n.Weights[1][0] = n.Weights[1][0][1:] },
	} {
		var n Network
		if err := json.Unmarshal(data, &n); err != nil {
			t.Fatal(err)
		}
		damage(&n)
		if n.Fits(e.Shape, 2) {
			t.Errorf("damage to the %s went unnoticed", name)
		}
	}
}

func TestWeightsAreStoredAsBase64(t *testing.T) {
	// Python: base64.b64encode(struct.pack("<2f", 1, -2.5)).
	if text, err := (packed{1, -2.5}).MarshalText(); err != nil || string(text) != "AACAPwAAIMA=" {
		t.Errorf("got %s, %v", text, err)
	}
	for name, text := range map[string]string{"NaN": "AADAfw==", "three bytes": "AACA", "not base64": "1.5"} {
		if err := new(packed).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("accepted %s", name)
		}
	}
}

func TestSplitsKeepTrialsWholeAndHoldEveryClass(t *testing.T) {
	for _, trials := range []int{4, 5, 9, 40} {
		e := Examples{Classes: 2}
		for i := range 3 * trials {
			e.Trial, e.Class = append(e.Trial, 10+i/3), append(e.Class, i/3%2)
		}
		everHeld := map[int]bool{}
		for _, s := range e.splits(Members, seeded(1)) {
			learn, stop := slices.Concat(s.learn...), slices.Concat(s.stop...)
			if len(learn)+len(stop) != len(e.Trial) || min(len(s.learn[0]), len(s.learn[1]), len(s.stop[0]), len(s.stop[1])) == 0 {
				t.Fatalf("%d trials are split as %v", trials, s)
			}
			for _, held := range stop {
				everHeld[e.Trial[held]] = true
				if slices.ContainsFunc(learn, func(i int) bool { return e.Trial[i] == e.Trial[held] }) {
					t.Fatalf("trial %d is on both sides", e.Trial[held])
				}
			}
		}
		if len(everHeld) != trials {
			t.Errorf("%d of %d trials were ever held out", len(everHeld), trials)
		}
	}
}

func TestSearchRescuesAPoorDesign(t *testing.T) {
	learn, test := exclusiveOr(seeded(1), 80), exclusiveOr(seeded(2), 400)
	poor := Design{Kind: FeedForward, Units: []int{12}, Dropout: 0.97, LearningRate: 0.01, WeightDecay: 0.1}
	var shares []float64
	n, err := Search(t.Context(), learn, poor, 4, 1, func(share float64) { shares = append(shares, share) })
	if err != nil {
		t.Fatal(err)
	}
	if before, after := accuracy(train(t, learn, poor, 1).Scorer(), test), accuracy(n.Scorer(), test); before > 0.8 || after < 0.95 {
		t.Errorf("the search took the accuracy from %.2f to %.2f", before, after)
	}
	if !slices.IsSorted(shares) || shares[0] > 0.01 || shares[len(shares)-1] != 1 {
		t.Errorf("progress does not rise from 0 to 1: %v", shares)
	}
}

func TestCandidatesAreSoundAndWithinBudget(t *testing.T) {
	for _, kind := range kinds {
		designs := candidates(small(kind), 50, 1)
		if len(designs) != 50 || !cmp.Equal(designs[0], small(kind)) || !cmp.Equal(designs[:5], candidates(small(kind), 5, 1)) {
			t.Errorf("%s: %d candidates, starting with %v", kind, len(designs), designs[:5])
		}
		for _, d := range designs {
			if err := d.check(Shape{8, 1}); err != nil || kind == Convolutional && len(d.Units) != 3 {
				t.Errorf("%+v: %v", d, err)
			}
		}
	}
}

func TestCancellingStopsWithinAnEpoch(t *testing.T) {
	for _, budget := range []int{0, 5} {
		ctx, cancel := context.WithCancel(t.Context())
		epochs := 0
		_, err := Search(ctx, exclusiveOr(seeded(1), 40), small(Recurrent), budget, 1, func(float64) { epochs++; cancel() })
		if !errors.Is(err, context.Canceled) || epochs != 1 {
			t.Errorf("budget %d: %v after %d epochs", budget, err, epochs)
		}
	}
}

func TestUnusableExamplesAreRefused(t *testing.T) {
	broken := exclusiveOr(seeded(1), 8)
	broken.X[3][2] = math.NaN()
	for want, e := range map[string]Examples{"needs 2 trials of each class": exclusiveOr(seeded(1), 3), "not finite": broken} {
		if _, err := Train(t.Context(), e, small(FeedForward), 1, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
