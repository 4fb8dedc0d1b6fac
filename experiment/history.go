package experiment

import (
	"math"
	"slices"
	"sort"
	"strings"

	"headstart/drivers"
)

const (
	// historySeconds lets a new classifier start with warm filters and a settled baseline.
	historySeconds = 40.0
	// bridgedSeconds is the longest gap that decoders read straight through. Holding the output
	// for each dropped radio packet would make a game unplayable.
	bridgedSeconds = 0.1
)

// history keeps the most recent blocks.
type history struct {
	info   drivers.Info
	blocks []drivers.Block
}

func (h *history) add(b drivers.Block) {
	h.blocks = append(h.blocks, b)
	oldest := endOf(b, h.info) - samplesIn(historySeconds, h.info.Rate)
	for endOf(h.blocks[0], h.info) < oldest {
		h.blocks[0] = drivers.Block{}
		h.blocks = h.blocks[1:]
	}
}

// since returns the blocks that end after a sample.
func (h *history) since(sample int64) []drivers.Block {
	first := sort.Search(len(h.blocks), func(i int) bool { return endOf(h.blocks[i], h.info) > sample })
	return slices.Clone(h.blocks[first:])
}

func endOf(b drivers.Block, info drivers.Info) int64 {
	return b.First + int64(len(b.Samples)/len(info.Channels))
}

func samplesIn(seconds, rate float64) int64 { return int64(math.Round(seconds * rate)) }

// spoils reports whether an event marks signal that nothing may be decided from.
func spoils(e drivers.Event, rate float64) bool {
	if e.Label == drivers.GapLabel {
		return e.Duration > samplesIn(bridgedSeconds, rate)
	}
	return strings.HasPrefix(e.Label, "BAD")
}

// masked returns a block with NaN in place of its spoiled samples, as decoders expect them.
func masked(b drivers.Block, info drivers.Info) drivers.Block {
	width := int64(len(info.Channels))
	for _, e := range b.Events {
		if !spoils(e, info.Rate) {
			continue
		}
		b.Samples = slices.Clone(b.Samples)
		from, to := max(e.Sample, b.First), min(e.Sample+max(e.Duration, 1), endOf(b, info))
		for i := (from - b.First) * width; i < (to-b.First)*width; i++ {
			b.Samples[i] = math.NaN()
		}
	}
	return b
}
