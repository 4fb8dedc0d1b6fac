package dsp

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Expected: SciPy 1.10, windows.dpss(n, nw, 3, norm=2)[:, [0, n//3, n-2]].
func TestSlepianTapersMatchSciPy(t *testing.T) {
	for _, c := range []struct {
		n    int
		nw   float64
		want []float64
	}{
		{
			250, 2, []float64{
				0.00177115628734, 0.0765957822132, 0.00201059439358, 0.0106984082983,
				0.0858767639669, -0.0116560580298, 0.03952341888, 0.0123314364396, 0.0414798388906,
			},
		},
		{
			33, 2.5, []float64{
				0.00244348532596, 0.219221554506, 0.0062558904437, 0.0142922514036, 0.254061119662,
				-0.0301685488511, 0.0551405235309, 0.0492576122652, 0.0938570658839,
			},
		},
		{
			2048, 4, []float64{
				1.9490750151e-06, 0.0223344904141, 2.08805055567e-06, 1.83674708813e-05, 0.0372099474499,
				-1.94612329862e-05, 0.000117726270492, 0.0270280402545, 0.000123417356081,
			},
		},
	} {
		tapers, err := slepianTapers(c.n, c.nw, 3)
		if err != nil {
			t.Fatal(err)
		}
		var got []float64
		for _, taper := range tapers {
			got = append(got, taper[0], taper[c.n/3], taper[c.n-2])
		}
		if !floats.EqualApprox(got, c.want, 1e-10) {
			t.Errorf("n = %d: got %v, want %v", c.n, got, c.want)
		}
	}
}

func TestSlepianTapersRefuseAShortWindow(t *testing.T) {
	if _, err := slepianTapers(4, 2, 3); err == nil {
		t.Error("4 samples gave tapers as wide as the whole spectrum")
	}
}

// Expected: SciPy 1.10, the mean over w in dpss(n, 2, 3) of
// periodogram(x, 250, window=w, detrend=False), at bins 0, 5, 11, 40 and n//2.
func TestMultitaperMatchesSciPy(t *testing.T) {
	for n, want := range map[int][]float64{
		250: {0.33893786526, 0.00605049313013, 1.50293247361, 0.00446551051762, 0.00377461740247},
		125: {0.193418179294, 0.681376311016, 0.0019048701593, 0.000478858978962, 0.000657210283272},
	} {
		x := make([]float64, n)
		for i := range x {
			x[i] = math.Sin(0.37*float64(i*i)) + 3*math.Sin(2*math.Pi*11*float64(i)/250) + 1
		}
		m, err := NewMultitaper(n, 250, 2)
		if err != nil {
			t.Fatal(err)
		}
		d := m.Density(m.Density(nil, x), x) // the second call must not add to the first
		if got := []float64{d[0], d[5], d[11], d[40], d[n/2]}; !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("n = %d: got %v, want %v", n, got, want)
		}
	}
}
