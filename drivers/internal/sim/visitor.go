package sim

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"headstart/drivers/caps"
)

const (
	backgroundPatches = 20
	blinkSeconds      = 0.35
)

// generator is a patch of cortex, and how strongly each electrode picks it up, in µV.
type generator[T pink | rhythm] struct {
	signal T
	field  []float64
}

// visitor mixes one person's brain, eyes and forearm into the cap's inputs.
type visitor struct {
	random *rand.Rand
	talent talent
	motor  motor
	face   face
	sites  []caps.Position
	time   float64

	background     []generator[pink]
	alpha          [2]generator[rhythm]
	mu, beta       [2]generator[rhythm]
	readinessField []float64
	blinkField     []float64
	nextBlink      float64
	electrodes     []electrode
}

func newVisitor(sites []caps.Position, typical talent, random *rand.Rand) *visitor {
	v := &visitor{random: random, sites: sites, talent: typical, nextBlink: between(2, 6, random)}
	v.talent.desync *= between(0.85, 1.15, random)
	v.talent.readiness *= between(0.85, 1.15, random)

	// field spreads a source near (x, y, z) over the scalp; spread is a distance on the unit sphere.
	field := func(x, y, z, spread, microvolts float64) []float64 {
		x, y = x+0.05*random.NormFloat64(), y+0.05*random.NormFloat64()
		norm := math.Sqrt(x*x + y*y + z*z)
		weights := make([]float64, len(sites))
		for i, site := range sites {
			squared := 2 - 2*(site.X*x+site.Y*y+site.Z*z)/norm
			weights[i] = microvolts * math.Exp(-squared/(2*spread*spread))
		}
		return weights
	}
	for range backgroundPatches {
		x, y, z := random.NormFloat64(), random.NormFloat64(), math.Abs(random.NormFloat64())
		v.background = append(v.background, generator[pink]{newPink(random), field(x, y, z, 0.55, 8)})
	}
	muHz, betaHz, alphaHz := between(9.5, 12, random), between(18, 24, random), between(9, 10.5, random)
	for side, x := range [2]float64{-1, 1} {
		v.mu[side] = generator[rhythm]{newRhythm(muHz, 2, random), field(0.68*x, -0.08, 0.72, 0.36, 7)}
		v.beta[side] = generator[rhythm]{newRhythm(betaHz, 7, random), field(0.58*x, 0.02, 0.8, 0.36, 4.2)}
		v.alpha[side] = generator[rhythm]{newRhythm(alphaHz, 1.5, random), field(0.3*x, -0.9, 0.3, 0.5, 9)}
	}
	v.readinessField = field(-0.15, 0.05, 1, 0.5, -v.talent.readiness)
	v.blinkField = field(0, 1, -0.15, 0.42, 130)
	v.electrodes = fitCap(sites, random)
	return v
}

// measure writes the next sample: each EEG channel, then the EMG.
func (v *visitor) measure(sample []float64) {
	v.time += 1 / rate
	v.motor.step()
	eeg := sample[:len(v.electrodes)]
	for i := range v.background {
		floats.AddScaled(eeg, v.background[i].signal.next(v.random), v.background[i].field)
	}
	add := func(g *generator[rhythm], gain float64) {
		floats.AddScaled(eeg, gain*g.signal.next(v.random), g.field)
	}
	for side, desync := range v.motor.desync {
		remaining := max(0.05, 1-v.talent.desync*desync)
		add(&v.alpha[side], v.alphaGain())
		add(&v.mu[side], remaining)
		add(&v.beta[side], remaining+1.2*v.talent.desync*v.motor.rebound(side))
	}
	floats.AddScaled(eeg, v.motor.readiness, v.readinessField)
	floats.AddScaled(eeg, v.blink(), v.blinkField)
	v.addJaw(eeg)
	mains := math.Sin(2 * math.Pi * 50 * v.time)
	for i := range eeg {
		eeg[i] = v.electrodes[i].pickUp(eeg[i], mains, v.random)
	}
	sample[len(eeg)] = (3+90*v.motor.muscle)*v.random.NormFloat64() + mains
}

// blink is how far the eyelids are closed.
func (v *visitor) blink() float64 {
	phase := (v.time - v.nextBlink) / blinkSeconds
	if phase >= 1 {
		v.nextBlink = v.time + between(3, 12, v.random)
	}
	if phase < 0 || phase >= 1 {
		return 0
	}
	return (1 - math.Cos(2*math.Pi*phase)) / 2
}
