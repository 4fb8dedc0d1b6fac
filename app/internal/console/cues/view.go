package cues

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"headstart/app/internal/console/ui"
	"headstart/assets"
	"headstart/drivers"
)

// View draws a scene at any size, large enough to read from two metres.
type View struct {
	Root             *fyne.Container
	scene            Scene
	background       *canvas.Rectangle
	headline, detail *canvas.Text
	badge            *canvas.Text
	hands            [2][movingHand + 1]*canvas.Image // left and right, by pose
	arrows           [2]*canvas.Image
	cross            [2]*canvas.Rectangle
	track, bar       *canvas.Rectangle
	smiley           *canvas.Image
}

// NewView is empty until Show.
func NewView() *View {
	v := &View{
		background: ui.Rounded(assets.Panel, 12), headline: ui.Heading("", 1), detail: ui.Heading("", 1), badge: ui.Heading("", 15),
		track: ui.Rounded(assets.Line, 4), bar: ui.Rounded(assets.Cyan, 4), smiley: picture("smiley", 0, ""),
	}
	v.headline.Alignment, v.detail.Alignment, v.badge.Color = fyne.TextAlignCenter, fyne.TextAlignCenter, assets.Amber
	parts := []fyne.CanvasObject{v.background, v.headline, v.detail, v.badge, v.track, v.bar, v.smiley}
	for side := range 2 {
		for pose := restingHand; pose <= movingHand; pose++ {
			v.hands[side][pose] = handPicture(side, pose)
			parts = append(parts, v.hands[side][pose])
		}
		v.arrows[side] = picture(fmt.Sprint("arrow", side), side, `<path d="M4 50 L44 16 V38 H96 V62 H44 V84 Z" fill="`+hex(assets.Pink)+`"/>`)
		v.cross[side] = ui.Rounded(assets.Text, 2)
		parts = append(parts, v.arrows[side], v.cross[side])
	}
	v.Root = ui.Arrange(v.arrange, parts...)
	return v
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// picture makes an image of shapes in a 100-unit square. Side 1 mirrors them.
func picture(name string, side int, shapes string) *canvas.Image {
	transform := [2]string{"translate(0,0)", "translate(100,0) scale(-1,1)"}[side]
	svg := `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><g transform="` + transform + `">` + shapes + `</g></svg>`
	image := canvas.NewImageFromResource(fyne.NewStaticResource(name+".svg", []byte(svg)))
	image.FillMode = canvas.ImageFillContain
	return image
}

// handPicture draws the back of a left hand, open or as a fist, so that the poses differ in shape as well as colour.
func handPicture(side int, pose handPose) *canvas.Image {
	ink := hex([]color.NRGBA{restingHand: assets.Line, readyHand: assets.Amber, movingHand: assets.Pink}[pose])
	limb := func(x1, y1, x2, y2, width float64) string {
		return fmt.Sprintf(`<path d="M%g %g L%g %g" stroke="%s" stroke-width="%g" stroke-linecap="round" fill="none"/>`,
			x1, y1, x2, y2, ink, width)
	}
	finger := func(x, top float64) string {
		return fmt.Sprintf(`<rect x="%g" y="%g" width="11.5" height="%g" rx="5.7" ry="5.7" fill="%s"/>`, x, top, 66-top, ink)
	}
	shapes := `<path d="M20 54 H70.5 V72 Q70.5 94 45 94 Q20 94 20 72 Z" fill="` + ink + `"/>`
	if pose == movingHand {
		shapes += finger(20, 40) + finger(33, 35) + finger(46, 33) + finger(59, 36) +
			`<path d="M60 86 L80 70 Q85 62 79 55 Q74 52 72 58 L68 68 Z" fill="` + ink + `"/>` +
			limb(22, 27, 15, 16, 3) + limb(45, 21, 45, 8, 3) + limb(68, 24, 75, 13, 3)
	} else {
		shapes += finger(20, 24) + finger(33, 11) + finger(46, 6) + finger(59, 12) +
			`<path d="M60 88 L91 57 Q94 52 90 48 Q86 45 81 49 L66 64 Z" fill="` + ink + `"/>`
	}
	return picture(fmt.Sprint("hand", side, pose), side, shapes)
}

// smiley is the Graz feedback: grey and level at first, green and smiling as the evidence is for
// the cued side, red and sad as it is against. Its mood runs from -1 to 1.
func smiley(mood float32) fyne.Resource {
	mood = float32(int(mood*10)) / 10 // Fyne keeps each drawing, by name
	face := ui.Blend(assets.Muted, assets.Green, mood)
	if mood < 0 {
		face = ui.Blend(assets.Muted, assets.Red, -mood)
	}
	shapes := fmt.Sprintf(`<circle cx="50" cy="50" r="50" fill="%s"/>
		<circle cx="34" cy="37" r="6" fill="%[2]s"/><circle cx="66" cy="37" r="6" fill="%[2]s"/>
		<path d="M26 %[3]g Q50 %[4]g 74 %[3]g" fill="none" stroke="%[2]s" stroke-width="6" stroke-linecap="round"/>`,
		hex(face), hex(assets.Night), 68-7.5*mood, 68+22.5*mood)
	return picture(fmt.Sprint("smiley", mood), 0, shapes).Resource
}

// Show repaints only if the scene has changed.
func (v *View) Show(s Scene) {
	if s == v.scene {
		return
	}
	if s.smiley && (s.mood != v.scene.mood || !v.scene.smiley) {
		v.smiley.Resource = smiley(s.mood)
		v.smiley.Refresh()
	}
	v.scene = s
	v.arrange(v.Root.Size())
	for _, text := range []*canvas.Text{v.headline, v.detail, v.badge} {
		text.Refresh()
	}
}

func (v *View) arrange(size fyne.Size) {
	s, w, h := v.scene, size.Width, size.Height
	unit := min(h, w*0.6)
	v.background.Resize(size)
	ui.Fit(v.headline, s.headline, 0.17*unit, 0.9*w)
	ui.Fit(v.detail, s.detail, 0.09*unit, 0.9*w)
	v.headline.Color, v.badge.Text = s.ink, s.badge
	ui.Place(v.headline, 0, 0.08*h, w, 0.2*h)
	ui.Place(v.detail, 0, 0.76*h, w, 0.14*h)
	if s.left == hiddenHand {
		ui.Place(v.headline, 0, 0.3*h, w, 0.2*h)
		ui.Place(v.detail, 0, 0.52*h, w, 0.14*h)
	}
	v.badge.Move(fyne.NewPos(14, 10))
	ui.Place(v.track, 0.05*w, 0.95*h, 0.9*w, 8)
	ui.Place(v.bar, 0.05*w, 0.95*h, 0.9*w*s.progress, 8)
	ui.SetVisible(v.bar, s.progress > 0)

	hand := 0.44 * unit
	for side, direction := range []float32{-1, 1} {
		for pose := restingHand; pose <= movingHand; pose++ {
			ui.SetVisible(v.hands[side][pose], pose == [2]handPose{s.left, s.right}[side])
			ui.Place(v.hands[side][pose], w/2+direction*0.6*hand-hand/2, 0.52*h-hand/2, hand, hand)
		}
		arrow, x, y := 0.34*unit, w/2+direction*0.3*unit, h/2
		if s.smiley {
			arrow, x, y = 0.24*unit, w/2+direction*0.12*unit, 0.17*h
		}
		ui.SetVisible(v.arrows[side], s.arrow == [2]drivers.Hand{drivers.Left, drivers.Right}[side])
		ui.Place(v.arrows[side], x-arrow/2, y-arrow/2, arrow, arrow)
		ui.SetVisible(v.cross[side], s.cross)
	}
	long, thick := 0.2*unit, 0.018*unit
	ui.Place(v.cross[0], (w-long)/2, (h-thick)/2, long, thick)
	ui.Place(v.cross[1], (w-thick)/2, (h-long)/2, thick, long)

	face := 0.42 * unit
	ui.SetVisible(v.smiley, s.smiley)
	ui.Place(v.smiley, (w-face)/2*(1+0.85*s.lean), 0.56*h-face/2, face, face)
}
