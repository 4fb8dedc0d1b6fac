package cues

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment"
)

// arrowSeconds is how long the Graz paradigm shows its arrow.
const arrowSeconds = 1.25

// graz is that paradigm's cross, arrow and smiley.
type graz struct {
	cross, smiley bool
	arrow         drivers.Hand
	lean, mood    float32 // from -1 to 1: where the smiley is, and how happy
}

func grazOf(cue experiment.Cue) (g graz) {
	g.cross = cue.Phase == experiment.Prepare || cue.Phase == experiment.Move
	if cue.Phase == experiment.Move && cue.Elapsed < arrowSeconds {
		g.arrow = cue.Hand
	}
	if cue.Test == nil || !g.cross {
		return g
	}
	g.cross, g.smiley = false, true
	if cue.Phase == experiment.Move {
		g.arrow = cue.Hand // the visitor must know where to steer for the whole trial
	}
	g.lean = float32(cue.Test.Lean)
	g.mood = g.lean
	if cue.Hand == drivers.Left {
		g.mood = -g.lean
	}
	return g
}

type grazView struct {
	arrow, smiley *art.Sprite
	across, down  *canvas.Rectangle
}

func newGrazView() (grazView, []fyne.CanvasObject) {
	v := grazView{art.NewSprite(), art.NewSprite(), ui.Rounded(assets.Text, 2), ui.Rounded(assets.Text, 2)}
	return v, []fyne.CanvasObject{v.smiley.Image, v.arrow.Image, v.across, v.down}
}

func (v grazView) arrange(g graz, w, h, unit float32) {
	long, thick := 0.2*unit, 0.018*unit
	ui.SetVisible(v.across, g.cross)
	ui.SetVisible(v.down, g.cross)
	ui.Place(v.across, (w-long)/2, (h-thick)/2, long, thick)
	ui.Place(v.down, (w-thick)/2, (h-long)/2, thick, long)

	var arrow, smiley fyne.Resource
	direction := map[drivers.Hand]float32{drivers.Left: -1, drivers.Right: 1}[g.arrow]
	if direction != 0 {
		arrow = art.Arrow(g.arrow == drivers.Right)
	}
	if g.smiley {
		smiley = art.Smiley(g.mood)
		v.arrow.Show(arrow, w/2+direction*0.12*unit, 0.17*h, 0.24*unit)
	} else {
		v.arrow.Show(arrow, w/2+direction*0.3*unit, h/2, 0.34*unit)
	}
	face := 0.42 * unit
	v.smiley.Show(smiley, w/2+0.85*g.lean*(w-face)/2, 0.56*h, face)
}
