package mirrorview

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/text/message"
	"gonum.org/v1/gonum/floats"

	"headstart/app/internal/console/ui"
	"headstart/app/internal/mirror"
	"headstart/assets"
)

const (
	// A usual wave takes usualHeight of a lane each way, and the largest bend towards fullHeight.
	usualHeight, fullHeight = 0.085, 0.62
	// thickness is a line's, as a share of the height of all lanes.
	thickness = 0.007
	// fadeShare of the width, at the oldest end, runs out into the background.
	fadeShare = 0.08
)

// lane is one wave from left to right, in shares of the lane's height.
type lane struct {
	name    string
	heights []float64
	inks    []color.NRGBA // of equal stretches
}

// waves draws thick, smooth lines, each with its name at the end.
type waves struct {
	root   *fyne.Container
	raster *canvas.Raster
	pixels *image.RGBA
	lanes  []lane
	names  []*canvas.Text
}

func newWaves() *waves {
	w := &waves{}
	w.raster = canvas.NewRaster(w.paint)
	w.raster.ScaleMode = canvas.ImageScaleFastest
	w.root = ui.Arrange(w.arrange, w.raster)
	return w
}

// stream shows the waves flowing out of the head, and so with the newest on the left.
func (w *waves) stream(tr *message.Printer, latest []mirror.Wave, marks []mirror.Trick) {
	var inks []color.NRGBA
	for _, trick := range slices.Backward(marks) {
		inks = append(inks, inkOf(trick))
	}
	var lanes []lane
	for _, wave := range latest {
		slices.Reverse(wave.Values)
		for i, value := range wave.Values {
			wave.Values[i] = fullHeight * math.Tanh(value*usualHeight/fullHeight)
		}
		lanes = append(lanes, lane{waveName(tr, wave), wave.Values, inks})
	}
	w.show(lanes)
}

// compare shows the alpha rhythm with open and with closed eyes, on one scale.
func (w *waves) compare(tr *message.Printer, c mirror.Comparison) {
	const height = 0.45
	scale := height / floats.Norm(slices.Concat(c.Open, c.Closed), math.Inf(1))
	scaled := func(values []float64) []float64 { return floats.ScaleTo(make([]float64, len(values)), scale, values) }
	w.show([]lane{
		{tr.Sprintf("Eyes open"), scaled(c.Open), []color.NRGBA{inkOf(mirror.None)}},
		{tr.Sprintf("Eyes closed"), scaled(c.Closed), []color.NRGBA{inkOf(mirror.CloseEyes)}},
	})
}

func (w *waves) show(lanes []lane) {
	renamed := !slices.EqualFunc(lanes, w.lanes, func(a, b lane) bool { return a.name == b.name })
	w.lanes = lanes
	if renamed {
		w.names, w.root.Objects = nil, []fyne.CanvasObject{w.raster}
		for _, l := range lanes {
			name := ui.Caption(l.name)
			w.names, w.root.Objects = append(w.names, name), append(w.root.Objects, name)
		}
		w.root.Refresh()
	}
	w.raster.Refresh()
}

// middle is where a lane lies, as a share of the height. The outer ones keep room for their largest waves.
func (w *waves) middle(lane int) (middle, height float64) {
	height = 1 / (float64(len(w.lanes)-1) + 2*fullHeight)
	return (float64(lane) + fullHeight) * height, height
}

func (w *waves) arrange(size fyne.Size) {
	var gutter float32
	for _, name := range w.names {
		name.TextSize = float32(int(max(12, min(0.06*size.Height, 0.032*size.Width))))
		gutter = max(gutter, name.MinSize().Width+name.TextSize/2)
	}
	w.raster.Resize(size.SubtractWidthHeight(gutter, 0))
	for i, name := range w.names {
		middle, _ := w.middle(i)
		name.Move(fyne.NewPos(size.Width-gutter+name.TextSize/2, float32(middle)*size.Height-name.MinSize().Height/2))
	}
}

func (w *waves) paint(width, height int) image.Image {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if w.pixels == nil || w.pixels.Rect != bounds {
		w.pixels = image.NewRGBA(bounds)
	}
	draw.Draw(w.pixels, bounds, image.NewUniform(assets.Night), image.Point{}, draw.Src)
	for i, l := range w.lanes {
		middle, room := w.middle(i)
		w.stroke(l, middle*float64(height), room*float64(height))
	}
	return w.pixels
}

// stroke fills, in each column of pixels, the span that a pen of some width covers there.
func (w *waves) stroke(l lane, middle, room float64) {
	width := w.pixels.Rect.Dx()
	radius := max(0.7, thickness*float64(w.pixels.Rect.Dy())/2)
	step := float64(len(l.heights)-1) / float64(width)
	for x := range width {
		low, high := span(l.heights, (float64(x)-0.7*radius)*step, (float64(x)+0.7*radius)*step)
		if low == 0 && high == 0 {
			continue // from before the signal began
		}
		top, bottom := middle-high*room-radius, middle-low*room+radius
		ink, strength := l.inks[x*len(l.inks)/width], min(1, float64(width-x)/float64(width)/fadeShare)
		for y := max(0, int(top)); y <= min(int(bottom), w.pixels.Rect.Dy()-1); y++ {
			covered := min(bottom, float64(y+1)) - max(top, float64(y))
			under := color.NRGBA(w.pixels.RGBAAt(x, y))
			w.pixels.SetRGBA(x, y, color.RGBA(ui.Blend(under, ink, float32(max(covered, 0)*strength))))
		}
	}
}

// span is the range of a line through values, between two positions on it.
func span(values []float64, from, to float64) (low, high float64) {
	last := float64(len(values) - 1)
	from, to = min(max(from, 0), last), min(max(to, 0), last)
	at := func(position float64) float64 {
		i := min(int(position), len(values)-2)
		return values[i] + (values[i+1]-values[i])*(position-float64(i))
	}
	low, high = min(at(from), at(to)), max(at(from), at(to))
	for _, value := range values[int(math.Ceil(from)) : int(to)+1] {
		low, high = min(low, value), max(high, value)
	}
	return low, high
}
