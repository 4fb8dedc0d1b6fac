package assets

import (
	"image"
	"math"

	"git.sr.ht/~sbinet/gg"
)

//go:generate go run ./internal/writeicon icon.png

// Icon draws the program's icon, size pixels square: a head from above, crossed by a brain wave.
func Icon(size int) image.Image {
	unit := float64(size) / 100
	pen := gg.NewContext(size, size)
	pen.Scale(unit, unit)
	pen.SetColor(Night)
	pen.DrawRoundedRectangle(0, 0, 100, 100, 22)
	pen.Fill()

	pen.SetColor(Cyan)
	pen.MoveTo(41, 24)
	pen.LineTo(50, 9)
	pen.LineTo(59, 24)
	pen.Fill()
	pen.DrawEllipse(15, 54, 6, 9)
	pen.DrawEllipse(85, 54, 6, 9)
	pen.Fill()
	pen.DrawCircle(50, 54, 36)
	pen.Fill()
	pen.SetColor(Panel)
	pen.DrawCircle(50, 54, 31)
	pen.Fill()

	for x := -25.0; x <= 25; x += 0.25 {
		pen.LineTo(50+x, 54-22*math.Exp(-x*x/190)*math.Sin(x/2.9))
	}
	pen.SetColor(Pink)
	pen.SetLineWidth(5 * unit)
	pen.Stroke()
	return pen.Image()
}
