package riemann

import (
	"math"
	"slices"

	"headstart/dsp"
	"headstart/model/internal/guard"
	"headstart/model/internal/pipeline"
)

// fadeSeconds is the time constant with which a switch's window forgets, to notice a change sooner.
const fadeSeconds = 0.875

// Front turns samples into tangent vectors. It works in the guard's steps, and leaves out those that
// are spoiled: its window is the latest clean ones.
type Front struct {
	montage         Montage
	width           int
	guard           *guard.Guard
	verdict         guard.Verdict
	step, thinning  int
	pushed          int
	smooth, cleanUp *dsp.Filter
	bands           []*band
	space           *space
	fade            []float64 // the weight of each step of the window, newest first
	steps, next     int       // clean steps so far, and when the whiteners are due again

	picked, thinned, filtered, planar []float64
}

// NewFront returns a front end that has seen nothing yet.
func NewFront(in pipeline.Input) *Front {
	edges := edgesFor(in)
	top := edges[len(edges)-1]
	f := &Front{montage: Choose(in), width: len(in.Channels), step: guard.Step(in.Rate)}
	f.guard = guard.New(in.Rate, in.Places, f.montage.Channels)
	f.thinning = max(1, min(guard.Thinning(in.Rate), int(in.Rate/4/top)))
	n, rate := len(f.montage.Channels), in.Rate/float64(f.thinning)
	f.smooth = dsp.NewFilter(dsp.LowPass(4, top, in.Rate), n)
	f.cleanUp = dsp.NewFilter(append(dsp.HighPass(4, edges[0], rate), guard.MainsNotches(rate)...), n)
	f.space = newSpace(f.montage)
	stepSeconds := float64(f.step) / in.Rate
	f.fade = slices.Repeat([]float64{1}, max(1, int(in.Seconds/stepSeconds)))
	for age := range f.fade {
		if in.Switching {
			f.fade[age] = math.Exp(-float64(age) * stepSeconds / fadeSeconds)
		}
	}
	for b := range f.montage.bands() {
		filter := dsp.NewFilter(dsp.BandPass(2, edges[b], edges[b+1], rate), n)
		f.bands = append(f.bands, newBand(filter, n, len(f.fade)))
	}
	return f
}

// Fault is the guard's verdict on the latest step, or Settling until the window is full.
func (f *Front) Fault() guard.Fault {
	if f.verdict.Fault == guard.None && f.steps < len(f.fade) {
		return guard.Settling
	}
	return f.verdict.Fault
}

// Age is how many clean steps the running mean rests on.
func (f *Front) Age() int { return f.steps }

// Whole reports whether all the electrodes that it reads are alive.
func (f *Front) Whole() bool { return !slices.Contains(f.space.dead, true) }

// Push takes whole, finite, interleaved samples of all the input's channels.
func (f *Front) Push(samples []float64) {
	for len(samples) > 0 {
		due := f.step - f.pushed%f.step
		n := min(due, len(samples)/f.width)
		f.gather(samples[:n*f.width])
		samples = samples[n*f.width:]
		if n == due {
			f.endStep()
		}
	}
}

func (f *Front) gather(samples []float64) {
	f.guard.Push(samples)
	f.picked = f.picked[:0]
	for sample := range slices.Chunk(samples, f.width) {
		for _, c := range f.montage.Channels {
			f.picked = append(f.picked, sample[c])
		}
	}
	f.smooth.Apply(f.picked, f.picked)
	for sample := range slices.Chunk(f.picked, f.space.n) {
		f.pushed++
		if f.pushed%f.thinning == 0 {
			f.thinned = append(f.thinned, sample...)
		}
	}
}

func (f *Front) endStep() {
	f.verdict = f.guard.EndStep()
	if f.verdict.Changed {
		f.steps, f.next = 0, 0
	}
	if f.space.exclude(f.montage.Channels, f.verdict.Dead) {
		f.next = 0
	}
	// The filters take the first step to meet the mains.
	clean := f.verdict.Fault == guard.None && f.pushed > f.step
	// Away from the forehead a blink has next to nothing above 7 Hz, so the window stays up to date.
	clean = clean || f.verdict.Fault == guard.Blink && !slices.ContainsFunc(f.montage.places, guard.OnForehead)
	f.cleanUp.Apply(f.thinned, f.thinned)
	for _, b := range f.bands {
		f.filtered = append(f.filtered[:0], f.thinned...)
		b.filter.Apply(f.filtered, f.filtered)
		if clean {
			b.add(f.transposed(), f.steps, f.space)
		}
	}
	f.thinned = f.thinned[:0]
	if f.verdict.Jumped {
		f.restartFilters()
	}
	if clean {
		f.steps++
	}
	if f.steps > 0 && f.steps >= f.next {
		for _, b := range f.bands {
			b.centre(f.space)
		}
		f.next = f.steps + min(f.steps/3+1, 32)
	}
}

// restartFilters spares the filters the long ringing that follows a jump.
func (f *Front) restartFilters() {
	f.smooth.Reset()
	f.cleanUp.Reset()
	for _, b := range f.bands {
		b.filter.Reset()
	}
}

// transposed gives the filtered step channel by channel.
func (f *Front) transposed() []float64 {
	n := f.space.n
	f.planar = slices.Grow(f.planar[:0], len(f.filtered))[:len(f.filtered)]
	rows := len(f.filtered) / n
	for t := range rows {
		for c, v := range f.filtered[t*n:][:n] {
			f.planar[c*rows+t] = v
		}
	}
	return f.planar
}

// Epoch appends the tangent vector of the window as of the last whole step. It is zero until the
// first clean step.
func (f *Front) Epoch(dst []float64) []float64 {
	for _, b := range f.bands {
		dst = pack(dst, b.tangent(f.fade, f.steps, f.space), f.space.n)
	}
	return dst
}
