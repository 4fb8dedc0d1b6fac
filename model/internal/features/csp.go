package features

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model/internal/csp"
	"headstart/model/internal/parzen"
	"headstart/model/internal/pipeline"
)

func init() {
	pipeline.RegisterFeature("csp", func() pipeline.Feature { return &spatialPatterns{pairs: 3} })
	pipeline.RegisterFeature("fbcsp", func() pipeline.Feature { return &spatialPatterns{pairs: 2, banked: true} })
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
	pairs      int
	banked     bool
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
	best := order[max(len(order)-cspSelected*(ex.Classes-1), 0):]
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
		dst = append(dst, c.LogPower(epoch[c.Band*len(c.Filter)*len(c.Filter):]))
	}
	return dst
}

func (s *spatialPatterns) Extractor(in pipeline.Input) (pipeline.Extract, pipeline.Shape, error) {
	bands := len(s.bands(in))
	misfit := func(c bandComponent) bool { return len(c.Filter) != len(in.Channels) || c.Band < 0 || c.Band >= bands }
	if len(s.Components) == 0 || slices.ContainsFunc(s.Components, misfit) {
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
