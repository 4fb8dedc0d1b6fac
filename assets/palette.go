// Package assets holds what the console, the games and the reports share: colours, fonts,
// translations and the files built into the program.
package assets

import (
	"image/color"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
)

// The one palette. Colour never carries meaning alone: pair it with a word or a shape.
var (
	Night  = color.NRGBA{R: 0x0d, G: 0x13, B: 0x26, A: 0xff} // background
	Panel  = color.NRGBA{R: 0x18, G: 0x21, B: 0x3d, A: 0xff} // cards on the background
	Line   = color.NRGBA{R: 0x31, G: 0x3e, B: 0x66, A: 0xff} // borders and grids
	Text   = color.NRGBA{R: 0xf1, G: 0xf4, B: 0xfb, A: 0xff}
	Muted  = color.NRGBA{R: 0xa3, G: 0xaf, B: 0xcf, A: 0xff} // secondary text
	Cyan   = color.NRGBA{R: 0x3d, G: 0xd6, B: 0xf0, A: 0xff} // the main accent; rest; the player
	Pink   = color.NRGBA{R: 0xff, G: 0x6f, B: 0xb5, A: 0xff} // movement; the robot
	Violet = color.NRGBA{R: 0xa9, G: 0x8b, B: 0xff, A: 0xff}
	Green  = color.NRGBA{R: 0x5b, G: 0xe3, B: 0x8c, A: 0xff} // good
	Amber  = color.NRGBA{R: 0xff, G: 0xc4, B: 0x4d, A: 0xff} // fair; "simulated" and "replayed" badges
	Red    = color.NRGBA{R: 0xff, G: 0x62, B: 0x5e, A: 0xff} // bad
)

// The one typeface, as TrueType data.
var (
	RegularFont = goregular.TTF
	BoldFont    = gobold.TTF
)
