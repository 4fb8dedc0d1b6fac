package console

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"headstart/assets"
)

const mouthDots = 33

// smiley is the Graz feedback: grey and level at first, green and smiling as the evidence is for
// the cued side, red and sad as it is against.
type smiley struct {
	root  *fyne.Container
	face  *canvas.Circle
	eyes  [2]*canvas.Circle
	mouth [mouthDots]*canvas.Circle
	mood  float32
}

func newSmiley() *smiley {
	s := &smiley{face: canvas.NewCircle(assets.Muted)}
	parts := []fyne.CanvasObject{s.face}
	for _, dots := range [][]*canvas.Circle{s.eyes[:], s.mouth[:]} {
		for i := range dots {
			dots[i] = canvas.NewCircle(assets.Night)
			parts = append(parts, dots[i])
		}
	}
	s.root = container.New(arranged(s.arrange), parts...)
	return s
}

// feel sets the mood, from -1 to 1.
func (s *smiley) feel(mood float32) {
	if mood == s.mood {
		return
	}
	s.mood, s.face.FillColor = mood, blend(assets.Muted, assets.Green, mood)
	if mood < 0 {
		s.face.FillColor = blend(assets.Muted, assets.Red, -mood)
	}
	s.root.Refresh()
}

func blend(from, to color.NRGBA, share float32) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float32(a) + (float32(b)-float32(a))*share) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 0xff}
}

func (s *smiley) arrange(size fyne.Size) {
	dot := func(circle *canvas.Circle, x, y, diameter float32) {
		place(circle, (x-diameter/2)*size.Width, (y-diameter/2)*size.Width, diameter*size.Width, diameter*size.Width)
	}
	dot(s.face, 0.5, 0.5, 1)
	dot(s.eyes[0], 0.34, 0.37, 0.12)
	dot(s.eyes[1], 0.66, 0.37, 0.12)
	for i, circle := range s.mouth {
		across := 2*float32(i)/(mouthDots-1) - 1
		dot(circle, 0.5+0.24*across, 0.68+0.15*s.mood*(0.5-across*across), 0.06)
	}
}
