package onset

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"headstart/model/internal/fixture"
)

func TestBurstsAreFoundAmongHeartbeatsTwitchesAndDropouts(t *testing.T) {
	const rate = 500
	random := rand.New(rand.NewPCG(1, 2))
	emg := make([]float64, 30*rate)
	for i := range emg {
		time, size := float64(i)/rate, 3.0
		switch {
		case time >= 5 && time < 6, time >= 12 && time < 12.4, time >= 12.55 && time < 13, time >= 20 && time < 20.3:
			size = 100
		case time >= 9 && time < 9.5:
			size = 15
		case math.Mod(time, 0.9) < 0.02 && time > 22:
			size = 100
		case time > 1 && time < 3:
			size = math.NaN()
		}
		emg[i] = 20000 + size*random.NormFloat64()
	}
	var got []float64
	for _, burst := range Bursts(emg, rate) {
		got = append(got, burst.Start, burst.Rise, burst.End)
	}
	if len(got) != 9 {
		t.Fatalf("got %v, want three bursts", got)
	}
	fixture.Near(t, "bursts", got, []float64{5, 5, 6, 12, 12, 13, 20, 20, 20.3}, 0.05)
}

func TestRestHasNoBursts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	noise := make([]float64, 10000)
	for i := range noise {
		noise[i] = random.NormFloat64()
	}
	for name, emg := range map[string][]float64{
		"empty": nil, "flat": slices.Repeat([]float64{7}, 1000), "missing": slices.Repeat([]float64{math.NaN()}, 1000), "noise": noise,
	} {
		if bursts := Bursts(emg, 250); len(bursts) > 0 {
			t.Errorf("%s: %v", name, bursts)
		}
	}
}

func TestACrossingComesAtTheFootOfASlowRise(t *testing.T) {
	const rate = 500
	emg := make([]float64, 10*rate)
	for i := range emg {
		time, size := float64(i)/rate, 1.0
		if time >= 4 && time < 6 {
			size += 20 * (time - 4) * (time - 4)
		}
		emg[i] = size * fixture.Noise(i, 1)
	}
	burst, crossings := Bursts(emg, rate)[0], Crossings(emg, rate)
	if len(crossings) != 1 || crossings[0].Onset < 4 || crossings[0].Onset > burst.Start-0.05 || math.Abs(crossings[0].Offset-6) > 0.05 {
		t.Errorf("the burst %+v gave the crossings %+v", burst, crossings)
	}
}
