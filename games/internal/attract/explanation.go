package attract

import (
	"math"

	"headstart/assets"
	"headstart/games/internal/art"
	"headstart/games/internal/canvas"
)

const stepSeconds = 6.0

// effort is how hard the drawn scientist squeezes, from 0 to 1: never in the first step, and
// then in bouts.
func effort(seconds float64) float64 {
	if seconds < stepSeconds {
		return 0
	}
	bout := math.Mod(seconds, stepSeconds)
	return art.Ease((bout-0.8)/0.5) - art.Ease((bout-4)/0.5)
}

// drawExplanation follows a movement from the brain's rhythm to the paddle.
func (s *Show) drawExplanation(c *canvas.Canvas) {
	step := min(2, int(s.age/stepSeconds))
	caption := [...]string{
		s.tr.Sprintf("While you rest, the part of your brain that moves your hands hums along."),
		s.tr.Sprintf("Move your hands, and the hum fades. The cap picks that up."),
		s.tr.Sprintf("The computer turns that into a move in the game. It cannot read your thoughts."),
	}[step]
	art.Headline(c, s.tr.Sprintf("How does it work?"), art.Middle, 100, 72, s.age, assets.Cyan)
	c.Push(art.Middle, 590, 0, 1)
	c.Fade(3 * math.Mod(s.age, stepSeconds))
	c.Paragraph(caption, 0, 0, canvas.Style{Size: 46, Fit: 1140})
	c.Pop()

	squeeze, pose := effort(s.age), art.Pose{Clock: s.age, Reading: true}
	if squeeze > 0.5 {
		pose.Mood = art.Tense
	}
	c.Push(190, 300, 0, 1.45)
	art.ScientistHead(c, pose)
	c.Pop()
	clench := squeeze * (0.4 + 0.6*art.Pulse(s.age, 2))
	art.Fist(c, 120, 480, 1.1, 1, clench, canvas.Mix(assets.Cyan, assets.Pink, squeeze))
	art.Fist(c, 260, 480, 1.1, -1, clench, canvas.Mix(assets.Cyan, assets.Pink, squeeze))
	art.Chevron(c, 350, 350, 0, 22, assets.Muted)
	s.drawRhythm(c, squeeze)
	if step == 2 {
		s.drawSwitch(c, s.age-2*stepSeconds)
	}
}

func (s *Show) drawRhythm(c *canvas.Canvas, squeeze float64) {
	const left, width, shown = 410.0, 480.0, 2.5 // seconds
	art.Card(c, left-20, 200, width+40, 310)
	var points [200][2]float64
	for i := range points {
		share := float64(i) / float64(len(points)-1)
		t := s.age - shown*share
		height := 85 * (1 - 0.85*effort(t)) * (0.8 + 0.2*math.Sin(3.1*t))
		points[i] = [2]float64{left + width*share, 325 + height*math.Sin(2*math.Pi*4*t)}
	}
	c.Curve(points[:], 5, assets.Amber)
	words, colour := s.tr.Sprintf("Resting"), assets.Cyan
	if squeeze > 0.5 {
		words, colour = s.tr.Sprintf("Moving"), assets.Pink
	}
	c.Text(words, left+width/2, 466, canvas.Style{Size: 42, Colour: colour})
}

func (s *Show) drawSwitch(c *canvas.Canvas, age float64) {
	const turnsAt = 2.6 // seconds
	c.Push(0, 0, 0, 1)
	defer c.Pop()
	c.Fade(3 * age)
	art.Chevron(c, 950, 350, 0, 22, assets.Muted)
	art.Card(c, 990, 200, 240, 310)
	y, way, colour := 420-38*math.Abs(age-turnsAt), math.Copysign(1, turnsAt-age), assets.Cyan
	if age > turnsAt {
		colour = canvas.Mix(assets.Pink, assets.Cyan, (age-turnsAt)/2)
	}
	c.Box(1020, y-65, 40, 130, 20, colour)
	art.Chevron(c, 1040, y+38*way, way*math.Pi/2, 13, assets.Night)
	x := 1075 + 135*math.Abs(age-5.2)/5.2
	c.Glow(x, 320, 50, canvas.Alpha(assets.Cyan, 0.6))
	c.Circle(x, 320, 15, assets.Text)
}
