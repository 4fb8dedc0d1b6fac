package features

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"headstart/model/internal/fixture"
	"headstart/model/internal/pipeline"
)

// epochOf pushes six seconds of a signal through a feature's front end.
func epochOf(t *testing.T, feature pipeline.Feature, in pipeline.Input, signal func(seconds float64, channel int) float64) []float64 {
	t.Helper()
	front, err := feature.FrontEnd(in)
	if err != nil {
		t.Fatal(err)
	}
	sample := make([]float64, len(in.Channels))
	for i := range int(6 * in.Rate) {
		for c := range sample {
			sample[c] = signal(float64(i)/in.Rate, c)
		}
		front.Push(sample)
	}
	return front.Epoch(nil)
}

func TestSpectralFeaturesPeakAtTheTone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	tone := func(seconds float64, _ int) float64 {
		return 9000 + 10*math.Sin(2*math.Pi*18*seconds) + random.NormFloat64()
	}
	for _, rate := range []float64{128, 256, 500} {
		in := pipeline.Input{Rate: rate, Channels: []string{"C3"}, Seconds: 2}
		// The packets are 8–12, 12–16, 16–20 Hz and so on; the spectrum runs 8, 10, 12 Hz and so on.
		packets := epochOf(t, &unlearned{front: waveletPackets}, in, tone)
		spectrum := epochOf(t, autoregression{order: arOrder, bandpass: true, spectrum: true}.feature(), in, tone)
		if floats.MaxIdx(packets) != 2 || floats.MaxIdx(spectrum) != 5 {
			t.Errorf("18 Hz at a rate of %g gives the packets %.1f and the spectrum %.1f", rate, packets, spectrum)
		}
	}
}

func TestLowpassBankHasButterworthGains(t *testing.T) {
	in := pipeline.Input{Rate: 500, Channels: []string{"sine", "cosine"}, Seconds: 0.3}
	epoch := epochOf(t, &unlearned{front: lowpassBank}, in, func(seconds float64, channel int) float64 {
		return math.Sin(2*math.Pi*3*max(seconds-0.1, 0)+float64(channel)*math.Pi/2) * min(seconds, 1)
	})
	var got, want []float64
	for band, cutoff := range append(lowpassCutoffs, 30) {
		got = append(got, math.Hypot(epoch[2*band+1], epoch[len(epoch)/2+2*band+1]))
		want = append(want, 1/math.Sqrt(1+math.Pow(3/cutoff, 4)))
	}
	fixture.Near(t, "amplitude of 3 Hz", got, want, 0.005)
}

func TestFilterBankCSPKeepsTheBandThatDiffers(t *testing.T) {
	in := pipeline.Input{Rate: 128, Channels: []string{"C3", "Cz", "C4"}, Seconds: 2}
	random, feature := rand.New(rand.NewPCG(1, 1)), &spatialPatterns{pairs: 2, keep: cspSelected, banked: true}
	ex := pipeline.Examples{Classes: 2}
	for trial := range 30 {
		ex.Class = append(ex.Class, trial%2)
		ex.X = append(ex.X, epochOf(t, feature, in, func(seconds float64, channel int) float64 {
			if channel == 2*(trial%2) {
				return math.Sin(2*math.Pi*22*seconds) + random.NormFloat64()
			}
			return random.NormFloat64()
		}))
	}
	if err := feature.Fit(t.Context(), in, ex); err != nil {
		t.Fatal(err)
	}
	kept := map[int]int{}
	for _, component := range feature.Components {
		kept[component.Band]++
	}
	if kept[3] != 2 || len(kept) > 3 { // the fourth band is 20–24 Hz
		t.Errorf("components by band: %v", kept)
	}

	normalised := &spatialPatterns{pairs: 2, keep: cspSelected, banked: true, normalise: true}
	if err := normalised.Fit(t.Context(), in, ex); err != nil {
		t.Fatal(err)
	}
	shares := normalised.extract(nil, ex.X[0])
	fixture.Near(t, "the shares of a band's only pair", []float64{math.Exp(shares[0]) + math.Exp(shares[1])}, []float64{1}, 1e-12)
}

// Expected: scipy.signal.welch(detrend(x - mean), 160, nperseg=125), the first, middle and last bin in 8–45 Hz.
func TestThePongReportsSpectrumHas29Bins(t *testing.T) {
	in := pipeline.Input{Rate: 160, Channels: []string{"C3", "C4"}, Seconds: 4}
	epoch := epochOf(t, welch{bins: 29}.feature(), in, func(seconds float64, channel int) float64 {
		return fixture.Noise(int(math.Round(seconds*in.Rate)), channel)
	})
	if len(epoch) != 2*29 {
		t.Fatalf("got %d values", len(epoch))
	}
	fixture.Near(t, "power", []float64{epoch[0], epoch[14], epoch[28]}, []float64{0.00145322, 0.00328471, 0.00308603}, 1e-8)
}

func TestUnfilteredAutoregressionKeepsTheSlowWaves(t *testing.T) {
	random, level := rand.New(rand.NewPCG(1, 1)), 0.0
	drifting := func(float64, int) float64 {
		level = 0.7*level + random.NormFloat64()
		return level
	}
	in := pipeline.Input{Rate: 500, Channels: []string{"C3"}, Seconds: 5}
	fixture.Near(t, "coefficients", epochOf(t, autoregression{order: 2}.feature(), in, drifting), []float64{0.7, 0}, 0.06)
}
