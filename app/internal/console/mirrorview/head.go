package mirrorview

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/app/internal/mirror"
	"headstart/assets"
	"headstart/drivers/caps"
)

// Lengths are in the 100 units of art.Head, which are also the pixels of the glow.
const (
	headSize   = 100
	glowRadius = 10.0
	// easing is the share of the way to a new glow that each drawing goes.
	easing = 0.3
)

// head is a profile whose brain glows under the electrodes, and whose face copies the visitor's.
type head struct {
	root   *fyne.Container
	glow   *canvas.Image
	pixels *image.NRGBA
	face   *art.Drawing
	doing  mirror.Trick
	eased  map[caps.Position]mirror.Glow
}

func newHead() *head {
	h := &head{pixels: image.NewNRGBA(image.Rect(0, 0, headSize, headSize)), face: art.NewDrawing(art.Face(false, false))}
	h.glow = canvas.NewImageFromImage(h.pixels)
	h.glow.ScaleMode = canvas.ImageScaleFastest // the graphics card enlarges it, smoothly
	h.root = container.NewStack(art.NewDrawing(art.Head()), h.glow, h.face)
	return h
}

func (h *head) show(glows []mirror.Glow, doing mirror.Trick) {
	if doing != h.doing {
		h.doing = doing
		h.face.Set(art.Face(doing == mirror.Blink || doing == mirror.CloseEyes, doing == mirror.Clench))
	}
	h.paint(h.ease(glows))
	h.glow.Refresh()
}

func (h *head) ease(glows []mirror.Glow) []mirror.Glow {
	before := h.eased
	h.eased = map[caps.Position]mirror.Glow{}
	for i, to := range glows {
		glow := before[to.Place]
		glow.Place = to.Place
		glow.Rhythm += easing * (to.Rhythm - glow.Rhythm)
		glow.Blink += easing * (to.Blink - glow.Blink)
		glow.Muscle += easing * (to.Muscle - glow.Muscle)
		glows[i], h.eased[to.Place] = glow, glow
	}
	return glows
}

// spot is a glow with its weight in each column and row of pixels.
type spot struct {
	mirror.Glow
	across, down [headSize]float64
}

// spotOf lays both sides of the head on the profile.
func spotOf(glow mirror.Glow) spot {
	s := spot{Glow: glow}
	x, y := 55-28*glow.Place.Y, 38-24*glow.Place.Z-5*glow.Place.Y
	for i := range headSize {
		dx, dy := (float64(i)-x)/glowRadius, (float64(i)-y)/glowRadius
		s.across[i], s.down[i] = math.Exp(-dx*dx/2), math.Exp(-dy*dy/2)
	}
	return s
}

func (h *head) paint(glows []mirror.Glow) {
	spots := make([]spot, len(glows))
	for i, glow := range glows {
		spots[i] = spotOf(glow)
	}
	for y := range headSize {
		for x := range headSize {
			if inside := insideSkull(x, y); inside > 0 {
				h.pixels.SetNRGBA(x, y, glowAt(spots, x, y, inside))
			}
		}
	}
}

// insideSkull fades from 1 to 0 towards the edge of an ellipse within the profile.
func insideSkull(x, y int) float64 {
	const fade = 0.16
	return min((1-math.Hypot((float64(x)-54.5)/37, (float64(y)-37)/33))/fade, 1)
}

func glowAt(spots []spot, x, y int, inside float64) color.NRGBA {
	var weight, rhythm, blink, muscle float64
	for i := range spots {
		s := &spots[i]
		w := s.across[x] * s.down[y]
		weight, rhythm, blink, muscle = weight+w, rhythm+w*s.Rhythm, blink+w*s.Blink, muscle+w*s.Muscle
	}
	// Many electrodes give their mean, and a lone one fades with distance.
	scale := math.Tanh(weight) / max(weight, 1e-9)
	const ember, boost = 0.12, 2.2
	rhythm = ember*weight*scale + (1-ember)*rhythm*scale
	blink, muscle = min(boost*blink*scale, 1), min(boost*muscle*scale, 1)
	ink := ui.Blend(assets.Cyan, assets.Violet, float32(min(max(3*(rhythm-0.4), 0), 1)))
	ink = ui.Blend(ui.Blend(ink, inkOf(mirror.Blink), float32(math.Sqrt(blink))), inkOf(mirror.Clench), float32(math.Sqrt(muscle)))
	return ui.Translucent(ink, uint8(255*inside*min(1.25*max(rhythm, blink, muscle), 1)))
}
