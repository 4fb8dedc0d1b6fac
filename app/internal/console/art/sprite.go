package art

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/app/internal/console/ui"
)

// Sprite is a place for pictures that come and go.
type Sprite struct{ Image *canvas.Image }

// NewSprite is hidden until Show.
func NewSprite() *Sprite {
	s := &Sprite{Image(Dot())}
	s.Image.Hide()
	return s
}

// Show centres a picture, or none, on a point. It draws anew only what has changed.
func (s *Sprite) Show(picture fyne.Resource, x, y, size float32) {
	if picture == nil {
		ui.SetVisible(s.Image, false)
		return
	}
	ui.Place(s.Image, x-size/2, y-size/2, size, size)
	if picture.Name() != s.Image.Resource.Name() || s.Image.Hidden {
		s.Image.Resource, s.Image.Hidden = picture, false
		s.Image.Refresh()
	}
}
