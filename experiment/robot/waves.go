package robot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"headstart/dsp"
	"headstart/model"
	"headstart/model/onset"
)

// The stretch around a press, in seconds.
const (
	waveBefore   = 3
	waveAfter    = 1.5
	waveStep     = 0.05
	wavePoints   = int((waveBefore+waveAfter)/waveStep) + 1
	waveBaseline = 20  // points at the start, against which changes are measured
	waveMargin   = 0.5 // for the filters to settle
)

// A hand starts to move about usualLead seconds before its button closes. EMG tells how long.
const (
	usualLead = 0.1
	mostLead  = 0.5
)

// pressWaves are one press's curves, each of wavePoints.
type pressWaves struct {
	slow  []float64
	power [][]float64 // for each EEG channel
	emg   []float64
}

// waveSet cuts the raw signal around each press as it goes by, and keeps only the curves.
type waveSet struct {
	layout         model.Layout
	eeg, reference []int
	emg            int // -1 without one
	cz, c3         int // places in eeg
	recent         *dsp.Ring
	length         int
	pending        []int64
	presses        []pressWaves
	leads          map[float64]float64 // by the time of the press
}

func newWaveSet(layout model.Layout) *waveSet {
	w := &waveSet{layout: layout, leads: map[float64]float64{}, length: int((waveBefore + waveAfter + 4*waveMargin) * layout.Rate)}
	w.recent = dsp.NewRing(len(layout.Channels), w.length)
	w.emg = slices.IndexFunc(layout.Channels, func(c model.Channel) bool { return c.Role == model.EMG })
	for c, channel := range layout.Channels {
		if channel.Role != model.EEG {
			continue
		}
		w.eeg = append(w.eeg, c)
		// The reference lies low and away from the eyes; a common average would halve the potential.
		if at := channel.Position; at != [3]float64{} && at[2] < 0.4 && at[1] < 0.3 {
			w.reference = append(w.reference, c)
		}
	}
	w.cz, w.c3 = w.nearest([3]float64{0, 0, 1}), w.nearest([3]float64{-0.72, 0, 0.69})
	if len(w.reference) == len(w.eeg) {
		w.reference = nil
	}
	return w
}

func (w *waveSet) nearest(site [3]float64) int {
	best, closest := 0, math.Inf(-1)
	for i, c := range w.eeg {
		if closeness := floats.Dot(site[:], w.layout.Channels[c].Position[:]); closeness > closest {
			best, closest = i, closeness
		}
	}
	return best
}

// push takes a short run of samples that ends at next.
func (w *waveSet) push(samples []float64, next int64) {
	w.recent.Push(samples)
	for len(w.pending) > 0 && float64(next-w.pending[0]) >= waveAfter*w.layout.Rate {
		if press := w.length - int(next-w.pending[0]); float64(press) >= (waveBefore+waveMargin)*w.layout.Rate {
			w.cut(press, float64(w.pending[0])/w.layout.Rate)
		}
		w.pending = w.pending[1:]
	}
}

// cut takes the curves around the press, which lies at that place among the recent samples.
func (w *waveSet) cut(press int, time float64) {
	rate := w.layout.Rate
	var cut pressWaves
	if w.emg >= 0 {
		emg := w.recent.Channel(nil, w.emg)
		cut.emg = w.thin(onset.Rectify(emg, rate), press)
		for _, burst := range onset.Bursts(emg, rate) {
			if lead := float64(press)/rate - burst.Start; lead > -usualLead && lead <= mostLead {
				w.leads[time] = max(lead, 0)
			}
		}
	}
	average := w.meanOf(w.eeg)
	if math.IsNaN(floats.Sum(average)) || math.IsInf(floats.Sum(average), 0) {
		return
	}
	slow := w.recent.Channel(nil, w.eeg[w.cz])
	floats.Sub(slow, w.meanOf(w.reference))
	cut.slow = w.thin(slow, press)
	floats.AddConst(-mean(cut.slow[:waveBaseline]), cut.slow)
	for _, c := range w.eeg {
		rhythm := w.recent.Channel(nil, c)
		if len(w.eeg) > 1 {
			floats.Sub(rhythm, average)
		}
		dsp.NewFilter(dsp.BandPass(3, 8, 30, rate), 1).Apply(rhythm, rhythm)
		floats.Mul(rhythm, rhythm)
		cut.power = append(cut.power, smooth(w.thin(rhythm, press), 3))
	}
	w.presses = append(w.presses, cut)
}

func (w *waveSet) meanOf(channels []int) []float64 {
	sum := make([]float64, w.length)
	var samples []float64
	for _, c := range channels {
		samples = w.recent.Channel(samples[:0], c)
		floats.AddScaled(sum, 1/float64(len(channels)), samples)
	}
	return sum
}

// thin averages the samples around each point of a wave.
func (w *waveSet) thin(samples []float64, press int) []float64 {
	edge := func(point int) int {
		return min(len(samples), press+int(((float64(point)-0.5)*waveStep-waveBefore)*w.layout.Rate))
	}
	points := make([]float64, wavePoints)
	for i := range points {
		points[i] = mean(samples[edge(i):edge(i+1)])
	}
	return points
}

// leadOf is how long before a press the hand began to move.
func (w *waveSet) leadOf(press float64) float64 {
	if lead, seen := w.leads[press]; seen {
		return lead
	}
	return usualLead
}

func (w *waveSet) average() *Waves {
	if len(w.presses) == 0 {
		return nil
	}
	name := func(i int) string { return w.layout.Channels[w.eeg[i]].Name }
	waves := &Waves{
		Presses: len(w.presses), Seconds: rounded(floats.Span(make([]float64, wavePoints), -waveBefore, waveAfter)),
		ReadinessChannel: name(w.cz), DesyncChannel: name(w.c3),
		Readiness: rounded(smooth(w.typical(func(p pressWaves) []float64 { return p.slow }), 1)),
	}
	if w.emg >= 0 {
		waves.EMG = rounded(w.typical(func(p pressWaves) []float64 { return p.emg }))
	}
	const press, halfSecond = int(waveBefore / waveStep), int(0.5 / waveStep)
	for i := range w.eeg {
		change := percentChange(w.typical(func(p pressWaves) []float64 { return p.power[i] }))
		waves.Map = append(waves.Map, PowerChange{Channel: name(i), Percent: math.Round(mean(change[press-halfSecond : press+halfSecond+1]))})
		if i == w.c3 {
			waves.Desync = rounded(change)
		}
	}
	return waves
}

// typical averages a curve over the presses, leaving out the highest and lowest sixth at each
// point, so that a blink or a bump does not show.
func (w *waveSet) typical(curve func(pressWaves) []float64) []float64 {
	points, values := make([]float64, wavePoints), make([]float64, len(w.presses))
	for point := range points {
		for i, p := range w.presses {
			values[i] = curve(p)[point]
		}
		slices.Sort(values)
		points[point] = mean(values[len(values)/6 : len(values)-len(values)/6])
	}
	return points
}

func percentChange(power []float64) []float64 {
	change := make([]float64, len(power))
	if usual := mean(power[:waveBaseline]); usual > 1e-30 {
		for i, value := range power {
			change[i] = 100 * (value/usual - 1)
		}
	}
	return change
}

func smooth(points []float64, reach int) []float64 {
	smoothed := make([]float64, len(points))
	for i := range points {
		smoothed[i] = mean(points[max(0, i-reach):min(len(points), i+reach+1)])
	}
	return smoothed
}

// rounded keeps the stored result short.
func rounded(points []float64) []float64 {
	for i, value := range points {
		points[i] = math.Round(100*value) / 100
	}
	return points
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }
