// Package canvas collects one frame's shapes and text, and then hands them to Ebitengine.
//
// Shapes become triangles with a one-pixel fringe that fades out. That smooths their edges in a
// single pass, where Ebitengine's vector package takes several, which a laptop without a working
// graphics driver cannot afford. Collecting needs no display, so tests can paint every scene.
package canvas

import (
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"
)

// The size of the stage, in the units that all drawing uses, whatever the window's size.
const (
	Width  = 1280.0
	Height = 720.0
)

// Path is a run of x, y points.
type Path [][2]float64

// frame is a coordinate system, and the opacity of what is drawn in it.
type frame struct {
	toPixels ebiten.GeoM
	scale    float64
	opacity  float64
}

// Canvas is one frame under construction. Its zero value is ready for Begin.
type Canvas struct {
	frame
	saved      []frame
	stage      image.Rectangle
	stageScale float64

	vertices []ebiten.Vertex
	indices  []uint32
	labels   []label
	outline  Path // workspace for a shape's points
	pixels   Path // and for the same in pixels
	widths   map[string]float64
	white    *ebiten.Image
}

// Begin starts a frame for a window of the given size in pixels. The stage is centred in it.
func (c *Canvas) Begin(width, height int) {
	c.vertices, c.indices, c.labels, c.saved = c.vertices[:0], c.indices[:0], c.labels[:0], c.saved[:0]
	c.stageScale = min(float64(width)/Width, float64(height)/Height)
	size := image.Pt(int(math.Round(Width*c.stageScale)), int(math.Round(Height*c.stageScale)))
	c.stage = image.Rectangle{Max: size}.Add(image.Pt(width, height).Sub(size).Div(2))
	c.frame = frame{scale: c.stageScale, opacity: 1}
	c.toPixels.Scale(c.scale, c.scale)
	c.toPixels.Translate(float64(c.stage.Min.X), float64(c.stage.Min.Y))
}

// Push moves the origin to x, y, turns clockwise by angle radians and scales, until Pop.
func (c *Canvas) Push(x, y, angle, scale float64) {
	c.saved = append(c.saved, c.frame)
	var local ebiten.GeoM
	local.Scale(scale, scale)
	local.Rotate(angle)
	local.Translate(x, y)
	local.Concat(c.toPixels)
	c.toPixels, c.scale = local, c.scale*scale
}

// Fade makes everything more transparent until the next Pop.
func (c *Canvas) Fade(opacity float64) {
	c.opacity *= max(0, min(1, opacity))
}

// Pop undoes the latest Push.
func (c *Canvas) Pop() {
	last := len(c.saved) - 1
	c.frame, c.saved = c.saved[last], c.saved[:last]
}

// Flush draws the frame.
func (c *Canvas) Flush(screen *ebiten.Image) {
	if c.stage.Empty() {
		return
	}
	if c.white == nil {
		padded := ebiten.NewImage(3, 3)
		padded.Fill(color.White)
		c.white = padded.SubImage(image.Rect(1, 1, 2, 2)).(*ebiten.Image)
	}
	stage := screen.SubImage(c.stage).(*ebiten.Image)
	var done mark
	for i := range c.labels {
		c.flushShapes(stage, done, c.labels[i].after)
		done = c.labels[i].after
		c.labels[i].draw(stage)
	}
	c.flushShapes(stage, done, c.mark())
}

// mark is a place in the lists of triangles.
type mark struct{ vertices, indices int }

func (c *Canvas) mark() mark { return mark{len(c.vertices), len(c.indices)} }

func (c *Canvas) flushShapes(stage *ebiten.Image, from, to mark) {
	indices := c.indices[from.indices:to.indices]
	if len(indices) == 0 {
		return
	}
	for i := range indices {
		indices[i] -= uint32(from.vertices)
	}
	stage.DrawTriangles32(c.vertices[from.vertices:to.vertices], indices, c.white, nil)
}

// vertex adds a corner, given in pixels, with a share of the colour's opacity.
func (c *Canvas) vertex(x, y float64, colour color.NRGBA, cover float64) {
	c.vertices = append(c.vertices, ebiten.Vertex{
		DstX: float32(x), DstY: float32(y), SrcX: 1.5, SrcY: 1.5,
		ColorR: float32(colour.R) / 255, ColorG: float32(colour.G) / 255, ColorB: float32(colour.B) / 255,
		ColorA: float32(float64(colour.A) / 255 * cover * c.opacity),
	})
}

func (c *Canvas) triangle(p, q, r int) {
	c.indices = append(c.indices, uint32(p), uint32(q), uint32(r))
}

func (c *Canvas) quad(p, q, r, s int) {
	c.triangle(p, q, r)
	c.triangle(p, r, s)
}

// Alpha returns the colour at an opacity from 0 to 1.
func Alpha(colour color.NRGBA, opacity float64) color.NRGBA {
	colour.A = uint8(float64(colour.A) * max(0, min(1, opacity)))
	return colour
}

// Mix blends from one colour, at 0, to another, at 1.
func Mix(from, to color.NRGBA, share float64) color.NRGBA {
	share = max(0, min(1, share))
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: mix(from.A, to.A)}
}
