package art

import (
	"fyne.io/fyne/v2"

	"headstart/assets"
)

// Mood is what the robot's face and arms say.
type Mood int

// The moods.
const (
	Waiting Mood = iota
	Listening
	Cheering
	Puzzled
)

// Lamps is how many the robot has on its chest.
const Lamps = 8

// Robot is the games' robot, with some of its lamps lit.
func Robot(mood Mood, lit int) fyne.Resource {
	steel, face := assets.Muted, assets.Pink
	arms := stroke("M31 60 L19 76 M69 60 L81 76", 4, assets.Line) + disc(18, 78, 5, face) + disc(82, 78, 5, face)
	looks := disc(41, 30, 4, face) + disc(59, 30, 4, face) + stroke("M44 39 Q50 42 56 39", 2, face)
	switch mood {
	case Listening:
		looks = disc(39, 30, 4, face) + disc(57, 30, 4, face) + stroke("M47 40 H53", 2.5, face)
		looks += stroke("M41 3 Q37 8 41 13 M34 2 Q28 8 34 14 M59 3 Q63 8 59 13 M66 2 Q72 8 66 14", 1.8, assets.Cyan)
	case Cheering:
		arms = stroke("M31 60 L12 44 M69 60 L88 44", 4, assets.Line) + disc(11, 42, 5, face) + disc(89, 42, 5, face)
		looks = stroke("M36 31 Q41 23 46 31 M54 31 Q59 23 64 31", 2.5, assets.Green) + shape("M41 36 H59 Q50 48 41 36 Z", assets.Green)
	case Puzzled:
		arms = stroke("M31 60 L19 76 M69 60 L88 46 L82 24", 4, assets.Line) + disc(18, 78, 5, face) + disc(80, 20, 5, face)
		looks = disc(41, 29, 5, assets.Amber) + disc(59, 30, 2.8, assets.Amber) + stroke("M42 40 Q46 37 50 40 Q54 43 58 39", 2, assets.Amber)
	}
	head := stroke("M50 8 V18", 2, steel) + disc(50, 8, 3.5, face) + box(22, 26, 56, 13, 4, face) +
		box(26, 17, 48, 32, 9, steel) + box(30.5, 21, 39, 24, 6, assets.Night)
	body := box(44, 48, 12, 6, 0, assets.Line) + box(30, 52, 40, 34, 7, steel) + box(34, 57, 32, 21, 4, assets.Night) +
		box(29, 88, 42, 11, 5.5, assets.Line) + disc(37, 93.5, 3, steel) + disc(50, 93.5, 3, steel) + disc(63, 93.5, 3, steel)
	for i := range Lamps {
		ink := assets.Line
		if i < lit {
			ink = assets.Cyan
		}
		body += disc(39.5+7*float64(i%4), 71.5-8*float64(i/4), 2.8, ink)
	}
	return picture(arms, body, head, looks)
}

// Tail joins a speech bubble, which ends halfway down, to the robot.
func Tail() fyne.Resource { return picture(shape("M20 45 H75 L85 98 Z", assets.Line)) }
