// Package pong holds the rules of Pong, with no window, device or clock of its own.
//
// Distances are in court heights. "Along" runs from the paddle, at 0, to the far side, at
// Length. "Across" runs from 0 to 1, the way the paddle travels.
package pong

import (
	"math"
	"math/rand/v2"
)

const (
	// Length is the distance from the paddle to the far side.
	Length = 1.8
	// grace lets the ball's rim count as well as its middle.
	grace = 0.02
	// margin keeps landings off the side walls.
	margin = 0.04
	// A steered paddle is wider, since left is harder to tell from right than movement from rest.
	steeredWidth = 1.3
	widestPaddle = 0.8
)

// Flight is the ball's way from one paddle to the next. Its distances count along a round trip:
// 0 at the player, Length at the far side, and twice Length at the player again.
type Flight struct {
	Start, Flown, End float64
	From              float64 // across, at Start
	Slope             float64
	Speed             float64 // a multiple of the usual
}

// flightTo is a flight that ends at an image of a place across the court.
func flightTo(image, from, start, end, speed float64) Flight {
	return Flight{Start: start, Flown: start, End: end, From: from, Slope: (image - from) / (end - start), Speed: speed}
}

// Each mirror image of the court is another way to get to a place, with more bounces.
func withOneBounce(place float64, random *rand.Rand) float64 {
	return [...]float64{-place, 2 - place}[random.IntN(2)]
}

func withBounces(place float64, random *rand.Rand) float64 {
	return [...]float64{-2 - place, -2 + place, 2 + place, 4 - place}[random.IntN(4)]
}

func anywhere(random *rand.Rand) float64 { return margin + (1-2*margin)*random.Float64() }

// offTheWall is a round trip that lands anywhere with equal chance, wherever the paddle is.
func offTheWall(from float64, random *rand.Rand) Flight {
	return flightTo(withBounces(anywhere(random), random), from, 0, 2*Length, 1)
}

// At is the ball's place after it has flown a distance.
func (f Flight) At(flown float64) (along, across float64) {
	unfolded := f.From + f.Slope*(flown-f.Start)
	return Length - math.Abs(Length-flown), math.Abs(unfolded - 2*math.Round(unfolded/2))
}

// Landing is where across the flight ends.
func (f Flight) Landing() float64 {
	_, across := f.At(f.End)
	return across
}

// Incoming reports whether the flight ends at the player.
func (f Flight) Incoming() bool { return f.End > Length }

// Remaining is the distance still to fly.
func (f Flight) Remaining() float64 { return max(0, f.End-f.Flown) }

// sideBounces grows, or falls, by one at each side wall.
func (f Flight) sideBounces() float64 { return math.Floor(f.From + f.Slope*(f.Flown-f.Start)) }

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
