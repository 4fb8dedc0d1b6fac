package bucketview

import (
	"image/color"
	"math"
	"slices"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/robot"
	"headstart/games/internal/art"
	"headstart/games/internal/bucket"
	"headstart/games/internal/canvas"
)

// watchedSeconds before a press are those in which the detector looks for the readiness potential.
const watchedSeconds = 1.5

// slowWave places the player's slow wave in a box.
type slowWave struct {
	*robot.Waves
	left, top, width, height float64
	low, high                float64 // µV
}

func placeSlowWave(waves *robot.Waves, left, top, width, height float64) (w slowWave, ok bool) {
	const leastRange = 10 // µV, so that noise alone looks flat
	if waves == nil || len(waves.Seconds) < 2 || len(waves.Readiness) != len(waves.Seconds) {
		return w, false
	}
	low, high := min(0, slices.Min(waves.Readiness)), max(0, slices.Max(waves.Readiness))
	spare := max(0, leastRange-(high-low)) / 2
	return slowWave{Waves: waves, left: left, top: top, width: width, height: height, low: low - spare, high: high + spare}, true
}

func (w slowWave) x(seconds float64) float64 {
	first, last := w.Seconds[0], w.Seconds[len(w.Seconds)-1]
	return w.left + w.width*(seconds-first)/(last-first)
}

func (w slowWave) y(microvolts float64) float64 {
	return w.top + w.height*(w.high-microvolts)/(w.high-w.low)
}

// draw shows the first share of the wave.
func (w slowWave) draw(c *canvas.Canvas, share, thickness float64) {
	points := make(canvas.Path, int(float64(len(w.Seconds))*share))
	for i := range points {
		points[i] = [2]float64{w.x(w.Seconds[i]), w.y(w.Readiness[i])}
	}
	c.Curve(points, thickness, assets.Cyan)
}

func findingColour(analysis *robot.Result) color.NRGBA {
	if analysis.ReadsBrain {
		return assets.Green
	}
	return assets.Amber
}

// sentence calls only a live signal the player's brain.
func (v *View) sentence(analysis *robot.Result) string {
	switch {
	case v.game.Origin() == drivers.Live:
		return analysis.Sentence(v.tr)
	case analysis.ReadsBrain:
		return v.tr.Sprintf("The signal gave the presses away better than chance.")
	}
	return v.tr.Sprintf("The signal was not shown to give the presses away.")
}

// drawFinding is how a game ends: one sentence, and the wave that the robot watched.
func (v *View) drawFinding(c *canvas.Canvas, analysis *robot.Result) {
	const top, floor = 262.0, 556.0
	c.Paragraph(v.sentence(analysis), art.Middle, 82, canvas.Style{Size: 44, Colour: findingColour(analysis), Fit: 1200})
	wave, ok := placeSlowWave(analysis.Waves, 230, top+24, 810, floor-top-48)
	if !ok {
		v.drawNoWaves(c, 230)
		return
	}
	art.Card(c, 30, 186, 1220, 466)
	from, press := wave.x(-watchedSeconds), wave.x(0)
	c.Box(from, top, press-from, floor-top, 14, canvas.Alpha(assets.Pink, 0.2))
	c.Border(from, top, press-from, floor-top, 14, 4, assets.Pink)
	c.Text(v.tr.Sprintf("The robot looked here for a dip or a bump"), (from+press)/2, 222, canvas.Style{Size: 34, Colour: assets.Pink, Fit: 900})
	art.Chevron(c, (from+press)/2, top-4, math.Pi/2, 15, assets.Pink)
	for x := wave.left; x < wave.left+wave.width; x += 30 {
		c.Rect(x, wave.y(0)-1, 14, 3, assets.Muted)
	}
	wave.draw(c, art.Ease(v.onPage/2), 9)

	c.Rect(press-2, top, 5, floor-top+20, assets.Text)
	c.Segment(press, floor+40, 28, 26, math.Pi, 2*math.Pi, assets.Cyan)
	c.Box(press-38, floor+38, 76, 16, 6, art.Steel)
	c.Text(v.tr.Sprintf("Press!"), press+52, floor+34, canvas.Style{Size: 36, Align: canvas.Left, Fit: 220})
	c.Text(v.tr.Sprintf("Waiting…"), wave.left+20, floor+34, canvas.Style{Size: 36, Colour: assets.Muted, Align: canvas.Left, Fit: 240})
	caption := v.tr.Sprintf("Your brain wave, averaged over %d presses", wave.Presses)
	if v.game.Origin() != drivers.Live {
		caption = v.tr.Sprintf("The wave, averaged over %d presses", wave.Presses)
	}
	c.Text(caption, art.Middle, 632, canvas.Style{Size: 24, Colour: assets.Cyan, Fit: 700})

	mood := art.Pondering
	if analysis.ReadsBrain {
		mood = art.Gloating
	}
	art.Scientist(c, 130, 600, 0.72, art.Pose{Clock: v.clock, Reading: true})
	art.Robot(c, 1148, 600, 0.72, art.Pose{Clock: v.clock, Mood: mood, Reading: true})
}

func (v *View) drawNoWaves(c *canvas.Canvas, y float64) {
	words := v.tr.Sprintf("No press had clean EEG around it, so there is nothing to show.")
	c.Text(words, art.Middle, y, canvas.Style{Size: 36, Colour: assets.Muted, Fit: 1200})
	art.Scientist(c, art.Middle, 650, 0.95, art.Pose{Clock: v.clock, Mood: art.Pondering})
}

// drawNotes is the robot's screen, on which the player's wave takes shape press by press. It stands
// still while the slime flows.
func (v *View) drawNotes(c *canvas.Canvas) {
	const left, top, width, height = 1028.0, 290.0, 240.0, 232.0
	age := v.since[bucket.Learned]
	art.Card(c, left, top, width, height)
	c.Border(left, top, width, height, 22, 4, canvas.Mix(assets.Pink, assets.Line, art.Ease(age)))
	c.Text(v.tr.Sprintf("Robot's notes"), left+width/2, top+28, canvas.Style{Size: 26, Colour: assets.Pink, Fit: width - 16})
	presses := 0
	if wave, ok := placeSlowWave(v.game.Studied, left+14, top+62, width-28, height-120); ok {
		from, press := wave.x(-watchedSeconds), wave.x(0)
		c.Rect(from, wave.top-8, press-from, wave.height+16, canvas.Alpha(assets.Pink, 0.2))
		c.Rect(press-1, wave.top-8, 2, wave.height+16, assets.Text)
		wave.draw(c, art.Ease(age), 3)
		presses = wave.Presses
	} else {
		c.Text("?", left+width/2, top+height/2, canvas.Style{Size: 84, Colour: assets.Muted})
	}
	c.Text(v.tr.Sprintf("Presses: %d", presses), left+width/2, top+height-26, canvas.Style{Size: 26, Fit: width - 16})
}
