package features

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/parameter"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("ar", autoregression{order: arOrder, bandpass: true}.feature)
	pipeline.RegisterFeature("arpsd", autoregression{order: arOrder, bandpass: true, spectrum: true}.feature)
	pipeline.RegisterDecoder("ar-svm", "ar", "svm")
	pipeline.RegisterDecoder("ar-linsvm", "ar", "linsvm")
	pipeline.RegisterDecoder("ar-polysvm", "ar", "polysvm")
	pipeline.RegisterDecoder("arpsd-svm", "arpsd", "svm")
}

const (
	arOrder   = 6
	arSeconds = 0.3
	arStepHz  = 2
)

// autoregression is each channel's Yule-Walker coefficients, or the log spectrum that they imply.
// An epoch longer than one segment gives the mean over half-overlapping segments.
type autoregression struct {
	order              int
	bandpass, spectrum bool
}

func (a autoregression) feature() pipeline.Feature {
	return &unlearned{a.front, []parameter.Parameter{parameter.Whole("order", &a.order, 1, 30), parameter.Bool("bandpass", &a.bandpass)}}
}

type arFront struct {
	*passband
	channels, segment int
	frequencies       []float64 // in cycles per sample; none when the coefficients are wanted
	trace, part, sum  []float64
	coefficients      []float64
}

func (a *autoregression) front(in pipeline.Input) (pipeline.FrontEnd, pipeline.Shape, error) {
	low, high := in.BandOr(8, 45)
	var sections []dsp.Biquad
	if a.bandpass {
		// The upper slope is gentle, or the few coefficients would all go to describing it.
		sections = append(dsp.HighPass(4, low, in.Rate), dsp.LowPass(2, high, in.Rate)...)
	}
	f := &arFront{
		passband: newPassband(in, sections), channels: len(in.Channels),
		segment: min(int(math.Round(arSeconds*in.Rate)), in.Samples()),
		sum:     make([]float64, a.order), coefficients: make([]float64, a.order),
	}
	if a.spectrum {
		for hz := low; hz <= high; hz += arStepHz {
			f.frequencies = append(f.frequencies, hz/in.Rate)
		}
		f.sum = make([]float64, len(f.frequencies))
	}
	return f, pipeline.Shape{Rows: f.channels, Columns: len(f.sum)}, nil
}

func (f *arFront) Epoch(dst []float64) []float64 {
	for c := range f.channels {
		f.trace = f.ring.Channel(f.trace[:0], c)
		clear(f.sum)
		segments := 0.0
		for end := len(f.trace); end >= f.segment; end -= (f.segment + 1) / 2 {
			f.add(f.trace[end-f.segment : end])
			segments++
		}
		for _, sum := range f.sum {
			if f.frequencies == nil {
				dst = append(dst, sum/segments)
			} else {
				dst = append(dst, math.Log(sum/segments+1e-12))
			}
		}
	}
	return dst
}

func (f *arFront) add(segment []float64) {
	f.part = append(f.part[:0], segment...)
	subtractMean(f.part)
	variance := dsp.YuleWalker(f.coefficients, f.part)
	if f.frequencies == nil && variance > 1e-12 { // what is left of a flat channel is rounding error
		floats.Add(f.sum, f.coefficients)
	}
	for i, frequency := range f.frequencies {
		f.sum[i] += dsp.ARSpectrum(f.coefficients, variance, frequency)
	}
}
