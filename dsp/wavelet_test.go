package dsp

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestWaveletPacketsMatchPyWavelets(t *testing.T) {
	x := roughSine(64)
	WaveletPackets(x, make([]float64, 64), 3)
	var energies []float64
	for band := range slices.Chunk(x, 8) {
		energies = append(energies, floats.Dot(band, band))
	}
	// WaveletPacket(x, "db4", "periodization").get_level(3, "freq") in PyWavelets 1.1.
	want := []float64{28.907883, 2.5463374, 1.1583595, 0.64802012, 0.64041929, 1.6472848, 0.98889834, 0.78142404}
	if !floats.EqualApprox(energies, want, 1e-6) {
		t.Errorf("got %v, want %v", energies, want)
	}
}
