package sim

import (
	"math"
	"math/rand/v2"

	"headstart/drivers/caps"
)

type fault int

const (
	sound  fault = iota
	dry          // picks up mains, and noise with it
	onHair       // picks up noise
	loose        // drives the amplifier to its rail
)

// electrode adds what the sponge, the wire and the amplifier do to the scalp's voltage.
type electrode struct {
	fault    fault
	severity float64 // 1 until refitted, then fading
	refitted bool
	offset   float64
	mains    float64
	drift    wander
	noise    pink
}

// fitCap leaves three electrodes in need of attention, one of them over the motor cortex.
func fitCap(sites []caps.Position, random *rand.Rand) []electrode {
	electrodes := make([]electrode, len(sites))
	for i := range electrodes {
		electrodes[i] = electrode{
			severity: 1,
			offset:   3000 * random.NormFloat64(),
			mains:    between(1, 5, random),
			drift:    newWander(60, random),
			noise:    newPink(random),
		}
	}
	central, outer := []fault{dry}, []fault{onHair, loose}
	for _, i := range random.Perm(len(sites)) {
		switch height := sites[i].Z; {
		case height > 0.8 && len(central) > 0:
			electrodes[i].fault, central = central[0], central[1:]
		case height < 0.5 && len(outer) > 0:
			electrodes[i].fault, outer = outer[0], outer[1:]
		}
	}
	return electrodes
}

func (e *electrode) pickUp(scalp, mains float64, random *rand.Rand) float64 {
	if e.refitted && e.fault != sound {
		e.severity = approach(e.severity, 0, 0.1)
		if e.severity < 1e-6 {
			e.fault = sound
		}
	}
	noise := e.noise.next(random)
	value := scalp + e.offset + 25*e.drift.next(random) + e.mains*mains + 3.5*noise
	switch e.fault {
	case dry:
		value += e.severity * (400*mains + 60*noise)
	case onHair:
		value += e.severity * 260 * noise
	case loose:
		value += e.severity * 1.5 * fullScale
	case sound:
	}
	return math.Min(value, fullScale)
}
