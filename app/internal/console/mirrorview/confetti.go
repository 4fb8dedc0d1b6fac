package mirrorview

import (
	"image/color"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/ui"
	"headstart/assets"
)

const (
	confettiPieces = 48
	confettiFlight = 1800 * time.Millisecond
)

// confetti is a fountain of dots. Lengths are shares of its height.
type confetti struct {
	root   *fyne.Container
	origin fyne.Position
	thrown time.Time
}

func newConfetti() *confetti {
	c := &confetti{root: container.NewWithoutLayout()}
	inks := []color.NRGBA{assets.Amber, assets.Pink, assets.Cyan, assets.Green, assets.Violet}
	for i := range confettiPieces {
		c.root.Add(canvas.NewCircle(inks[i%len(inks)]))
	}
	c.root.Hide()
	return c
}

func (c *confetti) burst(origin fyne.Position) { c.origin, c.thrown = origin, time.Now() }

func (c *confetti) fly() {
	flown := time.Since(c.thrown).Seconds() / confettiFlight.Seconds()
	ui.SetVisible(c.root, flown < 1)
	if flown >= 1 {
		return
	}
	const gravity, slowest, fan = 2.2, 1.0, 0.9
	height := float64(c.root.Size().Height)
	for i, piece := range c.root.Objects {
		// Steps of the golden ratio scatter the pieces evenly, without looking ordered.
		speed := slowest + math.Mod(float64(i)*math.Phi, 1)
		sideways, up := math.Sincos(fan * (float64(i)/confettiPieces - 0.5))
		x, y := speed*sideways*flown, gravity*flown*flown-speed*up*flown
		size := float32(height * 0.026 * (1 - flown*flown))
		ui.Place(piece, c.origin.X+float32(x*height)-size/2, c.origin.Y+float32(y*height)-size/2, size, size)
	}
}
