package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"headstart/drivers"
	"headstart/drivers/internal/eegfile"
)

// A time column without a unit is in seconds if that gives at least this rate. A slower one
// more likely counts milliseconds or samples.
const leastRate = 9.99

// counterRange is where the packet counter of OpenBCI's boards wraps.
const counterRange = 256

// timing works out the rate and the gaps from a table's time stamps and packet counter.
type timing struct {
	*layout
	stampColumn, counterColumn int
	clock                      *eegfile.Clock // nil without usable stamps
	first                      float64        // stamp
	counterStep, count         float64
	breaks                     []timeBreak
}

type timeBreak struct {
	before  int64 // the row that follows it
	line    int
	elapsed float64 // in the stamps' unit; 0 if only the counter shows the break
}

func newTiming(s *shape, l *layout) *timing {
	t := &timing{layout: l, stampColumn: l.find(stamp), counterColumn: l.find(counter), count: math.NaN()}
	if t.stampColumn >= 0 {
		stamps := s.values(t.stampColumn)
		t.clock, t.first = eegfile.NewClock(stamps), stamps[0]
	}
	if t.counterColumn >= 0 {
		t.counterStep = usualStep(s.values(t.counterColumn))
	}
	return t
}

// usualStep is 1 or 2 if a counter mostly advances by that, and otherwise 0.
func usualStep(counts []float64) float64 {
	for _, step := range []float64{1, 2} {
		matches := 0
		for i := 1; i < len(counts); i++ {
			if counts[i]-counts[i-1] == step {
				matches++
			}
		}
		if 3*matches > 2*len(counts) {
			return step
		}
	}
	return 0
}

func (t *timing) take(r *rows, row int64) error {
	elapsed, broken := 0.0, false
	if t.clock != nil {
		stamp, ok := r.time(r.cell(t.stampColumn))
		if !ok && !t.logged {
			return r.cellError(t.stampColumn)
		}
		if !ok || t.logged && stamp == 0 {
			stamp = math.NaN()
		}
		elapsed = t.clock.Tick(stamp)
		// A computer that was busy for a moment lost nothing.
		broken = elapsed != 0 && (!t.logged || t.counterStep == 0 && t.clock.Steady || math.Abs(elapsed*t.tick) > t.longestDelay())
	}
	if t.counterStep != 0 {
		count, _ := r.number(r.cell(t.counterColumn))
		// The first row of some versions is a placeholder.
		broken = broken || row > 1 && math.Abs(math.Mod(count-t.count-t.counterStep, counterRange)) > 0
		t.count = count
	}
	if !broken {
		return nil
	}
	if len(t.breaks) >= eegfile.MaxEvents {
		return fmt.Errorf("its time stamps show more than the limit of %d gaps", eegfile.MaxEvents)
	}
	t.breaks = append(t.breaks, timeBreak{row, r.lines.Line(), elapsed})
	return nil
}

// longestDelay is the pause, in seconds, beyond which samples were lost rather than late.
func (t *timing) longestDelay() float64 {
	if t.counterStep != 0 {
		return 1 // the counter shows shorter losses
	}
	return 0.25
}

// settleRate gives f its rate. given is the rate that the user gave, or 0.
func (t *timing) settleRate(f *eegfile.File, given float64) error {
	measured := t.measuredRate()
	f.Rate = cmp.Or(t.rate, given, t.deviceRate(measured), measured)
	if f.Rate == 0 {
		return eegfile.ErrNoRate
	}
	if err := eegfile.CheckRate(f.Rate); err != nil {
		return err
	}
	switch {
	case measured != 0 && math.Abs(measured/f.Rate-1) > 0.02:
		f.Warnf("the rate is %g Hz, but by the time stamps about %.4g rows came each second", f.Rate, measured)
	case f.Rate == measured && !t.clock.Steady && given == 0 && t.rate == 0 && t.rates == nil:
		f.Warnf("the time stamps are uneven; the rate of %g Hz is their average, and --rate sets another", f.Rate)
	}
	if t.clock != nil && !math.IsNaN(t.first) {
		f.Origin = t.first * cmp.Or(t.tick, 1)
	}
	return nil
}

func (t *timing) measuredRate() float64 {
	if t.clock == nil || !(t.clock.Step() > 0) {
		return 0
	}
	rate := 1 / (t.clock.Step() * cmp.Or(t.tick, 1))
	if t.tick == 0 && rate < leastRate || eegfile.CheckRate(rate) != nil {
		return 0
	}
	return eegfile.TidyRate(rate, t.clock.Tolerance())
}

// deviceRate picks the rate that the device must have had. Lost packets only lower the measured one.
func (t *timing) deviceRate(measured float64) float64 {
	if t.rates == nil {
		return 0
	}
	if measured == 0 || t.counterStep == 2 {
		return t.rates[0]
	}
	distance := func(rate float64) float64 { return math.Abs(math.Log(rate / measured / 1.05)) }
	nearest := slices.MinFunc(t.rates, func(a, b float64) int { return cmp.Compare(distance(a), distance(b)) })
	if distance(nearest) > math.Ln2 {
		return measured
	}
	return nearest
}

// markBreaks fills the gaps whose length is known, and only marks the others.
func (t *timing) markBreaks(f *eegfile.File) error {
	var gaps eegfile.Gaps
	var unfilled []timeBreak
	for _, b := range t.breaks {
		if b.elapsed != 0 && t.counterStep == 0 && t.clock.IsJitter(b.elapsed) {
			continue
		}
		if t.logged || !t.clock.Steady || b.elapsed < 0 {
			unfilled = append(unfilled, b)
			continue
		}
		length := f.ToSamples(b.elapsed/t.clock.Step()/f.Rate) - 1
		if err := gaps.Add(eegfile.Gap{Before: b.before, Length: max(length, 1)}); err != nil {
			return fmt.Errorf("line %d: %w", b.line, err)
		}
	}
	for _, b := range unfilled {
		if err := f.AddEvent(drivers.Event{Sample: b.before, Duration: 1, Label: drivers.GapLabel}); err != nil {
			return err
		}
	}
	if unfilled != nil {
		f.Warnf("samples are lost or out of order in %s, first before line %d; the rows were read back to back, and each place is marked %s",
			eegfile.Count(len(unfilled), "place"), unfilled[0].line, drivers.GapLabel)
	}
	place(f.Events, &gaps)
	place(f.Aliases, &gaps)
	return gaps.Fill(f)
}

// place moves events from their rows to their samples.
func place(events []drivers.Event, gaps *eegfile.Gaps) {
	for i := range events {
		event := &events[i]
		if event.Duration > 0 {
			event.Duration = gaps.Place(event.Sample+event.Duration-1) + 1 - gaps.Place(event.Sample)
		}
		event.Sample = gaps.Place(event.Sample)
	}
}
