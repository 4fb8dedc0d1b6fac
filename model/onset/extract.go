package onset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
)

// frontEnd computes one method's features, causally and without labels.
type frontEnd interface {
	// push may change the samples.
	push(samples []float64)
	appendFrame(dst []float64) []float64
}

// Extractor turns a signal into frames of features.
type Extractor struct {
	front    frontEnd
	previous []float64 // as it came
	offset   []float64
	frozen   bool
	scratch  []float64
}

// NewExtractor prepares for interleaved samples of the setup's channels.
func NewExtractor(s Setup) (*Extractor, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	e := &Extractor{previous: make([]float64, len(s.Channels)), offset: make([]float64, len(s.Channels))}
	var err error
	switch s.Method {
	case Readiness:
		e.front = newReadinessFront(s)
	case Linear:
		e.front, err = newLinearFront(s)
	case NarrowBand, GMM:
		e.front, err = newSpectralFront(s)
	}
	return e, err
}

// Push takes whole, finite samples. Missing ones should repeat the sample before: the signal
// is then joined up where it resumes, since a step would ring in a slow filter for many seconds.
func (e *Extractor) Push(samples []float64) {
	e.scratch = append(e.scratch[:0], samples...)
	width := len(e.previous)
	for at := 0; at < len(e.scratch); at += width {
		sample := e.scratch[at : at+width]
		if e.frozen {
			for c, value := range sample {
				e.offset[c] += value - e.previous[c]
			}
		}
		// A lone channel repeats itself by chance too often to tell.
		e.frozen = width > 1 && slices.Equal(sample, e.previous)
		copy(e.previous, sample)
		floats.Sub(sample, e.offset)
	}
	e.front.push(e.scratch)
}

// AppendFrame appends the present features to dst. Call it once after every Setup.Step samples.
func (e *Extractor) AppendFrame(dst []float64) []float64 { return e.front.appendFrame(dst) }

// frameSize is the number of features in a frame.
func (s Setup) frameSize() int {
	perChannel := len(s.bands())
	switch s.Method {
	case Readiness:
		perChannel += slowLags
	case Linear:
		perChannel += timePoints
	case NarrowBand, GMM:
	}
	return perChannel * len(s.Channels)
}

// band runs from its first frequency to just below its second, in Hz.
type band [2]float64

func evenBands(from, width float64, count int) []band {
	bands := make([]band, count)
	for i := range bands {
		bands[i] = band{from + float64(i)*width, from + float64(i+1)*width}
	}
	return bands
}

func (s Setup) bands() []band {
	switch s.Method {
	case NarrowBand:
		return append(evenBands(8, 2, 10), evenBands(28, 3, 6)...)
	case GMM:
		return evenBands(8, 2, 10)
	case Linear:
		return evenBands(5, 5, 5)
	default:
		return []band{{8, 13}, {13, 30}}
	}
}

// leastPower keeps the logarithm of a flat channel finite.
const leastPower = 1e-30

// bandPowers gives the log multitaper power of the latest window, by channel and then band.
type bandPowers struct {
	ring            *dsp.Ring
	multitaper      *dsp.Multitaper
	channels        int
	linear          bool // leaves out the logarithm
	bins            [][2]int
	window, density []float64
}

func newBandPowers(s Setup, nw float64) (*bandPowers, error) {
	n := int(math.Round(s.Seconds() * s.Rate))
	multitaper, err := dsp.NewMultitaper(n, s.Rate, nw)
	p := &bandPowers{ring: dsp.NewRing(len(s.Channels), n), multitaper: multitaper, channels: len(s.Channels), linear: s.variant.linear}
	for _, b := range s.bands() {
		p.bins = append(p.bins, [2]int{int(math.Ceil(b[0] * s.Seconds())), int(math.Ceil(b[1] * s.Seconds()))})
	}
	return p, err
}

func (p *bandPowers) appendFrame(dst []float64) []float64 {
	for c := range p.channels {
		p.window = p.ring.Channel(p.window[:0], c)
		dsp.Detrend(p.window)
		p.density = p.multitaper.Density(p.density, p.window)
		for _, bins := range p.bins {
			power := mean(p.density[bins[0]:bins[1]]) + leastPower
			if !p.linear {
				power = math.Log(power)
			}
			dst = append(dst, power)
		}
	}
	return dst
}

// spectralFront is the front end of both papers: common average, then narrow bands.
type spectralFront struct{ *bandPowers }

func newSpectralFront(s Setup) (spectralFront, error) {
	// Three tapers, which smooth over ±2 Hz; more would blur bands that are 2 Hz wide.
	powers, err := newBandPowers(s, 2)
	return spectralFront{powers}, err
}

func (f spectralFront) push(samples []float64) {
	dsp.CommonAverage(samples, f.channels)
	f.ring.Push(samples)
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }
