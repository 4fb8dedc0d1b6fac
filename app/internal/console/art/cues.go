package art

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"headstart/app/internal/console/ui"
	"headstart/assets"
)

const palm = "M20 54 H70.5 V72 Q70.5 94 45 94 Q20 94 20 72 Z"

func fingers(ink color.NRGBA, tops ...float64) (shapes string) {
	for i, top := range tops {
		shapes += box(20+13*float64(i), top, 11.5, 66-top, 5.7, ink)
	}
	return shapes
}

// OpenHand is the back of a hand at rest.
func OpenHand(right bool, ink color.NRGBA) fyne.Resource {
	thumb := shape("M60 88 L91 57 Q94 52 90 48 Q86 45 81 49 L66 64 Z", ink)
	return picture(mirrored(right, shape(palm, ink), fingers(ink, 24, 11, 6, 12), thumb))
}

// Fist is a hand that squeezes.
func Fist(right bool, ink color.NRGBA) fyne.Resource {
	shapes := box(20, 42, 60, 52, 19, ink)
	for i, top := range []float64{35, 30, 28, 30} {
		shapes += box(19+15.5*float64(i), top, 15.5, 67-top, 7.7, ink)
	}
	creases := stroke("M34.5 36 V62 M50 34 V58 M65.5 34 V56 M24 67 H38 M78 58 H52 Q44 58 44 66 Q44 74 52 74 H64", 2.2, assets.Panel)
	effort := stroke("M22 24 L15 14 M50 19 V6 M78 22 L85 12", 3, ink)
	return picture(mirrored(right, shapes, box(62, 58, 25, 26, 12, ink), creases, effort))
}

// Moon stands for keeping still.
func Moon(ink color.NRGBA) fyne.Resource {
	crescent := shape("M47 11 C24 13 9 31 9 52 C9 75 28 93 51 93 C70 93 86 80 91 63 C66 76 30 50 47 11 Z", ink)
	return picture(crescent, shape("M72 14 Q74 28 88 30 Q74 32 72 46 Q70 32 56 30 Q70 28 72 14 Z", ink))
}

// Arrow points left or right.
func Arrow(right bool) fyne.Resource {
	return picture(mirrored(right, shape("M4 50 L44 16 V38 H96 V62 H44 V84 Z", assets.Pink)))
}

// Smiley is the Graz feedback: grey and level at first, green and smiling as the evidence is for
// the cued side, red and sad as it is against. Its mood runs from -1 to 1.
func Smiley(mood float32) fyne.Resource {
	const steps = 10 // each is drawn once, and kept
	mood = float32(int(mood*steps)) / steps
	face := ui.Blend(assets.Muted, assets.Green, mood)
	if mood < 0 {
		face = ui.Blend(assets.Muted, assets.Red, -mood)
	}
	mouth := fmt.Sprintf("M26 %[1]g Q50 %[2]g 74 %[1]g", 68-7.5*mood, 68+22.5*mood)
	return picture(disc(50, 50, 50, face), disc(34, 37, 6, assets.Night), disc(66, 37, 6, assets.Night), stroke(mouth, 6, assets.Night))
}

// Star marks a right guess.
func Star() fyne.Resource {
	return picture(shape("M50 4 L64 35 L97 38 L72 61 L80 94 L50 77 L20 94 L28 61 L3 38 L36 35 Z", assets.Amber))
}

// Ring marks a wrong guess, without blame.
func Ring() fyne.Resource {
	return picture(disc(50, 52, 30, assets.Muted), disc(50, 52, 19, assets.Panel))
}

// Dot marks a trial that is still to come.
func Dot() fyne.Resource { return picture(disc(50, 52, 14, assets.Line)) }

// Rhythm is a brain wave. One that fades does so halfway.
func Rhythm(fades bool) fyne.Resource {
	const cycles = 7
	path := "M2 50"
	for x := 2.5; x <= 98; x += 0.5 {
		height := 24.0
		if fades {
			height *= 1 - 0.85*min(max((x-28)/14, 0), 1)
		}
		path += fmt.Sprintf(" L%g %.1f", x, 50-height*math.Sin(2*math.Pi*cycles*(x-2)/96))
	}
	return picture(stroke(path, 2.5, assets.Amber))
}

// Pong is a paddle and a ball.
func Pong() fyne.Resource {
	return picture(box(10, 22, 13, 56, 6.5, assets.Cyan), disc(46, 50, 9, assets.Text),
		disc(64, 42, 4.5, assets.Muted), disc(77, 36, 3.5, assets.Muted), disc(88, 31, 2.5, assets.Muted))
}

// Bucket is one full of slime.
func Bucket() fyne.Resource {
	return picture(stroke("M20 36 C20 0 80 0 80 36", 3, assets.Muted), shape("M19 36 H81 L73 92 H27 Z", assets.Amber),
		box(14, 30, 72, 13, 6.5, assets.Green), box(28, 34, 10, 30, 5, assets.Green), box(46, 34, 9, 19, 4.5, assets.Green),
		box(62, 34, 10, 38, 5, assets.Green))
}
