package report

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/drivers/caps"
	"headstart/drivers/recording"
	"headstart/dsp"
)

const (
	traceSeconds  = 7.0
	settleSeconds = 2.0 // for the filter; not shown
	beforeCue     = 2.5
	traceChannels = 5
)

// Trace is a few seconds of a visitor's own EEG, filtered for show. Its zero value is no trace.
type Trace struct {
	rate           float64
	channels       []string
	values         [][]float64 // µV, by channel
	cueFrom, cueTo float64     // seconds in which the visitor was asked to move, if they were
}

func (t Trace) hasCue() bool { return t.cueTo > t.cueFrom }

// NewTrace takes the last seconds of interleaved samples, at the electrodes nearest the hand areas.
func NewTrace(info drivers.Info, leftOut []string, samples []float64) Trace {
	width := len(info.Channels)
	if width == 0 || info.Rate < 20 {
		return Trace{}
	}
	count, settle := len(samples)/width, int(settleSeconds*info.Rate)
	first := max(count-int((traceSeconds+settleSeconds)*info.Rate), 0)
	if count-first < 2*settle {
		return Trace{}
	}
	trace := Trace{rate: info.Rate}
	for _, channel := range showChannels(info, leftOut) {
		values, held := make([]float64, count-first), 0.0
		for i := range values {
			if value := samples[(first+i)*width+channel]; !math.IsNaN(value) && !math.IsInf(value, 0) {
				held = value
			}
			values[i] = held
		}
		dsp.NewFilter(dsp.BandPass(4, 3, min(28, info.Rate*0.4), info.Rate), 1).Apply(values, values)
		trace.channels = append(trace.channels, caps.Canonical(info.Channels[channel].Name))
		trace.values = append(trace.values, values[settle:])
	}
	return trace
}

// showChannels picks the EEG channels nearest the line from ear to ear, and orders them from the left.
func showChannels(info drivers.Info, leftOut []string) []int {
	var channels []int
	for i, channel := range info.Channels {
		if channel.Kind == drivers.EEG && !slices.Contains(leftOut, channel.Name) {
			channels = append(channels, i)
		}
	}
	sortBy := func(key func(caps.Position) float64) {
		slices.SortStableFunc(channels, func(a, b int) int {
			first, _ := caps.Locate(info.Channels[a].Name)
			second, _ := caps.Locate(info.Channels[b].Name)
			return cmp.Compare(key(first), key(second))
		})
	}
	sortBy(func(p caps.Position) float64 { return 1.5*math.Abs(p.Y) - p.Z })
	channels = channels[:min(len(channels), traceChannels)]
	sortBy(func(p caps.Position) float64 { return p.X })
	return channels
}

// readTrace takes the middle one of a recording's movement trials, or the middle of a recording
// without any. It does not look for a stretch that flatters the decoder.
func readTrace(path string, leftOut []string) (Trace, error) {
	reader, err := recording.Open(path, recording.Options{})
	if err != nil {
		return Trace{}, err
	}
	defer reader.Close()
	info := reader.Info()
	length, lead := int64((traceSeconds+settleSeconds)*info.Rate), int64((beforeCue+settleSeconds)*info.Rate)
	usable := func(first int64) bool {
		return first >= 0 && first+length <= reader.Samples() && !slices.ContainsFunc(reader.Events(), func(e drivers.Event) bool {
			return strings.HasPrefix(e.Label, "BAD") && e.Sample < first+length && e.Sample+e.Duration >= first
		})
	}
	var trials []drivers.Event
	for _, event := range reader.Events() {
		if isMovement(event.Label) && usable(event.Sample-lead) {
			trials = append(trials, event)
		}
	}
	first, cueSeconds := max(reader.Samples()-length, 0)/2, 0.0
	if len(trials) > 0 {
		trial := trials[len(trials)/2]
		first, cueSeconds = trial.Sample-lead, float64(trial.Duration)/info.Rate
	} else {
		for next := first; next+length <= reader.Samples(); next += length {
			if usable(next) {
				first = next
				break
			}
		}
	}
	if err := reader.SeekSample(first); err != nil {
		return Trace{}, err
	}
	samples := make([]float64, int(length)*len(info.Channels))
	count, err := reader.Read(samples)
	if err != nil && !errors.Is(err, io.EOF) {
		return Trace{}, err
	}
	trace := NewTrace(info, leftOut, samples[:count*len(info.Channels)])
	trace.cueFrom, trace.cueTo = beforeCue, min(beforeCue+cueSeconds, traceSeconds)
	return trace, nil
}

func isMovement(label string) bool {
	phase, hand, _ := strings.Cut(label, "/")
	return (phase == "train" || phase == "test") && drivers.Hand(hand) != drivers.Neither
}
