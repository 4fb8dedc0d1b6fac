package trials

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/pipeline"
)

// Spectra cuts the trials, and gives their mean power from 2 to 45 Hz by class, channel and frequency. It leaves out outliers.
func (s *Set) Spectra(ctx context.Context) (hz []float64, power [][][]float64, err error) {
	newFront := func(in pipeline.Input) (pipeline.FrontEnd, error) { return newSpectrumFront(in), nil }
	if err := s.Cut(ctx, newFront); err != nil {
		return nil, nil, err
	}
	front := newSpectrumFront(s.Input())
	for bin := front.from; bin < front.to; bin++ {
		hz = append(hz, front.welch.Hz(bin))
	}
	kept := s.WithoutOutliers(s.All())
	for class, count := range s.Counts(kept) {
		mean := make([]float64, len(s.Channels)*len(hz))
		for _, i := range kept {
			if s.Trials[i].Class == class {
				floats.AddScaled(mean, 1/float64(count), s.Trials[i].Epoch)
			}
		}
		channels := make([][]float64, len(s.Channels))
		for c := range channels {
			channels[c] = mean[c*len(hz):][:len(hz)]
		}
		power = append(power, channels)
	}
	return hz, power, nil
}

type spectrumFront struct {
	ring               *dsp.Ring
	welch              *dsp.Welch
	channels, from, to int
	scratch            []float64
}

func newSpectrumFront(in pipeline.Input) *spectrumFront {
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
