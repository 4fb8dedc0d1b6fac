package features

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/csp"
	"headstart/model/internal/parameter"
	"headstart/model/internal/parzen"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("csp", func() pipeline.Feature { return &spatialPatterns{pairs: 3} })
	pipeline.RegisterFeature("fbcsp", func() pipeline.Feature { return &spatialPatterns{pairs: 2, keep: cspSelected, banked: true} })
	pipeline.RegisterDecoder("csp-lda", "csp", "lda")
	pipeline.RegisterDecoder("fbcsp", "fbcsp", "parzen")
}

const (
	cspBandHz = 4
	// Filter-bank CSP keeps so many components for each class it sets apart, and their partners.
	cspSelected = 4
)

// spatialPatterns is the log power of common spatial patterns: in one band, or in a bank of
// bands, from which the components that say most about the class are kept.
type spatialPatterns struct {
	Components []bandComponent `json:"components"`
	// All holds every component that was fitted, if each kept one's power is a share of its band's total.
	All []bandComponent `json:"all,omitempty"`

	pairs, keep       int
	low, high         float64 // in Hz; 0 leaves them to the input
	banked, normalise bool
}

func (s *spatialPatterns) Parameters() []parameter.Parameter {
	all := []parameter.Parameter{parameter.Whole("pairs", &s.pairs, 1, 32), parameter.Bool("normalise", &s.normalise)}
	if s.banked {
		all = append(all,
			parameter.Whole("keep", &s.keep, 1, 100), parameter.Number("low", &s.low, 0.5, 100), parameter.Number("high", &s.high, 1, 200))
	}
	return all
}

type bandComponent struct {
	Band int `json:"band"`
	csp.Component
}

func (s *spatialPatterns) bands(in pipeline.Input) (bands [][2]float64) {
	if !s.banked {
		low, high := in.BandOr(8, 30)
		return [][2]float64{{low, high}}
	}
	low, high := in.BandOr(8, 40)
	low, high = cmp.Or(s.low, low), cmp.Or(s.high, high)
	count := max(int((high-low)/cspBandHz), 1)
	width := (high - low) / float64(count)
	for i := range count {
		bands = append(bands, [2]float64{low + float64(i)*width, low + float64(i+1)*width})
	}
	return bands
}

func (s *spatialPatterns) FrontEnd(in pipeline.Input) (pipeline.FrontEnd, error) {
	f := &cspFront{traces: make([][]float64, len(in.Channels))}
	for _, band := range s.bands(in) {
		if band[0] >= band[1] || band[1] >= in.Rate/2 {
			return nil, fmt.Errorf("the filter bank's low must lie below its high, and that below half the rate (%g Hz)", in.Rate/2)
		}
		f.passbands = append(f.passbands, newPassband(in, dsp.BandPass(4, band[0], band[1], in.Rate)))
	}
	return f, nil
}

func (s *spatialPatterns) Fit(ctx context.Context, in pipeline.Input, ex pipeline.Examples) error {
	size := len(in.Channels) * len(in.Channels)
	for band := range s.bands(in) {
		covariances := make([][]float64, len(ex.X))
		for i, epoch := range ex.X {
			covariances[i] = epoch[band*size:][:size]
		}
		components, err := csp.Fit(csp.EqualPower(covariances), ex.Class, ex.Classes, s.pairs, csp.Shrinkage)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for _, component := range components {
			s.Components = append(s.Components, bandComponent{band, component})
		}
	}
	if s.normalise {
		s.All = s.Components
	}
	if s.banked {
		return s.keepInformative(ex)
	}
	return nil
}

func (s *spatialPatterns) keepInformative(ex pipeline.Examples) error {
	x := make([][]float64, len(ex.X))
	for i, epoch := range ex.X {
		x[i] = s.extract(nil, epoch)
	}
	bits, err := parzen.Information(x, ex.Class, ex.Classes)
	if err != nil {
		return err
	}
	order := make([]int, len(bits))
	floats.ArgsortStable(bits, order)
	best := order[max(len(order)-s.keep*(ex.Classes-1), 0):]
	var kept []bandComponent
	for i, component := range s.Components {
		if partner := i ^ 1; slices.Contains(best, i) || slices.Contains(best, partner) {
			kept = append(kept, component)
		}
	}
	s.Components = kept
	return nil
}

func (s *spatialPatterns) extract(dst, epoch []float64) []float64 {
	for _, c := range s.Components {
		power := c.logPower(epoch)
		if s.normalise {
			power -= s.logTotal(epoch, c.Band)
		}
		dst = append(dst, power)
	}
	return dst
}

func (c bandComponent) logPower(epoch []float64) float64 {
	return c.LogPower(epoch[c.Band*len(c.Filter)*len(c.Filter):])
}

// logTotal is the denominator of Ang et al. (2012): the power of all a band's components.
func (s *spatialPatterns) logTotal(epoch []float64, band int) float64 {
	total := math.SmallestNonzeroFloat64
	for _, c := range s.All {
		if c.Band == band {
			total += math.Exp(c.logPower(epoch))
		}
	}
	return math.Log(total)
}

func (s *spatialPatterns) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	bands := len(s.bands(in))
	misfit := func(c bandComponent) bool { return len(c.Filter) != len(in.Channels) || c.Band < 0 || c.Band >= bands }
	if len(s.Components) == 0 || slices.ContainsFunc(slices.Concat(s.Components, s.All), misfit) {
		return nil, pipeline.Shape{}, pipeline.ErrDamaged
	}
	return s.extract, pipeline.Shape{Rows: 1, Columns: len(s.Components)}, nil
}

// cspFront gives the covariance matrix of each band.
type cspFront struct {
	passbands
	traces [][]float64
}

func (f *cspFront) Epoch(dst []float64) []float64 {
	n := len(f.traces)
	dst = slices.Grow(dst, len(f.passbands)*n*n)
	for _, band := range f.passbands {
		dst = dst[:len(dst)+n*n]
		covariance := dst[len(dst)-n*n:]
		for i := range n {
			f.traces[i] = band.ring.Channel(f.traces[i][:0], i)
			for j, other := range f.traces[:i+1] {
				value := floats.Dot(f.traces[i], other) / float64(len(other))
				covariance[i*n+j], covariance[j*n+i] = value, value
			}
		}
	}
	return dst
}
