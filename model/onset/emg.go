package onset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"headstart/dsp"
	"headstart/internal/stats"
)

const (
	emgCutoffHz     = 20
	emgWindow       = 0.05 // seconds
	emgDeviations   = 3
	emgPause        = 0.25 // seconds; a shorter one is part of the burst
	emgLeastSeconds = 0.15 // above the threshold; a heartbeat is shorter
	// emgLeastShare of the usual burst's height sets movements apart from twitches.
	emgLeastShare = 0.25
)

// Burst is a stretch of muscle activity, in seconds.
type Burst struct {
	Start float64 // where the activity leaves rest
	Rise  float64 // where it first reaches half its height
	End   float64
}

// Rectify removes the offset and movement artefacts from a channel of EMG, and takes its
// magnitude. A missing value repeats the one before.
func Rectify(emg []float64, rate float64) []float64 {
	rectified := slices.Clone(emg)
	last := 0.0
	if first := slices.IndexFunc(emg, finite); first >= 0 {
		last = emg[first]
	}
	for i, value := range rectified {
		if finite(value) {
			last = value
		}
		rectified[i] = last
	}
	dsp.NewFilter(dsp.HighPass(2, min(emgCutoffHz, rate/4), rate), 1).Apply(rectified, rectified)
	for i, value := range rectified {
		rectified[i] = math.Abs(value)
	}
	return rectified
}

func finite(value float64) bool { return math.Abs(value) < 1e9 }

// Bursts finds muscle activity after Hodges and Bui (1996): where the mean of the rectified EMG
// over 50 ms exceeds the mean at rest by three deviations. The quieter half of the signal is rest.
func Bursts(emg []float64, rate float64) []Burst {
	if len(emg) == 0 {
		return nil
	}
	envelope, threshold := envelopeOf(emg, rate, emgDeviations)

	var bursts []Burst
	var heights []float64
	for _, run := range runsAbove(envelope, threshold, int(emgPause*rate)) {
		span := envelope[run[0]:run[1]]
		if active := floats.Count(func(v float64) bool { return v > threshold }, span); float64(active) < emgLeastSeconds*rate {
			continue
		}
		height := slices.Max(span)
		rise := run[0] + slices.IndexFunc(span, func(v float64) bool { return v >= height/2 })
		bursts = append(bursts, Burst{Start: float64(run[0]) / rate, Rise: float64(rise) / rate, End: float64(run[1]) / rate})
		heights = append(heights, height)
	}
	if len(bursts) == 0 {
		return nil
	}
	usual := stat.Quantile(0.75, stat.Empirical, slices.Sorted(slices.Values(heights)), nil)
	var strong []Burst
	for i, burst := range bursts {
		if heights[i] >= emgLeastShare*usual {
			strong = append(strong, burst)
		}
	}
	return strong
}

// Crossings times each of the Bursts as the GMM thesis does: from where the envelope first exceeds rest by
// one deviation until it first falls below that again. The bursts stand in for the thesis's button presses.
func Crossings(emg []float64, rate float64) (movements []Movement) {
	bursts := Bursts(emg, rate)
	if len(bursts) == 0 {
		return nil
	}
	envelope, threshold := envelopeOf(emg, rate, 1)
	for _, run := range runsAbove(envelope, threshold, 0) {
		m := Movement{Onset: float64(run[0]) / rate, Offset: float64(run[1]) / rate}
		if slices.ContainsFunc(bursts, func(b Burst) bool { return b.Rise >= m.Onset && b.Rise < m.Offset }) {
			movements = append(movements, m)
		}
	}
	return movements
}

// envelopeOf also gives the level that lies so many deviations above rest.
func envelopeOf(emg []float64, rate, deviations float64) (envelope []float64, threshold float64) {
	rectified := Rectify(emg, rate)
	return movingMean(rectified, int(emgWindow*rate/2)), restThreshold(rectified, rate, deviations)
}

// restThreshold measures rest on the quieter half of the half-seconds that are not dropouts.
func restThreshold(rectified []float64, rate, deviations float64) float64 {
	var stretches [][]float64
	var levels []float64
	loudest := slices.Max(rectified)
	for stretch := range slices.Chunk(rectified, max(2, int(rate/2))) {
		if level := mean(stretch); level > 1e-9*loudest+leastPower {
			stretches = append(stretches, stretch)
			levels = append(levels, level)
		}
	}
	if len(levels) == 0 {
		return math.Inf(1)
	}
	var rest []float64
	quiet := stats.Median(levels)
	for i, stretch := range stretches {
		if levels[i] <= quiet {
			rest = append(rest, stretch...)
		}
	}
	centre, spread := stat.MeanStdDev(rest, nil)
	return centre + deviations*spread
}

// movingMean averages each value with those within reach on both sides.
func movingMean(values []float64, reach int) []float64 {
	sums := make([]float64, len(values)+1)
	floats.CumSum(sums[1:], values)
	means := make([]float64, len(values))
	for i := range means {
		from, to := max(0, i-reach), min(len(values), i+reach+1)
		means[i] = (sums[to] - sums[from]) / float64(to-from)
	}
	return means
}

// runsAbove finds the stretches above a threshold, and joins those less than pause apart.
func runsAbove(values []float64, threshold float64, pause int) [][2]int {
	var runs [][2]int
	for i, value := range values {
		switch last := len(runs) - 1; {
		case !(value > threshold):
		case last >= 0 && i-runs[last][1] <= pause:
			runs[last][1] = i + 1
		default:
			runs = append(runs, [2]int{i, i + 1})
		}
	}
	return runs
}
