package capcheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/internal/stats"
)

// decoderBand is what the default decoder reads. Drift, offset and mains lie outside it.
var decoderBand = Band{7, 45}

const (
	// startUpSeconds of a signal are not rated: an amplifier starts with a step, and its own filters ring.
	startUpSeconds = 1.0
	// pieceSeconds is short enough for a blink or a pop to spoil only some of the pieces.
	pieceSeconds = 0.5
	// calmShare of the pieces set an electrode's level. A poor contact is poor all the time; a jaw relaxes now and then.
	calmShare = 1.0 / 3

	// lowestTone is where a narrow peak can no longer be the alpha or mu rhythm, in Hz.
	lowestTone = 15
	// toneContrast is how far the density of a tone stands above the floor.
	toneContrast = 20
	// atRail is the share of the range from which a sample counts as clipped, and pastRail that which disproves the range.
	atRail   = 0.99
	pastRail = 1.02
)

// measures describe one electrode. Voltages are RMS, in µV.
type measures struct {
	amplitude      float64 // over 2–40 Hz
	mains, mainsHz float64
	offset         float64
	rangeUsed      float64 // the share of the amplifier's range that is in use; 0 when that is unknown
	clipped        float64 // the share of samples at the amplifier's limit

	// These are taken after the decoder's filters.
	pieces       []float64 // the level of each piece
	residual     float64   // the level of the calm pieces
	floor        float64   // and of their broadband part, without rhythms and tones
	tone, toneHz float64
	fingerprint  []float64 // see meter.fingerprint
}

// meter measures the channels of one stretch of signal.
type meter struct {
	rate    float64
	band    Band
	filters []dsp.Biquad
	second  *spectrogram
	piece   *spectrogram
}

func newMeter(rate float64, samples int) *meter {
	length := func(seconds float64) int { return max(2, min(int(math.Round(seconds*rate)), samples)) }
	high := min(decoderBand.High, 0.45*rate)
	band := Band{min(decoderBand.Low, high/2), high}
	return &meter{
		rate:    rate,
		band:    band,
		filters: slices.Concat(dsp.HighPass(4, band.Low, rate), dsp.LowPass(4, band.High, rate), mainsNotches(rate, band.High)),
		second:  newSpectrogram(length(1), rate),
		piece:   newSpectrogram(length(pieceSeconds), rate),
	}
}

// afterStartUp drops the start of the interleaved samples, as far as a second of them remains.
func afterStartUp(samples []float64, rate float64, width int) []float64 {
	spare := len(samples)/width - int(rate)
	return samples[width*max(0, min(spare, int(startUpSeconds*rate))):]
}

// pick copies one channel out of interleaved samples.
func pick(samples []float64, channel, width int) []float64 {
	x := make([]float64, 0, len(samples)/width)
	for i := channel; i < len(samples); i += width {
		x = append(x, samples[i])
	}
	return x
}

// measure takes one channel, and overwrites it. What holds no numbers measures as flat.
func (m *meter) measure(x []float64, fullScale float64) measures {
	var result measures
	sum := floats.Sum(x)
	if len(x) < m.second.length || math.IsNaN(sum) || math.IsInf(sum, 0) {
		return result
	}
	result.offset = sum / float64(len(x))
	result.rangeUsed, result.clipped = headroom(x, fullScale)
	m.measureRaw(x, &result)

	dsp.Detrend(x)
	dsp.NewFilter(m.filters, 1).Apply(x, x)
	// The notches take a moment to meet the mains.
	settling := min(m.piece.length/2, len(x)-m.piece.length)
	m.measureFiltered(x[settling:], &result)
	return result
}

// headroom gives the share of the range that a channel uses, and the share of its samples that are clipped.
func headroom(x []float64, fullScale float64) (used, clipped float64) {
	sorted := slices.Sorted(slices.Values(x))
	clipped = float64(heapAtStart(sorted))
	slices.Reverse(sorted)
	clipped += float64(heapAtStart(sorted))

	peak := max(sorted[0], -sorted[len(sorted)-1])
	if fullScale > 0 && peak < pastRail*fullScale {
		used = math.Abs(sorted[len(sorted)/2]) / fullScale
		railed := floats.Count(func(v float64) bool { return math.Abs(v) >= atRail*fullScale }, x)
		clipped = max(clipped, float64(railed))
	}
	return used, clipped / float64(len(x))
}

// heapAtStart counts the sorted values that a limit has piled up on the first. A coarse converter repeats values
// too, but has more of them away from the extreme.
func heapAtStart(sorted []float64) int {
	repeats := func(from int) int {
		return slices.IndexFunc(sorted[from:], func(v float64) bool { return v != sorted[from] })
	}
	first := repeats(0)
	if first < 0 {
		return 0
	}
	next := repeats(first)
	if next < 0 || first <= 2*next {
		return 0
	}
	return first
}

func (m *meter) measureRaw(x []float64, result *measures) {
	spectra := m.second.of(x)
	result.amplitude = stats.Quantile(m.second.levels(spectra, Band{2, 40}), calmShare)
	for _, hz := range mainsFrequencies {
		mains := stats.Median(m.second.levels(spectra, Band{hz - 2, hz + 2}))
		if result.mainsHz == 0 || mains > result.mains {
			result.mains, result.mainsHz = mains, hz
		}
	}
}

func (m *meter) measureFiltered(x []float64, result *measures) {
	spectra := m.piece.of(x)
	result.pieces = m.piece.levels(spectra, Band{0, m.rate / 2})
	result.residual = stats.Quantile(result.pieces, calmShare)

	from, to := m.piece.bins(m.band)
	density := m.piece.calmDensity(spectra)[from:to]
	typical := stats.Median(density)
	result.floor = math.Sqrt(typical * (m.band.High - m.band.Low))
	if len(density) == 0 {
		return
	}
	result.fingerprint = fingerprint(spectra, from, to)

	top := floats.MaxIdx(density)
	hz := m.piece.hz(from + top)
	if hz >= lowestTone && density[top] > toneContrast*typical {
		result.tone = stats.Quantile(m.piece.levels(spectra, Band{hz - 3, hz + 3}), calmShare)
		result.toneHz = hz
	}
}

// fingerprint is a unit vector of the phases in a band. The product of two is the correlation of their signals with
// every moment and frequency weighing the same, so that no hum, tone or blink can pass for a shared scalp.
func fingerprint(spectra [][]complex128, from, to int) []float64 {
	var phases []float64
	for _, spectrum := range spectra {
		for _, c := range spectrum[from:to] {
			size := math.Sqrt(power(c)) + math.SmallestNonzeroFloat64
			phases = append(phases, real(c)/size, imag(c)/size)
		}
	}
	floats.Scale(math.Sqrt(2/float64(len(phases))), phases)
	return phases
}
