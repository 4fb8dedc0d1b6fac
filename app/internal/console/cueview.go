package console

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"headstart/assets"
	"headstart/drivers"
)

// cueView draws a scene at any size, large enough to read from two metres.
type cueView struct {
	root             *fyne.Container
	scene            scene
	background       *canvas.Rectangle
	headline, detail *canvas.Text
	badge            *canvas.Text
	hands            [2][movingHand + 1]*canvas.Image // left and right, by pose
	arrows           [2]*canvas.Image
	cross            [2]*canvas.Rectangle
	track, bar       *canvas.Rectangle
	smiley           *smiley
}

func newCueView() *cueView {
	v := &cueView{
		background: rounded(assets.Panel, 12), headline: heading("", 1), detail: heading("", 1), badge: heading("", 15),
		track: rounded(assets.Line, 4), bar: rounded(assets.Cyan, 4), smiley: newSmiley(),
	}
	v.headline.Alignment, v.detail.Alignment, v.badge.Color = fyne.TextAlignCenter, fyne.TextAlignCenter, assets.Amber
	parts := []fyne.CanvasObject{v.background, v.headline, v.detail, v.badge, v.track, v.bar, v.smiley.root}
	for side := range 2 {
		for pose := restingHand; pose <= movingHand; pose++ {
			v.hands[side][pose] = handPicture(side, pose)
			parts = append(parts, v.hands[side][pose])
		}
		v.arrows[side] = picture(fmt.Sprint("arrow", side), side, `<path d="M4 50 L44 16 V38 H96 V62 H44 V84 Z" fill="`+hex(assets.Pink)+`"/>`)
		v.cross[side] = rounded(assets.Text, 2)
		parts = append(parts, v.arrows[side], v.cross[side])
	}
	v.root = container.New(arranged(v.arrange), parts...)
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
		return fmt.Sprintf(`<path d="M%g %g L%g %g" stroke="%s" stroke-width="%g" stroke-linecap="round" fill="none"/>`, x1, y1, x2, y2, ink, width)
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

func (v *cueView) show(s scene) {
	if s == v.scene {
		return
	}
	v.scene = s
	v.arrange(v.root.Size())
	for _, text := range []*canvas.Text{v.headline, v.detail, v.badge} {
		text.Refresh()
	}
}

// fit gives a line of text the largest size, up to a limit, at which it fits a width.
func fit(t *canvas.Text, text string, largest, width float32) {
	const probe = 20
	needed := fyne.MeasureText(text, probe, t.TextStyle).Width
	t.Text, t.TextSize = text, max(1, float32(int(min(largest, probe*width/max(needed, 1)))))
}

func setVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible && !object.Visible():
		object.Show()
	case !visible && object.Visible():
		object.Hide()
	}
}

func (v *cueView) arrange(size fyne.Size) {
	s, w, h := v.scene, size.Width, size.Height
	unit := min(h, w*0.6)
	v.background.Resize(size)
	fit(v.headline, s.headline, 0.17*unit, 0.9*w)
	fit(v.detail, s.detail, 0.09*unit, 0.9*w)
	v.headline.Color, v.badge.Text = s.ink, s.badge
	place(v.headline, 0, 0.08*h, w, 0.2*h)
	place(v.detail, 0, 0.76*h, w, 0.14*h)
	if s.left == hiddenHand {
		place(v.headline, 0, 0.3*h, w, 0.2*h)
		place(v.detail, 0, 0.52*h, w, 0.14*h)
	}
	v.badge.Move(fyne.NewPos(14, 10))
	place(v.track, 0.05*w, 0.95*h, 0.9*w, 8)
	place(v.bar, 0.05*w, 0.95*h, 0.9*w*s.progress, 8)
	setVisible(v.bar, s.progress > 0)

	hand := 0.44 * unit
	for side, direction := range []float32{-1, 1} {
		for pose := restingHand; pose <= movingHand; pose++ {
			setVisible(v.hands[side][pose], pose == [2]handPose{s.left, s.right}[side])
			place(v.hands[side][pose], w/2+direction*0.6*hand-hand/2, 0.52*h-hand/2, hand, hand)
		}
		arrow, x, y := 0.34*unit, w/2+direction*0.3*unit, h/2
		if s.smiley {
			arrow, x, y = 0.24*unit, w/2+direction*0.12*unit, 0.17*h
		}
		setVisible(v.arrows[side], s.arrow == [2]drivers.Hand{drivers.Left, drivers.Right}[side])
		place(v.arrows[side], x-arrow/2, y-arrow/2, arrow, arrow)
		setVisible(v.cross[side], s.cross)
	}
	long, thick := 0.2*unit, 0.018*unit
	place(v.cross[0], (w-long)/2, (h-thick)/2, long, thick)
	place(v.cross[1], (w-thick)/2, (h-long)/2, thick, long)

	face := 0.42 * unit
	setVisible(v.smiley.root, s.smiley)
	place(v.smiley.root, (w-face)/2*(1+0.85*s.lean), 0.56*h-face/2, face, face)
	v.smiley.feel(s.mood)
}
