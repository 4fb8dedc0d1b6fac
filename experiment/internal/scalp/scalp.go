// Package scalp lays values out on the head, seen from above: the nose is up, and the rim has radius 1.
package scalp

import (
	"image"
	"image/color"
	"math"
	"slices"

	"headstart/drivers/caps"
	"headstart/model"
)

// Electrode is a value at a place on the head.
type Electrode struct {
	Name        string
	X, Y, Value float64
}

// Place leaves out the channels without a known place or a finite value.
func Place(channels []string, values []float64) []Electrode {
	const rim = 118 * math.Pi / 180 // just below T9 and T10
	var placed []Electrode
	for i := range min(len(channels), len(values)) {
		at, ok := caps.Locate(channels[i])
		if !ok || math.IsNaN(values[i]) || math.IsInf(values[i], 0) {
			continue
		}
		distance, bearing := min(math.Acos(min(at.Z, 1))/rim, 1), math.Atan2(at.Y, at.X)
		placed = append(placed, Electrode{channels[i], distance * math.Cos(bearing), distance * math.Sin(bearing), values[i]})
	}
	return placed
}

// Paint fills the head by inverse-distance weighting, which never exceeds what was measured.
// Values fade to zero away from the electrodes, where nothing is known.
func Paint(electrodes []Electrode, pixels int, ink func(value float64) color.NRGBA) image.Image {
	const near, far, softening = 0.2, 0.42, 0.02
	picture := image.NewNRGBA(image.Rect(0, 0, pixels, pixels))
	for row := range pixels {
		for column := range pixels {
			x, y := 2*(float64(column)+0.5)/float64(pixels)-1, 1-2*(float64(row)+0.5)/float64(pixels)
			if x*x+y*y > 1 {
				continue
			}
			var sum, weights float64
			nearest := math.Inf(1)
			for _, e := range electrodes {
				squared := (x-e.X)*(x-e.X) + (y-e.Y)*(y-e.Y)
				softened := squared + softening
				weight := 1 / (softened * softened * softened)
				sum += weight * e.Value
				weights += weight
				nearest = min(nearest, squared)
			}
			known := min(max((far-math.Sqrt(nearest))/(far-near), 0), 1)
			picture.SetNRGBA(column, row, ink(known*known*(3-2*known)*sum/weights))
		}
	}
	return picture
}

// The band of the motor rhythms, in Hz.
const (
	MotorLow  = 8
	MotorHigh = 30
)

// Complete tells whether there is a spectrum for every class and channel; a stored file may lack some.
func Complete(spectra model.Spectra) bool {
	for _, class := range spectra.Power {
		if len(class) != len(spectra.Channels) || slices.ContainsFunc(class, func(bins []float64) bool { return len(bins) != len(spectra.Hz) }) {
			return false
		}
	}
	return len(spectra.Power) > 0 && len(spectra.Power) == len(spectra.Classes)
}

// MotorContrast is, for each channel, the second class's motor rhythms over the first's, in dB.
func MotorContrast(spectra model.Spectra) []float64 {
	if len(spectra.Power) < 2 || !Complete(spectra) {
		return nil
	}
	levels := make([]float64, len(spectra.Channels))
	for channel := range levels {
		var first, second float64
		for bin, hz := range spectra.Hz {
			if hz >= MotorLow && hz <= MotorHigh {
				first += spectra.Power[0][channel][bin]
				second += spectra.Power[1][channel][bin]
			}
		}
		levels[channel] = 10 * math.Log10(second/first)
	}
	return levels
}
