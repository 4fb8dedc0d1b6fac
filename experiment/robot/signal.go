package robot

import (
	"math"
	"slices"
	"sort"

	"headstart/drivers"
	"headstart/model"
	"headstart/model/onset"
)

// signal turns the blocks that the robot is fed into frames, and into waves around presses.
type signal struct {
	layout  model.Layout
	setup   onset.Setup
	frames  *model.FrameStream // nil when there is a problem
	problem error
	waves   *waveSet

	started     bool
	first, next int64
}

func newSignal(layout model.Layout, method onset.Method) *signal {
	s := &signal{layout: layout, setup: onset.Setup{Method: method, Rate: layout.Rate}, waves: newWaveSet(layout)}
	for _, channel := range layout.Channels {
		if channel.Role == model.EEG {
			s.setup.Channels, s.setup.Positions = append(s.setup.Channels, channel.Name), append(s.setup.Positions, channel.Position)
		}
	}
	s.frames, s.problem = model.NewFrameStream(s.setup, layout)
	return s
}

func (s *signal) seconds(sample int64) float64 { return float64(sample) / s.layout.Rate }

// latest drops most of a long warm-up. A detector needs little, and the rest is from when the cap
// was being fitted.
func (s *signal) latest(blocks []drivers.Block) []drivers.Block {
	const warmUpSeconds = 2
	for len(blocks) > 1 && s.seconds(blocks[len(blocks)-1].First-blocks[1].First) > warmUpSeconds {
		blocks = blocks[1:]
	}
	return blocks
}

func (s *signal) feed(block drivers.Block) {
	width := int64(len(s.layout.Channels))
	if s.problem != nil {
		return
	}
	if !s.started {
		s.started, s.first, s.next = true, block.First, block.First
	}
	for s.next < block.First {
		s.push(slices.Repeat([]float64{math.NaN()}, int(width*min(block.First-s.next, int64(s.setup.Step())))))
	}
	repeated := min((s.next-block.First)*width, int64(len(block.Samples)))
	for samples := range slices.Chunk(block.Samples[repeated:], s.setup.Step()*int(width)) {
		s.push(samples)
	}
}

func (s *signal) push(samples []float64) {
	s.next += int64(len(samples) / len(s.layout.Channels))
	s.frames.Push(samples)
	s.waves.push(samples, s.next)
}

func (s *signal) expectPress(sample int64) { s.waves.pending = append(s.waves.pending, sample) }

func (s *signal) timeline() timeline {
	if s.problem != nil {
		return timeline{}
	}
	return timeline{origin: s.seconds(s.first), frames: s.frames.Frames()}
}

// timeline is the frames up to some moment. It never changes, so the background may read it.
type timeline struct {
	origin float64 // the time of the signal from which the frames count
	frames []onset.Frame
}

func (t timeline) countUpTo(time float64) int {
	return sort.Search(len(t.frames), func(i int) bool { return t.origin+t.frames[i].Time > time })
}

// at gives the latest features, or nil if they are missing or stale.
func (t timeline) at(time float64) []float64 {
	const staleSeconds = 1
	if n := t.countUpTo(time); n > 0 && time-(t.origin+t.frames[n-1].Time) < staleSeconds {
		return t.frames[n-1].Values
	}
	return nil
}

// between gives the frames of a stretch, timed from its start.
func (t timeline) between(from, to float64) []onset.Frame {
	frames := slices.Clone(t.frames[t.countUpTo(from):t.countUpTo(max(from, to))])
	for i := range frames {
		frames[i].Time += t.origin - from
	}
	return frames
}
