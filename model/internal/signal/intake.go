package signal

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"headstart/dsp"
)

// EyeCorrection subtracts from the EEG what the EOG channels explain of it.
type EyeCorrection struct {
	Channels []string    `json:"channels"` // the EOG
	Weights  [][]float64 `json:"weights"`  // a row for each of the model's channels, a column for each EOG
}

func (e *EyeCorrection) check(channels int) error {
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

// Intake picks a model's channels from a signal and makes them finite.
type Intake struct {
	Width int     // of the signal
	Taken int64   // samples so far
	Gap   Stretch // the latest

	eeg, eog []int
	eyes     *EyeCorrection
	filter   *dsp.Filter // may be nil
	filtered []float64
	last     []float64 // the latest finite value of each of the signal's channels
	out      []float64
	leftOut  []int // channels of the model that the layout ignores; they stay flat
	missing  []Stretch
	patience int64 // samples after which a missing channel counts as dead
}

// NewIntake says what the layout lacks, if anything.
func NewIntake(h *Header, layout Layout) (*Intake, error) {
	if !(math.Abs(layout.Rate/h.Rate-1) <= rateTolerance) {
		return nil, fmt.Errorf("its rate is %g Hz, not %g Hz", layout.Rate, h.Rate)
	}
	in := &Intake{Width: len(layout.Channels), eyes: h.Eyes, last: make([]float64, len(layout.Channels))}
	var sections []dsp.Biquad
	if h.Filter != [2]float64{} {
		sections = dsp.BandPass(2, h.Filter[0], h.Filter[1], h.Rate)
	}
	if h.Notch != 0 {
		sections = append(sections, dsp.Notch(h.Notch, 15, h.Rate)...)
	}
	if sections != nil {
		in.filter, in.filtered = dsp.NewFilter(sections, len(h.Channels)), make([]float64, len(h.Channels))
	}
	in.patience = int64(h.Rate / 4)
	layout, in.leftOut = layout.tolerating(h.Channels)
	var err error
	in.eeg, err = layout.Find(h.Channels, EEG)
	if err == nil && h.Eyes != nil {
		in.eog, err = layout.Find(h.Eyes.Channels, EOG)
	}
	return in, err
}

// Take returns the model's channels of whole samples, valid until the next call.
// A missing value repeats the one before.
func (in *Intake) Take(samples []float64) []float64 {
	in.out = in.out[:0]
	for ; len(samples) >= in.Width; samples = samples[in.Width:] {
		in.Taken++
		first := len(in.out)
		for _, c := range in.eeg {
			v := samples[c]
			if !(math.Abs(v) < largestSample) || in.leftOut != nil {
				in.out = in.mend(in.out[:first], samples)
				break
			}
			in.out = append(in.out, v)
		}
		for i, c := range in.eeg {
			in.last[c] = in.out[first+i]
		}
		for j, c := range in.eog {
			if math.Abs(samples[c]) < largestSample {
				in.last[c] = samples[c]
			}
			for i, weights := range in.eyes.Weights {
				in.out[first+i] -= weights[j] * in.last[c]
			}
		}
		if in.filter != nil {
			in.runFilter(in.out[first:])
		}
	}
	return in.out
}

// runFilter stands still through a gap, so that what follows sees a gap and not a fading signal.
func (in *Intake) runFilter(sample []float64) {
	if in.Gap.Last == in.Taken {
		in.filter.Reset()
	} else {
		in.filter.Apply(in.filtered, sample)
	}
	copy(sample, in.filtered)
}

// mend appends a sample that lacks values. That is a fault, unless just some channels have been
// missing for a while: then they are dead electrodes, and the others carry on.
func (in *Intake) mend(dst, sample []float64) []float64 {
	if in.missing == nil {
		in.missing = make([]Stretch, in.Width)
	}
	present, fresh := 0, false
	for _, c := range in.eeg {
		switch gone := &in.missing[c]; {
		case slices.Contains(in.leftOut, c):
		case math.Abs(sample[c]) < largestSample:
			in.last[c] = sample[c]
			present++
		default:
			gone.extend(in.Taken)
			fresh = fresh || gone.Length() <= in.patience
		}
		dst = append(dst, in.last[c])
	}
	if fresh || 2*present < len(in.eeg) {
		in.Gap.extend(in.Taken)
	}
	return dst
}

// Stretch is a run of samples, counted from 1.
type Stretch struct{ first, Last int64 }

// extend adds a sample, and starts a new run unless it follows on.
func (s *Stretch) extend(sample int64) {
	if s.Last == 0 || sample != s.Last+1 {
		s.first = sample
	}
	s.Last = sample
}

// Length counts the samples.
func (s Stretch) Length() int64 { return s.Last - s.first + 1 }
