package splice

import (
	"math"
	"slices"

	"headstart/drivers"
)

const (
	fadeSeconds = 0.1
	// The offsets that level the joins would add up to a random walk. They leak away this slowly,
	// which is a high-pass filter at 0.003 Hz, far below a readiness potential.
	leakSeconds = 60.0
)

// tape is the signal that has been joined and not yet played.
type tape struct {
	width   int
	fade    int64 // samples
	leak    float64
	voltage []bool // counters and triggers are cut, not faded

	start   int64     // the stream's sample at the head of samples
	samples []float64 // interleaved
	source  *take     // of the last sample; nil after a cut
	next    int64     // the sample of source that would follow without a join
	offset  []float64 // added to source's values
	home    []float64 // the first values played
	drift   []float64 // how far the level has wandered from home
}

func newTape(info drivers.Info) *tape {
	width := len(info.Channels)
	t := &tape{
		width: width, fade: max(1, samplesIn(fadeSeconds, info.Rate)), leak: 1 / (leakSeconds * info.Rate),
		offset: make([]float64, width), drift: make([]float64, width),
	}
	for _, channel := range info.Channels {
		t.voltage = append(t.voltage, channel.Kind != drivers.Trigger && channel.Kind != drivers.Other)
	}
	return t
}

// joinAt is the stream's sample at which the next join would begin.
func (t *tape) joinAt() int64 { return t.start + int64(len(t.samples)/t.width) - t.fade }

// cut drops what was to come, so that the next join begins at a sample of the stream.
func (t *tape) cut(at int64) {
	if at < t.joinAt() {
		t.samples = t.samples[:int(at-t.start+t.fade)*t.width]
		t.source = nil
	}
}

// add appends a span, which must be longer than the fade.
func (t *tape) add(source *take, part span) error {
	incoming, err := source.read(part)
	if err != nil {
		return err
	}
	if len(t.samples) > 0 && (source != t.source || part.from != t.next) {
		overlap := int(t.fade) * t.width
		t.crossFade(t.samples[len(t.samples)-overlap:], incoming[:overlap])
		incoming = incoming[overlap:]
	}
	for i, value := range incoming {
		t.samples = append(t.samples, value+t.offset[i%t.width])
	}
	t.source, t.next = source, part.to
	return nil
}

// crossFade brings incoming to the level of outgoing, and blends it in. The weights keep the power
// constant: a linear fade would halve it midway, and a dip in power is what a movement looks like.
func (t *tape) crossFade(outgoing, incoming []float64) {
	for channel, voltage := range t.voltage {
		if !voltage {
			continue
		}
		level, incomingLevel := t.mean(outgoing, channel), t.mean(incoming, channel)
		if math.IsNaN(level - incomingLevel) {
			continue
		}
		t.offset[channel] = level - incomingLevel
		for i := range int(t.fade) {
			rising, falling := math.Sincos(math.Pi / 2 * (float64(i) + 0.5) / float64(t.fade))
			at := i*t.width + channel
			outgoing[at] = level + falling*(outgoing[at]-level) + rising*(incoming[at]-incomingLevel)
		}
	}
}

func (t *tape) mean(samples []float64, channel int) float64 {
	var sum float64
	for at := channel; at < len(samples); at += t.width {
		sum += samples[at]
	}
	return sum / float64(len(samples)/t.width)
}

// play takes samples off the head. At least the fade must be left behind.
func (t *tape) play(count int64) []float64 {
	played := slices.Clone(t.samples[:int(count)*t.width])
	t.samples = t.samples[len(played):]
	t.start += count
	if t.home == nil {
		t.home = slices.Clone(played[:t.width])
	}
	for i := range played {
		channel := i % t.width
		played[i] -= t.drift[channel]
		if away := played[i] - t.home[channel]; t.voltage[channel] && !math.IsNaN(away) {
			t.drift[channel] += t.leak * away
		}
	}
	return played
}
