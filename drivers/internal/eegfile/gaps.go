package eegfile

import (
	"cmp"
	"fmt"
	"slices"

	"headstart/drivers"
)

// MaxGapSamples bounds the samples that gaps may add to a recording: three days at 1000 Hz.
const MaxGapSamples = 1 << 28

// Gap is a stretch of time that a file leaves out.
type Gap struct {
	Before int64 // the stored sample that follows it
	Length int64
}

// Gaps lists a file's gaps in order.
type Gaps struct {
	gaps  []Gap
	ends  []int64 // for each gap, the sample that follows it once all gaps are filled
	total int64
}

// Add appends a gap.
func (g *Gaps) Add(gap Gap) error {
	if gap.Length > MaxGapSamples-g.total || len(g.gaps) >= MaxEvents {
		return fmt.Errorf("its gaps exceed the limit of %d samples or %d gaps; its time stamps may be damaged", MaxGapSamples, MaxEvents)
	}
	g.total += gap.Length
	g.gaps, g.ends = append(g.gaps, gap), append(g.ends, gap.Before+g.total)
	return nil
}

// Total is the length of the gaps so far.
func (g *Gaps) Total() int64 { return g.total }

// Place tells where a stored sample lies once the gaps are filled.
func (g *Gaps) Place(stored int64) int64 {
	passed, _ := slices.BinarySearchFunc(g.gaps, stored+1, func(gap Gap, at int64) int { return cmp.Compare(gap.Before, at) })
	if passed == 0 {
		return stored
	}
	return stored + g.ends[passed-1] - g.gaps[passed-1].Before
}

// Fill makes the gaps part of f, as missing values under a gap event, so that time stays true.
func (g *Gaps) Fill(f *File) error {
	if g.total == 0 {
		return nil
	}
	for i, gap := range g.gaps {
		if err := f.AddEvent(drivers.Event{Sample: g.ends[i] - gap.Length, Duration: gap.Length, Label: drivers.GapLabel}); err != nil {
			return err
		}
	}
	f.Warnf("the recording has %s, %.4g s in all, filled with missing values and marked %s",
		Count(len(g.gaps), "gap"), float64(g.total)/f.Rate, drivers.GapLabel)
	f.Decoder = &filled{g, f.Decoder, f.Samples, len(f.Channels)}
	f.Samples, f.MayMissValues = f.Samples+g.total, true
	return nil
}

type filled struct {
	*Gaps
	stored  Decoder
	samples int64 // that are stored
	width   int
}

func (f *filled) Decode(dst []float64, first int64) error {
	for len(dst) > 0 {
		n := int64(len(dst) / f.width)
		next, _ := slices.BinarySearch(f.ends, first+1)
		stored, inGap := first-f.total, false
		if next < len(f.gaps) {
			untilGap := f.ends[next] - f.gaps[next].Length - first
			inGap = untilGap <= 0
			if inGap {
				n = min(n, f.ends[next]-first)
			} else {
				n, stored = min(n, untilGap), f.gaps[next].Before-untilGap
			}
		}
		part := dst[:int(n)*f.width]
		if inGap {
			SetMissing(part)
		} else if err := f.stored.Decode(part, stored); err != nil {
			return err
		}
		dst, first = dst[len(part):], first+n
	}
	return nil
}
