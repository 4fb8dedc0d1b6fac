// Package guard spots what is not brain in the EEG: blinks, muscle, pops, gaps and dead electrodes.
// It compares each step with the signal's own past, so neither gain nor reference matters.
package guard

import "slices"

// Fault is what spoils a step. The values are those of model.Hold.
type Fault string

// The faults.
const (
	None     Fault = ""
	Settling Fault = "settling"
	Blink    Fault = "blink"
	Muscle   Fault = "muscle"
	Pop      Fault = "pop"
	Gap      Fault = "gap"
)

// Durations are in steps, of which there are about eight a second.
const (
	learningSteps = 8   // before anything but a gap is judged
	memorySteps   = 160 // the time constant of what is usual
	echoSteps     = 2   // a fault lasts this much longer, while filters ring
	deathSteps    = 12  // of faults that one electrode caused
	revivalSteps  = 80
	changeSteps   = 80 // a fault that lasts this long is the new normal
	quietSteps    = 4
)

// Ratios of power to the usual power.
const (
	popRatio    = 25
	muscleRatio = 6
	quietRatio  = 0.1
	flatRatio   = 1e-4
	noisyRatio  = 300.0 // of one electrode to the typical electrode
)

// Step is the number of samples between decisions: at least eight are made a second.
func Step(rate float64) int { return int(rate / 8) }

// Verdict describes the latest step.
type Verdict struct {
	Fault Fault
	// Dead marks the electrodes to do without. The slice is reused.
	Dead []bool
	// Changed says that what was learned about the signal so far no longer holds.
	Changed bool
	// Jumped says that the signal leapt in this very step, so that filters had better start anew.
	Jumped bool
}

type electrode struct {
	usual   float64 // power of the fast activity
	ratio   float64 // of this step's to the usual
	blame   int
	healthy int // steps in a row, while dead
}

// Guard watches one signal.
type Guard struct {
	meter      *meter
	eyes       *eyes
	electrodes []electrode
	read       []int
	verdict    Verdict
	sorted     []float64

	learned, echo, faulty, quiet int
}

// New returns a guard for channels at these places; zero is an unknown place. Only the channels that the
// decoder reads can spoil a step. Of the others, those on the forehead still show blinks.
func New(rate float64, places [][3]float64, read []int) *Guard {
	g := &Guard{
		meter: newMeter(rate, len(places)), eyes: newEyes(places), electrodes: make([]electrode, len(places)),
		verdict: Verdict{Dead: slices.Repeat([]bool{true}, len(places))}, read: read,
	}
	for _, c := range read {
		g.verdict.Dead[c] = false
	}
	return g
}

// Push takes whole, finite, interleaved samples, up to the end of the step.
func (g *Guard) Push(samples []float64) { g.meter.push(samples) }

// EndStep judges the samples pushed since the last call.
func (g *Guard) EndStep() Verdict {
	g.verdict.Changed = false
	fault := g.judge()
	g.verdict.Jumped = fault == Pop || fault == Gap
	switch {
	case fault == Pop && g.verdict.Fault == Muscle:
		g.echo = echoSteps // one clench keeps one name
	case fault == Blink && g.echo < echoSteps:
		g.verdict.Fault, g.echo = fault, 1 // the eyelid stands still when closed
	case fault != None && fault != Blink:
		g.verdict.Fault, g.echo = fault, echoSteps
	case g.echo > 0:
		g.echo--
	default:
		g.verdict.Fault = None
	}
	if g.verdict.Fault == None {
		g.faulty = 0
	} else if fault != Gap {
		g.faulty++
	}
	if g.faulty > changeSteps || g.quiet >= quietSteps {
		g.learned, g.faulty, g.quiet, g.verdict.Changed = 0, 0, 0, true
		g.eyes.learned, g.eyes.judgeAt = 0, 0
	}
	return g.verdict
}

func (g *Guard) judge() Fault {
	m, dead := g.meter, g.verdict.Dead
	if frozen := m.measure(dead); frozen {
		return Gap
	}
	if g.dropFlat() {
		return Pop
	}
	usual := g.median(func(c int) float64 { return g.electrodes[c].usual })
	own := g.median(func(c int) float64 { return m.own[c] })
	for c := range g.electrodes {
		e := &g.electrodes[c]
		// An electrode that was noisy from the start stands out only against the others.
		e.ratio = max(m.power[c]/(max(e.usual, usual/4)+1e-100), popRatio/noisyRatio*m.own[c]/(own+1e-100))
	}
	fault := None
	if g.learned >= learningSteps {
		fault = g.loudness()
		g.revive()
	}
	if fault == None {
		g.learn()
		if g.eyes.moved(m.level, m.motion, dead) {
			return Blink
		}
	}
	return fault
}

// dropFlat declares electrodes dead that stand still while others move, and reports any new one.
func (g *Guard) dropFlat() (died bool) {
	m := g.meter
	typical := g.median(func(c int) float64 { return m.motion[c] })
	for c, motion := range m.motion {
		if motion <= flatRatio*typical {
			died = died || !g.verdict.Dead[c]
			g.verdict.Dead[c], g.electrodes[c].healthy = true, 0
		}
	}
	return died
}

// loudness tells one loud electrode, which is blamed, from a muscle that reaches several.
func (g *Guard) loudness() Fault {
	dead, worst, live := g.verdict.Dead, -1, 0
	for c := range g.electrodes {
		e := &g.electrodes[c]
		if e.ratio <= popRatio {
			e.blame = max(0, e.blame-1)
		}
		if !dead[c] {
			live++
			if worst < 0 || e.ratio > g.electrodes[worst].ratio {
				worst = c
			}
		}
	}
	if worst < 0 {
		return Gap
	}
	// The common average spreads a share of the worst electrode's power to all the others.
	spread, raised := 3*g.meter.power[worst]/float64(max(4, (live-1)*(live-1))), 0
	for c, e := range g.electrodes {
		if !dead[c] && e.ratio > muscleRatio && g.meter.power[c] > spread {
			raised++
		}
	}
	g.quiet++
	if g.median(func(c int) float64 { return g.electrodes[c].ratio }) > quietRatio {
		g.quiet = 0
	}
	loud, wide := g.electrodes[worst].ratio > popRatio, raised >= max(min(2, live), live/3)
	if loud && !wide {
		g.blame(worst, live)
	}
	switch {
	case (wide || loud && raised > 1) && !g.meter.abrupt(worst):
		return Muscle
	case wide || loud:
		return Pop
	case g.quiet > 0:
		return Settling
	}
	return None
}

func (g *Guard) blame(c, live int) {
	e := &g.electrodes[c]
	e.blame++
	if e.blame >= deathSteps && live > 2 && 2*live > len(g.read) {
		g.verdict.Dead[c], e.blame, e.healthy = true, 0, 0
	}
}

func (g *Guard) revive() {
	for _, c := range g.read {
		e := &g.electrodes[c]
		e.healthy++
		if e.ratio > muscleRatio {
			e.healthy = 0
		}
		if g.verdict.Dead[c] && e.healthy >= revivalSteps {
			g.verdict.Dead[c], g.verdict.Changed = false, true
		}
	}
}

// learn follows each electrode's usual power, in such a way that no single step counts for much.
func (g *Guard) learn() {
	g.learned++
	for c, power := range g.meter.power {
		e := &g.electrodes[c]
		switch {
		case g.verdict.Dead[c]:
		case g.learned <= 2 || e.usual == 0:
			e.usual = power
		default:
			// The stride is close to the logarithm of the ratio, but bounded.
			stride := 2 * (power - e.usual) / (power + e.usual)
			e.usual *= 1 + stride/float64(min(g.learned, memorySteps))
		}
	}
}

// median is taken over the living electrodes.
func (g *Guard) median(of func(c int) float64) float64 {
	g.sorted = g.sorted[:0]
	for c, dead := range g.verdict.Dead {
		if !dead {
			g.sorted = append(g.sorted, of(c))
		}
	}
	if len(g.sorted) == 0 {
		return 0
	}
	slices.Sort(g.sorted)
	return g.sorted[len(g.sorted)/2]
}
