package kernel

import (
	"encoding/json"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/fixture"
	"headstart/model/internal/search"
)

// probeMargins fits one setting, and returns the second class's margin on three new trials.
func probeMargins(t *testing.T, x [][]float64, y []int, how method) (got []float64) {
	t.Helper()
	m, err := how.fit(t.Context(), x, y, 2)
	if err != nil {
		t.Fatal(err)
	}
	saved, _ := json.Marshal(m)
	var loaded Machine
	if err := json.Unmarshal(saved, &loaded); err != nil || !loaded.Fits(4, 2) || loaded.Fits(4, 3) {
		t.Fatalf("the machine did not survive saving with its shape: %v", err)
	}
	probes, _ := fixture.Trials(50, 53, 4, 3)
	for _, probe := range probes {
		var margins [2]float64
		loaded.margins(margins[:], probe)
		got = append(got, margins[1])
	}
	return got
}

func TestSVMMatchesScikitLearn(t *testing.T) {
	x, y := fixture.Trials(0, 45, 4, 3)
	for i := range y {
		y[i] /= 2 // 30 against 15, so that the class weights matter
	}
	// decision_function of SVC(C=2, gamma=.25, coef0=1, class_weight="balanced") after StandardScaler.
	for k, want := range map[kernel][]float64{
		{Shape: Linear}:              {2.289877, 0.54775986, -1.3152938},
		{Polynomial, 0.25, 3, false}: {1.0469619, -0.52833093, -0.45488266},
		{RBF, 0.25, 0, false}:        {0.67702271, -0.23501105, -0.291531},
	} {
		how := method{grid: []setting{{k, 2}}, solve: DefaultSVM(k.Shape).solve, balanced: true, standardise: true}
		fixture.Near(t, string(k.Shape), probeMargins(t, x, y, how), want, 1e-2)
	}
	// The Grasp-and-Lift paper's SVC(kernel="poly", C=1, gamma=1, degree=3), on the features as they are.
	paper := SVMOptions{C: 1, Gamma: 1, Degree: 3}
	fixture.Near(t, "published", probeMargins(t, x, y, method{grid: paper.grid(4), solve: paper.solve}),
		[]float64{-2.4556028, -0.4628032, -0.0055073}, 1e-2)
}

func TestKDAIsFishersDiscriminant(t *testing.T) {
	x, y := fixture.Trials(0, 30, 4, 2)
	got := probeMargins(t, x, y, method{grid: []setting{{kernel{Shape: RBF, Gamma: 0.25}, 0.5}}, solve: solveKDA, standardise: true})
	floats.Scale(1/math.Abs(got[0]), got)
	// NumPy, from the scatter matrices: a = solve(N + 0.5*K, m1 - m0), thresholded between the means.
	fixture.Near(t, "projections", got, []float64{1, 0.66858462, 0.94908685}, 1e-6)
}

func TestCurvedKernelsSeparateRings(t *testing.T) {
	rings := func(from, to int) (x [][]float64, y []int) {
		for i := from; i < to; i++ {
			sin, cos := math.Sincos(float64(i))
			radius := float64(1+2*(i%3)) + 0.3*fixture.Noise(i, 1)
			x, y = append(x, []float64{radius * cos, radius * sin}), append(y, i%3)
		}
		return x, y
	}
	accuracy := func(m *Machine, err error) (right float64) {
		if err != nil {
			t.Fatal(err)
		}
		x, y := rings(200, 300)
		for i, row := range x {
			var scores [3]float64
			m.Scores(scores[:], row)
			if floats.MaxIdx(scores[:]) == y[i] {
				right += 0.01
			}
		}
		return right
	}
	x, y := rings(0, 120)
	kda, rbf := accuracy(FitKDA(t.Context(), x, y, 3, 0, 0)), accuracy(FitSVM(t.Context(), x, y, 3, DefaultSVM(RBF)))
	poly := accuracy(FitSVM(t.Context(), x, y, 3, DefaultSVM(Polynomial)))
	linear := accuracy(FitSVM(t.Context(), x, y, 3, DefaultSVM(Linear)))
	// A cubic can cut off the inner and the outer ring, but not the middle one.
	if kda < 0.95 || rbf < 0.95 || poly < 0.65 || linear > 0.55 {
		t.Errorf("KDA %.2f, RBF %.2f, polynomial %.2f, linear %.2f", kda, rbf, poly, linear)
	}
}

func TestThinningSparesTheRareClass(t *testing.T) {
	y := make([]int, 5000)
	for i := range 100 {
		y[i*50] = 1
	}
	if counts := search.Counts(search.Pick(y, thin(y, 2, true)), 2); counts[0] != mostPerClass || counts[1] != 100 {
		t.Errorf("kept %v", counts)
	}
	if counts := search.Counts(search.Pick(y, thin(y, 2, false)), 2); counts[0] != 49*counts[1] || counts[1] != 24 {
		t.Errorf("kept %v in proportion", counts)
	}
}
