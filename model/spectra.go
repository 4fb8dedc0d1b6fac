package model

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/stage"
)

// Spectra are the mean power spectra of each class's trials, against the common average.
type Spectra struct {
	Classes  []string      `json:"classes"`
	Channels []string      `json:"channels"`
	Hz       []float64     `json:"hz"`
	Power    [][][]float64 `json:"power"` // µV²/Hz by class, channel and frequency
}

// ClassSpectra gives spectra from 2 to 45 Hz of the trials that Calibrate would learn from.
func ClassSpectra(recs []Recording, opts Options) (Spectra, error) {
	set, err := newTrialSet(recs, opts)
	if err != nil {
		return Spectra{}, err
	}
	newFront := func(in stage.Input) (stage.FrontEnd, error) { return newSpectrumFront(in), nil }
	if err := set.cut(context.Background(), recs, nil, newFront); err != nil {
		return Spectra{}, err
	}
	spectra := Spectra{Classes: set.ClassNames, Channels: set.Inputs}
	front := newSpectrumFront(set.input())
	for bin := front.from; bin < front.to; bin++ {
		spectra.Hz = append(spectra.Hz, front.welch.Hz(bin))
	}
	kept, bins := set.withoutOutliers(set.all()), len(spectra.Hz)
	for class, count := range set.counts(kept) {
		mean := make([]float64, len(set.Inputs)*bins)
		for _, i := range kept {
			if set.trials[i].class == class {
				floats.AddScaled(mean, 1/float64(count), set.trials[i].epoch)
			}
		}
		channels := make([][]float64, len(set.Inputs))
		for c := range channels {
			channels[c] = mean[c*bins:][:bins]
		}
		spectra.Power = append(spectra.Power, channels)
	}
	return spectra, nil
}

type spectrumFront struct {
	ring               *dsp.Ring
	welch              *dsp.Welch
	channels, from, to int
	scratch            []float64
}

func newSpectrumFront(in stage.Input) *spectrumFront {
	f := &spectrumFront{
		ring:     dsp.NewRing(len(in.Channels), in.Samples()),
		welch:    dsp.NewWelch(min(int(in.Rate), in.Samples()), in.Rate),
		channels: len(in.Channels),
	}
	f.from, f.to = f.welch.Band(1.9, 45.1)
	return f
}

func (f *spectrumFront) Push(samples []float64) {
	f.scratch = append(f.scratch[:0], samples...)
	dsp.CommonAverage(f.scratch, f.channels)
	f.ring.Push(f.scratch)
}

func (f *spectrumFront) Epoch(dst []float64) []float64 {
	for c := range f.channels {
		f.scratch = f.ring.Channel(f.scratch[:0], c)
		dsp.Detrend(f.scratch)
		dst = append(dst, f.welch.Power(nil, f.scratch)[f.from:f.to]...)
	}
	return dst
}
