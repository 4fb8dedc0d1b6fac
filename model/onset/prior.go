package onset

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A booth gives a detector ten presses, too few to find a pattern on thirty electrodes. So the
// default detector starts from what is known of everybody, and the data takes over as it grows.

// priorTrials is how many movements that knowledge is worth.
const priorTrials = 10

// fieldSpread is the width of the readiness potential on the unit sphere: it has halved at C3.
const fieldSpread = 0.6

var (
	vertex  = [3]float64{0, 0, 1}
	leftC3  = [3]float64{-0.72, 0, 0.69}
	rightC4 = [3]float64{0.72, 0, 0.69}
)

// closeness falls from 1 with the distance between two sites on the unit sphere.
func closeness(a, b [3]float64, spread float64) float64 {
	distance := floats.Distance(a[:], b[:], 2)
	return math.Exp(-distance * distance / (2 * spread * spread))
}

// position is zero when unknown.
func (s Setup) position(channel int) [3]float64 {
	if channel < len(s.Positions) {
		return s.Positions[channel]
	}
	return [3]float64{}
}

// fieldPrior is the covariance of readiness potentials over people: a broad field around the
// vertex, of either sign, with smooth departures from it, against an unknown reference.
func (s Setup) fieldPrior(size float64) *mat.SymDense {
	const departures, reference, roughness = 0.15, 0.1, 0.002
	prior := mat.NewSymDense(len(s.Channels), nil)
	for i := range s.Channels {
		for j := range i + 1 {
			a, b := s.position(i), s.position(j)
			shared := reference
			switch known := a != [3]float64{} && b != [3]float64{}; {
			case known:
				field := closeness(a, vertex, fieldSpread) * closeness(b, vertex, fieldSpread)
				shared += field * (1 + departures*closeness(a, b, fieldSpread))
			case i == j:
				shared++
			}
			if i == j {
				shared += roughness
			}
			prior.SetSym(i, j, size*shared)
		}
	}
	return prior
}

// usualField is negative. The data may say otherwise, as it will when an amplifier inverts.
func (s Setup) usualField(depth float64) []float64 {
	field := make([]float64, len(s.Channels))
	for c := range field {
		if at := s.position(c); at != [3]float64{} {
			field[c] = -depth * closeness(at, vertex, fieldSpread)
		}
	}
	return field
}

// likelyField is the posterior mean of the field, given its average over so many trials.
func (s Setup) likelyField(average []float64, noise [][]float64, trials int) ([]float64, error) {
	uncertainty := covarianceOf(noise)
	typical, err := medianVariance(uncertainty)
	if err != nil {
		return nil, err
	}
	usual := s.usualField(math.Sqrt(typical))
	if trials == 0 {
		return usual, nil
	}
	prior := s.fieldPrior(typical)
	uncertainty.ScaleSym(1/float64(trials), uncertainty)
	uncertainty.AddSym(uncertainty, prior)
	weights, err := solve(uncertainty, floats.SubTo(make([]float64, len(usual)), average, usual), 0)
	if err != nil {
		return nil, err
	}
	var field mat.VecDense
	field.MulVec(prior, mat.NewVecDense(len(weights), weights))
	floats.Add(usual, field.RawVector().Data)
	return usual, nil
}

// usualCourse is a potential that grows over the 1.5 s before a movement, as seen shortly before it,
// scaled to a swing of 1.
func usualCourse() []float64 {
	course := make([]float64, slowLags)
	for lag := range course {
		lead := imminentSeconds/2 + float64(slowEdges[lag]+slowEdges[lag+1])/16
		course[lag] = max(0, 1-lead/preparationSeconds)
	}
	floats.Scale(1/swing(course, 0, 1), course)
	return course
}

// usualDesync is the change of log power before a movement of the right hand, if the setup says so,
// or else of either hand or a foot.
func (s Setup) usualDesync(channel int) float64 {
	const depth, spread = -0.2, 0.3
	at := s.position(channel)
	if s.ContralateralTo == Right {
		const sameSide = 0.5
		return depth * max(closeness(at, leftC3, spread), sameSide*closeness(at, rightC4, spread))
	}
	return depth * max(closeness(at, leftC3, spread), closeness(at, rightC4, spread), closeness(at, vertex, spread)/2)
}

// towards weighs what so many trials showed against what is usual.
func towards(usual, seen float64, trials int) float64 {
	return (priorTrials*usual + float64(trials)*seen) / float64(priorTrials+trials)
}
