package sound

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"
)

func render(t *testing.T, seconds float64, notes ...Note) (samples []float64, left int) {
	t.Helper()
	var m mixer
	m.add(notes)
	buffer := make([]byte, 4*int(seconds*sampleRate))
	if n, err := m.Read(buffer); n != len(buffer) || err != nil {
		t.Fatal(n, err)
	}
	for sample := range slices.Chunk(buffer, 4) {
		samples = append(samples, float64(math.Float32frombits(binary.LittleEndian.Uint32(sample))))
	}
	return samples, len(m.voices)
}

func TestAPureToneHasItsPitchAndLength(t *testing.T) {
	samples, left := render(t, 0.2, Note{Timbre: Pure, Hz: 1000, After: 0.05, Seconds: 0.07, Gain: 0.5})
	var rises []float64
	for i := 1; i < len(samples); i++ {
		if samples[i-1] < 0 && samples[i] >= 0 {
			rises = append(rises, float64(i)/sampleRate)
		}
	}
	if n := len(rises); n < 69 || n > 71 || math.Abs(rises[0]-0.05) > 0.002 || math.Abs(rises[n-1]-0.12) > 0.002 || left != 0 {
		t.Errorf("%d voices left, cycles at %v", left, rises)
	}
}

func TestAnyPileOfNotesStaysBelowFullScale(t *testing.T) {
	notes := slices.Repeat(append(Tune(Buzz, 0.1, 0, 4), Note{Timbre: Noise, Hz: 9000, Seconds: 1, Gain: 1}), 500)
	samples, left := render(t, 0.05, notes...)
	if low, high := slices.Min(samples), slices.Max(samples); !(low > -0.96 && high < 0.96 && high > 0.5) || left > maxVoices {
		t.Errorf("samples from %v to %v, %d voices", low, high, left)
	}
}
