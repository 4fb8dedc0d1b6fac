// Package pong holds the rules of Pong, with no window, device or clock of its own.
//
// Distances are in court heights. "Along" runs from the paddle, at 0, to the far wall, at
// Length. "Across" runs from 0 to 1, the way the paddle travels.
package pong

import (
	"math"
	"math/rand/v2"
)

const (
	// Length is the distance from the paddle to the far wall.
	Length = 1.8
	// grace lets the ball's rim count as well as its middle.
	grace = 0.02
	// A steered paddle is wider, since left is harder to tell from right than movement from rest.
	steeredWidth = 1.3
	widestPaddle = 0.8
)

// Flight is one trip of the ball: from the paddle to the far wall and back.
type Flight struct {
	From  float64 // across
	Slope float64
	Flown float64 // along, from 0 to twice Length
}

// aim picks a flight that lands anywhere with equal chance, wherever the paddle is.
func aim(from float64, random *rand.Rand) Flight {
	landing := 0.04 + 0.92*random.Float64()
	// Each mirror image of the court is another way to get there, with more bounces.
	image := []float64{-2 - landing, -2 + landing, 2 + landing, 4 - landing}[random.IntN(4)]
	return Flight{From: from, Slope: (image - from) / (2 * Length)}
}

// At is the ball's place after it has flown a distance.
func (f Flight) At(flown float64) (along, across float64) {
	unfolded := f.From + f.Slope*flown
	return Length - math.Abs(Length-flown), math.Abs(unfolded - 2*math.Round(unfolded/2))
}

// Landing is where the ball comes back to the paddle's line.
func (f Flight) Landing() float64 {
	_, across := f.At(2 * Length)
	return across
}

// Remaining is the distance still to fly.
func (f Flight) Remaining() float64 { return max(0, 2*Length-f.Flown) }

// sideBounces grows, or falls, by one at each side wall.
func (f Flight) sideBounces() float64 { return math.Floor(f.From + f.Slope*f.Flown) }

// Paddle slides until it meets a wall, and waits there. So every turn that a crowd sees
// came from the EEG.
type Paddle struct {
	At      float64 // its middle, across
	Size    float64
	Heading float64 // 1 or -1; in between only when steered
}

// after is the paddle once it has slid a distance.
func (p Paddle) after(distance float64) Paddle {
	p.At = max(p.Size/2, min(1-p.Size/2, p.At+p.Heading*distance))
	return p
}

func (p Paddle) turned() Paddle {
	p.Heading = -p.Heading
	return p
}

// offCentre is 0 for a ball on the paddle's middle, and 1 for one that it just reaches.
func (p Paddle) offCentre(across float64) float64 {
	return math.Abs(across-p.At) / (p.Size/2 + grace)
}

// Covers reports whether the paddle would return a ball there.
func (p Paddle) Covers(across float64) bool { return p.offCentre(across) <= 1 }
