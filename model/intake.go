package model

import (
	"errors"
	"fmt"
	"math"

	"headstart/dsp"
)

// eyeCorrection subtracts from the EEG what the EOG channels explain of it.
type eyeCorrection struct {
	Channels []string    `json:"channels"` // the EOG
	Weights  [][]float64 `json:"weights"`  // a row for each of the model's channels, a column for each EOG
}

func (e *eyeCorrection) check(channels int) error {
	if e == nil {
		return nil
	}
	fits := len(e.Weights) == channels
	for _, row := range e.Weights {
		fits = fits && len(row) == len(e.Channels)
	}
	if !fits {
		return errors.New("the eye correction was fitted to other channels")
	}
	return nil
}

// rateTolerance allows for a nominal 500 Hz that a file states as its measured 499.83.
const rateTolerance = 0.005

// largestSample is beyond any amplifier's range in µV, and small enough to square safely.
const largestSample = 1e9

// intake picks a model's channels from a signal and makes them finite.
type intake struct {
	width     int // of the signal
	eeg, eog  []int
	eyes      *eyeCorrection
	filter    *dsp.Filter
	last      []float64 // the latest finite value of each of the signal's channels
	out       []float64
	taken     int64
	lastFault int64 // the count of samples up to the latest missing one; 0 if none was
}

func newIntake(h *header, layout Layout) (*intake, error) {
	if !(math.Abs(layout.Rate/h.SampleRate-1) <= rateTolerance) {
		return nil, fmt.Errorf("its rate is %g Hz, not %g Hz", layout.Rate, h.SampleRate)
	}
	in := &intake{width: len(layout.Channels), eyes: h.Eyes, last: make([]float64, len(layout.Channels))}
	var sections []dsp.Biquad
	if h.Filter != [2]float64{} {
		sections = dsp.BandPass(2, h.Filter[0], h.Filter[1], h.SampleRate)
	}
	if h.Notch != 0 {
		sections = append(sections, dsp.Notch(h.Notch, 15, h.SampleRate)...)
	}
	in.filter = dsp.NewFilter(sections, len(h.Inputs))
	var err error
	if in.eeg, err = layout.find(h.Inputs, EEG); err == nil && h.Eyes != nil {
		in.eog, err = layout.find(h.Eyes.Channels, EOG)
	}
	return in, err
}

// take returns the model's channels of whole samples, valid until the next call.
// A missing value repeats the one before.
func (in *intake) take(samples []float64) []float64 {
	in.out = in.out[:0]
	for ; len(samples) >= in.width; samples = samples[in.width:] {
		in.taken++
		for i, c := range in.eeg {
			value := in.finite(samples, c)
			for j, eye := range in.eog {
				value -= in.eyes.Weights[i][j] * in.finite(samples, eye)
			}
			in.out = append(in.out, value)
		}
	}
	in.filter.Apply(in.out, in.out)
	return in.out
}

func (in *intake) finite(sample []float64, channel int) float64 {
	if math.Abs(sample[channel]) < largestSample {
		in.last[channel] = sample[channel]
	} else {
		in.lastFault = in.taken
	}
	return in.last[channel]
}
