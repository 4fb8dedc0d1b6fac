package dsp_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

// A band-pass brings out a 10 Hz rhythm of 20 µV under mains hum five times its size.
func Example() {
	const rate = 250
	signal := make([]float64, 8*rate)
	for i := range signal {
		turn := 2 * math.Pi * float64(i) / rate
		signal[i] = 20*math.Sin(10*turn) + 100*math.Sin(50*turn)
	}
	welch := dsp.NewWelch(rate, rate)
	fmt.Println("before:", welch.Hz(floats.MaxIdx(welch.Power(nil, signal))), "Hz")

	dsp.NewFilter(dsp.BandPass(4, 8, 30, rate), 1).Apply(signal, signal)
	fmt.Println("after:", welch.Hz(floats.MaxIdx(welch.Power(nil, signal))), "Hz")
	// Output:
	// before: 50 Hz
	// after: 10 Hz
}
