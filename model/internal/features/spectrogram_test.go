package features

import (
	"testing"

	"headstart/model/internal/fixture"
	"headstart/model/internal/pipeline"
)

// Expected values: SciPy 1.10 on x[j, i] = fixture.Noise(i, j), 2 channels of 200 samples at 128 Hz.
func TestNetworkInputsMatchSciPy(t *testing.T) {
	var samples []float64
	for i := range 200 {
		samples = append(samples, fixture.Noise(i, 0), fixture.Noise(i, 1))
	}
	for _, c := range []struct {
		name    string
		feature pipeline.Feature
		seconds float64
		shape   pipeline.Shape
		want    []float64
	}{
		// The log of spectrogram(x[:, -96:], 128, "hann", 64, 48), averaged over 8–10, 12–14 and 16 Hz.
		{"spectrogram", &unlearned{front: spectrogram}, 0.75, pipeline.Shape{Rows: 6, Columns: 3}, []float64{
			-4.74583, -5.141758, -5.775765, -4.509146, -5.059045, -5.628542, -5.308577, -5.45996, -5.523242,
			-5.491427, -4.34691, -4.188778, -4.660194, -5.651547, -5.197583, -4.202007, -5.782567, -4.656365,
		}},
		// sosfilt of butter(4, [8, 16], "band"), started by sosfilt_zi, then [:, -16::3].
		{"raw", &unlearned{front: rawSignal}, 0.125, pipeline.Shape{Rows: 2, Columns: 6}, []float64{
			0.190073, 0.157644, -0.340092, -0.057921, 0.305315, 0.172539, 0.005526, -0.291194, 0.105566, 0.531264, -0.347169, -0.150666,
		}},
	} {
		in := pipeline.Input{Rate: 128, Channels: []string{"C3", "C4"}, Seconds: c.seconds, Band: [2]float64{8, 16}}
		front, err := c.feature.FrontEnd(in)
		if err != nil {
			t.Fatal(err)
		}
		front.Push(samples)
		fixture.Near(t, c.name, front.Epoch(nil), c.want, 1e-6)
		if _, shape, _ := c.feature.Extractor(in); shape != c.shape {
			t.Errorf("%s has shape %v, want %v", c.name, shape, c.shape)
		}
	}
}
