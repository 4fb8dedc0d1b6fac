package signal

import (
	"math"
	"slices"
	"testing"

	"headstart/model/internal/fixture"
)

const glancingSamples = 20000

// glancing has C3 = brain + 0.3·V − 0.1·H in its first half, and 0.9·V in its second, over offsets.
func glancing(events ...Event) Recording {
	channels := []Channel{{Name: "V", Role: EOG}, {Name: "C3", Role: EEG}, {Name: "H", Role: EOG}, {Name: "flat", Role: EOG}}
	return Recording{Layout: Layout{Rate: 100, Channels: channels}, Events: events, Stream: glance}
}

func glance(each func([]float64) error) error {
	var samples []float64
	for i := range glancingSamples {
		v, h := 100*math.Sin(0.11*float64(i)), 100*math.Sin(0.23*float64(i))
		c3 := 0.3*v - 0.1*h
		if i >= glancingSamples/2 {
			c3 = 0.9 * v
		}
		samples = append(samples, v+5000, c3+fixture.Noise(i, 1)-20000, h, 7)
	}
	samples[4*500] = math.NaN()
	return each(samples)
}

func TestEyeRegressionRecoversTheMixture(t *testing.T) {
	weights := func(rec Recording, keep func(int, int64) bool) []float64 {
		eyes, err := FitEyes(t.Context(), &Header{Channels: []string{"C3"}}, []Recording{rec}, keep)
		if err != nil || !slices.Equal(eyes.Channels, []string{"V", "H", "flat"}) {
			t.Fatal(eyes, err)
		}
		return eyes.Weights[0]
	}
	marked := glancing(Event{Duration: glancingSamples / 2, Label: "eyes"})
	fixture.Near(t, "on the marked stretch", weights(marked, nil), []float64{0.3, -0.1, 0}, 0.002)
	fixture.Near(t, "on everything", weights(glancing(), nil), []float64{0.6, -0.05, 0}, 0.005)
	secondHalf := func(_ int, sample int64) bool { return sample >= glancingSamples/2 }
	fixture.Near(t, "on what a fold allows", weights(marked, secondHalf), []float64{0.9, 0, 0}, 0.005)
}
