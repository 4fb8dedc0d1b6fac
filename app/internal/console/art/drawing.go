package art

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// Drawing is an Image whose lines thicken as it grows. Fyne scales an SVG's shapes, but takes its stroke widths for pixels.
type Drawing struct {
	widget.BaseWidget
	picture fyne.Resource
	image   *canvas.Image
}

// NewDrawing shows a picture at whatever size it is given.
func NewDrawing(picture fyne.Resource) *Drawing {
	d := &Drawing{picture: picture, image: Image(picture)}
	d.ExtendBaseWidget(d)
	return d
}

// CreateRenderer is for Fyne.
func (d *Drawing) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(d.image) }

// Set changes the picture.
func (d *Drawing) Set(picture fyne.Resource) {
	d.picture = picture
	d.image.Resource = d.scaledTo(d.Size())
	d.image.Refresh()
}

// Resize is for Fyne.
func (d *Drawing) Resize(size fyne.Size) {
	if size != d.Size() {
		d.image.Resource = d.scaledTo(size)
		d.BaseWidget.Resize(size) // which has the image drawn anew
	}
}

var strokeWidth = regexp.MustCompile(`stroke-width="([^"]*)"`)

func (d *Drawing) scaledTo(size fyne.Size) fyne.Resource {
	const units = 100
	pixels := min(size.Width, size.Height)
	if on := fyne.CurrentApp().Driver().CanvasForObject(d); on != nil {
		pixels *= on.Scale()
	}
	svg := strokeWidth.ReplaceAllFunc(d.picture.Content(), func(attribute []byte) []byte {
		width, _ := strconv.ParseFloat(string(strokeWidth.FindSubmatch(attribute)[1]), 32) // stroke wrote it
		return fmt.Appendf(nil, `stroke-width="%.1f"`, float32(width)*pixels/units)
	})
	return fyne.NewStaticResource(fmt.Sprintf("%x.svg", sha256.Sum256(svg)), svg)
}
