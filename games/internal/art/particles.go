package art

import (
	"image/color"
	"math"
	"math/rand/v2"
	"slices"

	"headstart/assets"
	"headstart/games/internal/canvas"
)

const maxParticles = 400

// Burst describes particles thrown from one place.
type Burst struct {
	X, Y          float64
	Count         int
	Angle, Spread float64 // radians; a Spread of 0 is all round
	Speed, Size   float64
	Gravity       float64
	Seconds       float64
	Colour        color.NRGBA
}

type particle struct {
	x, y, vx, vy, gravity, size, left float64
	colour                            color.NRGBA
}

// Particles are sparks, drops and confetti. They are only for show, so they need no seed.
type Particles struct{ live []particle }

// Throw adds a burst.
func (p *Particles) Throw(b Burst) {
	if b.Spread == 0 {
		b.Spread = 2 * math.Pi
	}
	for range min(b.Count, maxParticles-len(p.live)) {
		sin, cos := math.Sincos(b.Angle + b.Spread*(rand.Float64()-0.5))
		speed := b.Speed * (0.3 + 0.7*rand.Float64())
		p.live = append(p.live, particle{
			x: b.X, y: b.Y, vx: cos * speed, vy: sin * speed, gravity: b.Gravity, colour: b.Colour,
			size: b.Size * (0.5 + 0.5*rand.Float64()), left: b.Seconds * (0.6 + 0.4*rand.Float64()),
		})
	}
}

// Confetti celebrates from the bottom corners.
func (p *Particles) Confetti() {
	for _, colour := range [...]color.NRGBA{assets.Cyan, assets.Pink, assets.Amber, assets.Green} {
		burst := Burst{Y: canvas.Height, Count: 20, Angle: -1.1, Spread: 0.7, Speed: 1100, Size: 9, Gravity: 700, Seconds: 3, Colour: colour}
		p.Throw(burst)
		burst.X, burst.Angle = canvas.Width, 1.1-math.Pi
		p.Throw(burst)
	}
}

// Update moves the particles.
func (p *Particles) Update(seconds float64) {
	for i := range p.live {
		q := &p.live[i]
		q.vy += q.gravity * seconds
		q.x, q.y, q.left = q.x+q.vx*seconds, q.y+q.vy*seconds, q.left-seconds
	}
	p.live = slices.DeleteFunc(p.live, func(q particle) bool { return q.left <= 0 })
}

// Draw shows them, shrinking as they end.
func (p *Particles) Draw(c *canvas.Canvas) {
	for _, q := range p.live {
		c.Circle(q.x, q.y, q.size*min(1, 3*q.left), q.colour)
	}
}
