package inputs

import (
	"math"
	"slices"
)

// findAccelerometer gives the first of three faint inputs in a row that add up to gravity, in g or in m/s², or -1.
// Devices send their motion sensors after the electrodes, and only that tells a lively gyroscope from EEG.
func findAccelerometer(stretches [][]float64, reasons []doubt) int {
	const axes, gravity, tolerance = 3, 9.81, 0.2
	if len(stretches) == 0 || len(stretches[0]) == 0 {
		return -1
	}
	for first := 1; first+axes <= len(reasons); first++ {
		if slices.Contains(reasons[first:first+axes], "") {
			continue
		}
		sample := stretches[len(stretches)/2][first:]
		size := math.Hypot(sample[0], math.Hypot(sample[1], sample[2]))
		if reasons[first] == faint && (math.Abs(size-1) < tolerance || math.Abs(size/gravity-1) < tolerance) {
			return first
		}
	}
	return -1
}
