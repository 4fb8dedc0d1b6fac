// Package art draws the console's pictures, as SVG shapes in a square of 100 units.
package art

import (
	"crypto/sha256"
	"fmt"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Image shows a picture at whatever size it is given.
func Image(picture fyne.Resource) *canvas.Image {
	image := canvas.NewImageFromResource(picture)
	image.FillMode = canvas.ImageFillContain
	return image
}

// picture names the shapes by their content, since Fyne keeps what it has drawn by name.
func picture(shapes ...string) fyne.Resource {
	svg := []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">` + strings.Join(shapes, "") + `</svg>`)
	return fyne.NewStaticResource(fmt.Sprintf("%x.svg", sha256.Sum256(svg)), svg)
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func box(x, y, width, height, radius float64, ink color.NRGBA) string {
	return fmt.Sprintf(`<rect x="%g" y="%g" width="%g" height="%g" rx="%g" ry="%[5]g" fill="%s"/>`, x, y, width, height, radius, hex(ink))
}

func disc(x, y, radius float64, ink color.NRGBA) string {
	return fmt.Sprintf(`<circle cx="%g" cy="%g" r="%g" fill="%s"/>`, x, y, radius, hex(ink))
}

func shape(path string, ink color.NRGBA) string {
	return fmt.Sprintf(`<path d="%s" fill="%s"/>`, path, hex(ink))
}

func stroke(path string, width float64, ink color.NRGBA) string {
	const style = `fill="none" stroke-linecap="round" stroke-linejoin="round"`
	return fmt.Sprintf(`<path d="%s" stroke="%s" stroke-width="%g" %s/>`, path, hex(ink), width, style)
}

// mirrored turns a left-hand shape into the right-hand one, if right is set.
func mirrored(right bool, shapes ...string) string {
	if !right {
		return strings.Join(shapes, "")
	}
	return `<g transform="translate(100,0) scale(-1,1)">` + strings.Join(shapes, "") + `</g>`
}
