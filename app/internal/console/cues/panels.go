package cues

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"

	"headstart/app/internal/console/art"
	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/experiment/protocol"
	"headstart/experiment/report"
	"headstart/model"
)

// panels explain something in three pictures.
type panels [3]struct {
	picture fyne.Resource
	caption string
}

var (
	humming    = art.Rhythm(false)
	fading     = art.Rhythm(true)
	paddle     = art.Pong()
	bucket     = art.Bucket()
	leftFist   = art.Fist(false, squeezeInk)
	rightFist  = art.Fist(true, squeezeInk)
	moon       = art.Moon(stillInk)
	eagerRobot = art.Robot(art.Listening, art.Lamps)
)

func howItWorks(tr *message.Printer) panels {
	return panels{
		{humming, tr.Sprintf("When your hands rest, your brain hums.")},
		{fading, tr.Sprintf("Squeeze, and the hum fades. The cap hears it.")},
		{paddle, tr.Sprintf("That steers the game. It cannot read thoughts.")},
	}
}

func trainingRules(tr *message.Printer, task protocol.Task) panels {
	rules := panels{
		{rightFist, tr.Sprintf("A hand lights up? Squeeze it again and again.")},
		{moon, tr.Sprintf("The moon? Keep still, with your eyes open.")},
		{eagerRobot, tr.Sprintf("The robot guesses from your brain what you did.")},
	}
	if task == protocol.Side {
		rules[0].picture = leftFist
		rules[1].picture, rules[1].caption = rightFist, tr.Sprintf("Keep the other hand still.")
	}
	return rules
}

func bucketRules(tr *message.Printer) panels {
	return panels{
		{bucket, tr.Sprintf("Your bucket fills with slime. Press to flip it!")},
		{fading, tr.Sprintf("Your brain may get ready before you press.")},
		{eagerRobot, tr.Sprintf("The robot listens for that, to flip first.")},
	}
}

// outcome says how the computer did, and how it works.
func (s *Scene) outcome(tr *message.Printer, q model.Quality) {
	s.detail, s.panels = strings.Replace(report.Guessed(tr, q), ". ", ".\n", 1), howItWorks(tr)
	switch q.Verdict {
	case model.Good:
		s.headline, s.ink = tr.Sprintf("The computer has got it!"), assets.Green
	case model.Weak:
		s.headline = tr.Sprintf("The computer has partly got it")
	default:
		s.headline = tr.Sprintf("The computer has not got it yet")
	}
}

type panelView struct {
	back    *canvas.Rectangle
	picture *art.Sprite
	caption *ui.Block
}

type panelsView [len(panels{})]panelView

func newPanelsView() (v panelsView, parts []fyne.CanvasObject) {
	for i := range v {
		v[i] = panelView{ui.Rounded(assets.Night, 12), art.NewSprite(), ui.NewBlock()}
		parts = append(parts, v[i].back, v[i].picture.Image, v[i].caption.Root)
	}
	return v, parts
}

// arrange fills a band across the width.
func (v panelsView) arrange(p panels, w, top, height float32) {
	gap := 0.02 * w
	width := (w - gap*float32(len(v)+1)) / float32(len(v))
	for i, view := range v {
		left := gap + float32(i)*(width+gap)
		ui.SetVisible(view.back, p[i].picture != nil)
		ui.Place(view.back, left, top, width, height)
		view.picture.Show(p[i].picture, left+width/2, top+0.29*height, min(0.5*height, 0.8*width))
		ui.Place(view.caption.Root, left+0.04*width, top+0.55*height, 0.92*width, 0.42*height)
		view.caption.Set(p[i].caption, assets.Text, min(0.11*height, 0.1*width))
	}
}
