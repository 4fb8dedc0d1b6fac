package art

import (
	"fyne.io/fyne/v2"

	"headstart/app/internal/console/ui"
)

// Sprite is a place for pictures that come and go.
type Sprite struct{ Image *Drawing }

// NewSprite is hidden until Show.
func NewSprite() *Sprite {
	s := &Sprite{NewDrawing(Dot())}
	s.Image.Hidden = true
	return s
}

// Show centres a picture, or none, on a point. It draws anew only what has changed.
func (s *Sprite) Show(picture fyne.Resource, x, y, size float32) {
	ui.SetVisible(s.Image, picture != nil)
	if picture == nil {
		return
	}
	ui.Place(s.Image, x-size/2, y-size/2, size, size)
	if picture.Name() != s.Image.picture.Name() {
		s.Image.Set(picture)
	}
}
