package cues

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/app/internal/console/ui"
	"headstart/assets"
)

// View draws a scene at any size, large enough to read from two metres.
type View struct {
	Root             *fyne.Container
	scene            Scene
	background       *canvas.Rectangle
	headline, detail *ui.Block
	badge            *canvas.Text
	track, bar       *canvas.Rectangle
	hands            handsView
	graz             grazView
	robot            robotView
	panels           panelsView
	card             *canvas.Image
}

// NewView is empty until Show.
func NewView() *View {
	v := &View{
		background: ui.Rounded(assets.Panel, 12), headline: ui.NewBlock(), detail: ui.NewBlock(), badge: ui.Heading("", 15),
		track: ui.Rounded(assets.Line, 4), bar: ui.Rounded(assets.Cyan, 4), card: &canvas.Image{},
	}
	v.card.FillMode, v.card.Hidden = canvas.ImageFillContain, true
	v.badge.Color = assets.Amber
	var hands, graz, robot, panels []fyne.CanvasObject
	v.hands, hands = newHandsView()
	v.graz, graz = newGrazView()
	v.robot, robot = newRobotView()
	v.panels, panels = newPanelsView()
	frame := []fyne.CanvasObject{v.background, v.headline.Root, v.detail.Root, v.badge, v.track, v.bar, v.card}
	v.Root = ui.Arrange(v.arrange, slices.Concat(frame, hands, graz, robot, panels)...)
	return v
}

// Show repaints only if the scene has changed.
func (v *View) Show(s Scene) {
	if s != v.scene {
		v.scene = s
		v.arrange(v.Root.Size())
	}
}

func (v *View) arrange(size fyne.Size) {
	s, w, h := v.scene, size.Width, size.Height
	unit := min(h, w*0.6)
	v.background.Resize(size)
	ui.SetText(v.badge, s.badge)
	v.badge.Move(fyne.NewPos(12, 6))
	ui.SetVisible(v.track, s.progress > 0 && s.robot.tokens[0] == noToken)
	ui.SetVisible(v.bar, v.track.Visible())
	ui.Place(v.track, 0.02*w, 0.96*h, 0.96*w, 8)
	ui.Place(v.bar, 0.02*w, 0.96*h, 0.96*w*s.progress, 8)

	stage := w // the width that the robot leaves to the cues
	if s.robot.shown {
		stage = 0.64 * w
	}
	words := func(block *ui.Block, top, height float32) {
		ui.Place(block.Root, 0.04*stage, top*h, 0.92*stage, height*h)
	}
	var panelsTop float32 = 0.25
	headlineSize, detailSize := 0.17*unit, 0.09*unit
	switch {
	case s.panels[0].picture != nil:
		headlineSize, detailSize = 0.12*unit, 0.07*unit
		words(v.headline, 0.05, 0.16)
		words(v.detail, 0.2, 0.17)
		if s.detail != "" {
			panelsTop = 0.39
		}
	case s.card != nil:
		words(v.headline, 0.01, 0.13)
	case s.hands.shown:
		words(v.headline, 0.06, 0.22)
		words(v.detail, 0.74, 0.15)
	default:
		words(v.headline, 0.28, 0.22)
		words(v.detail, 0.52, 0.24)
	}
	v.headline.Set(s.headline, s.ink, headlineSize)
	v.detail.Set(s.detail, assets.Text, detailSize)
	ui.Place(v.card, 0.02*w, 0.15*h, 0.96*w, 0.82*h)
	if v.card.Image != s.card {
		v.card.Image, v.card.Hidden = s.card, s.card == nil
		v.card.Refresh()
	}
	v.hands.arrange(s.hands, stage/2, 0.51*h, 0.44*unit)
	v.graz.arrange(s.graz, w, h, unit)
	v.robot.arrange(s.robot, 0.81*w, w, h, unit)
	v.panels.arrange(s.panels, w, panelsTop*h, (0.94-panelsTop)*h)
}
