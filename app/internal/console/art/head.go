package art

import (
	"image/color"

	"fyne.io/fyne/v2"

	"headstart/assets"
)

// profile is a head that looks to the left.
const profile = "M73 100 L72 82 Q72 75 79 69 C96 54 95 26 79 13 C66 3 40 2 28 13 C20 20 17 30 18.5 39 Q19 43 17 47 L11 57 " +
	"Q9.5 60.5 13 61.5 L18 63 L18.5 77 C18.5 83 22 86.5 29 86 L39 84.5 Q43 84 43 88 L43 100"

// Head is the skin of a head in profile, for a glow and a Face to lie on.
func Head() fyne.Resource {
	return picture(shape(profile+" Z", assets.Panel), stroke(profile, 0.7, assets.Muted))
}

// Face is the features of Head, with the folds of its brain.
func Face(eyesClosed, clenched bool) fyne.Resource {
	eye := disc(29, 47, 3.6, assets.Text) + disc(27.8, 47.2, 2, assets.Night) + disc(27.2, 46.4, 0.6, assets.Text)
	if eyesClosed {
		eye = stroke("M25 47 Q29 51 33.5 47", 1.1, assets.Text) + stroke("M26.5 48.8 L25.5 50.8 M29.2 49.4 V51.8 M32 48.8 L33 50.8", 0.7, assets.Text)
	}
	mouth := stroke("M18.6 70.5 Q25 73.5 30.5 68.5", 1.1, assets.Text)
	if clenched {
		mouth = box(18.5, 67.5, 14, 7, 2.5, assets.Text) + stroke("M19 71 H32 M23 68 V74 M27.5 68 V74", 0.6, assets.Night)
	}
	ear := stroke("M52.5 55 C54 49.5 61 50 60.5 56.5 C60 61 57 64.5 54 63.5", 0.9, assets.Muted)
	brain := stroke("M27 36 C21 32 23 24 28 22 C29 15 37 12 42 13 C47 8 56 8 60 11 C67 9 75 14 76 19 C84 22 87 30 85 35 "+
		"C89 42 85 50 79 50 C75 54 67 52 65 47 C58 48 50 48 46 45 C41 45 38 41 38 38 C34 40 30 39 27 36 Z", 0.55, assets.Muted)
	folds := stroke("M38 38 C43 31 53 36 60 31 M28 22 C33 22 36 25 35 30 M42 13 C41 19 47 20 46 26 M60 11 C55 16 59 21 54 26 "+
		"M76 19 C70 20 66 22 67 28 M85 35 C80 33 76 35 74 31 M65 47 C63 42 68 38 74 41 M49 41 Q54 38 58 41", 0.4, assets.Muted)
	return picture(brain, folds, ear, eye, mouth)
}

// OpenEye is a sign for blinking.
func OpenEye(ink color.NRGBA) fyne.Resource {
	return picture(stroke("M8 58 Q50 14 92 58 Q50 98 8 58 Z", 6, ink), disc(50, 57, 14, ink),
		stroke("M24 32 L16 19 M50 24 V9 M76 32 L84 19", 6, ink))
}

// ClosedEye is a sign for closed eyes.
func ClosedEye(ink color.NRGBA) fyne.Resource {
	return picture(stroke("M8 36 Q50 80 92 36 M20 50 L10 64 M39 59 L35 76 M61 59 L65 76 M80 50 L90 64", 6, ink))
}

// Teeth are a sign for a clenched jaw.
func Teeth(ink color.NRGBA) fyne.Resource {
	return picture(stroke("M24 26 H76 Q94 26 94 50 Q94 74 76 74 H24 Q6 74 6 50 Q6 26 24 26 Z", 6, ink),
		stroke("M8 50 H92 M29 28 V72 M50 28 V72 M71 28 V72", 4.5, ink))
}

// Medal marks something achieved. Without fill it is the place for one.
func Medal(ink color.NRGBA, filled bool) fyne.Resource {
	const path = "M50 8 L62 36 L92 39 L69 59 L76 89 L50 73 L24 89 L31 59 L8 39 L38 36 Z"
	if filled {
		return picture(shape(path, ink), stroke(path, 6, ink))
	}
	return picture(stroke(path, 6, ink))
}
