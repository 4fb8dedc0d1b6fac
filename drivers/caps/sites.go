package caps

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"
)

// Position is a point on the unit sphere: X to the right, Y to the nose, Z up.
type Position struct{ X, Y, Z float64 }

// Locate finds a site of the 10-10 or 10-5 system, under any name that Canonical knows.
func Locate(name string) (Position, bool) {
	found, ok := findSite(name)
	return found.position, ok
}

type site struct {
	name     string
	position Position
}

// On the spherical head of buffer_bci's cap files, a step of 10 % is 23° down from Cz,
// and 18° along the ring through Fpz, T7 and Oz, which lies four steps down.
const (
	stepDown   = 23.0
	stepAround = 18.0
	ringSteps  = 4
)

// rows run from ear to ear. Their outer sites may have a temporal name.
var rows = []struct {
	inner, outer string
	forward      float64 // steps in front of Cz
}{
	{"AFp", "AFp", 3.5}, {"AF", "AF", 3}, {"AFF", "AFF", 2.5}, {"F", "F", 2}, {"FFC", "FFT", 1.5},
	{"FC", "FT", 1}, {"FCC", "FTT", 0.5}, {"C", "T", 0}, {"CCP", "TTP", -0.5}, {"CP", "TP", -1},
	{"CPP", "TPP", -1.5}, {"P", "P", -2}, {"PPO", "PPO", -2.5}, {"PO", "PO", -3}, {"POO", "POO", -3.5},
}

// sites maps lower-case names to sites.
var sites = sync.OnceValue(func() map[string]site {
	all := make(map[string]site, 400)
	add := func(name string, p Position) { all[strings.ToLower(name)] = site{name, p} }
	pair := func(prefix string, even int, suffix string, right Position) {
		add(prefix+strconv.Itoa(even)+suffix, right)
		add(prefix+strconv.Itoa(even-1)+suffix, Position{-right.X, right.Y, right.Z})
	}
	for _, row := range rows {
		middle := fromAngles(math.Abs(row.forward)*stepDown, math.Copysign(90, row.forward))
		add(row.inner+"z", middle)
		edge := fromAngles(ringSteps*stepDown, row.forward*stepAround)
		for half := 1; half <= 10; half++ {
			steps := float64(half) / 2
			p := fromAngles(steps*stepDown, row.forward*stepAround)
			if steps < ringSteps {
				p = alongRow(middle, edge, steps/ringSteps)
			}
			prefix := row.inner
			if half >= 7 {
				prefix = row.outer
			}
			if half%2 == 1 {
				pair(prefix, half+1, "h", p)
			} else {
				pair(prefix, half, "", p)
			}
		}
	}
	for prefix, angles := range map[string][2]float64{"Fp": {92, 1}, "N": {115, 1}, "O": {92, -1}, "OI": {103.5, -1}, "I": {115, -1}} {
		theta, front := angles[0], angles[1]
		add(prefix+"z", fromAngles(theta, front*90))
		pair(prefix, 2, "h", fromAngles(theta, front*81))
		pair(prefix, 2, "", fromAngles(theta, front*72))
	}
	pair("O", 10, "", fromAngles(115, -72))
	pair("A", 2, "", fromAngles(125, -5))  // ear lobes
	pair("M", 2, "", fromAngles(125, -22)) // mastoids
	for old, current := range map[string]string{"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"} {
		all[old] = all[current]
	}
	return all
})

// fromAngles takes degrees: theta from Cz, negative to the left, and phi anticlockwise from the ears' axis.
func fromAngles(theta, phi float64) Position {
	sinTheta, cosTheta := math.Sincos(theta * math.Pi / 180)
	sinPhi, cosPhi := math.Sincos(phi * math.Pi / 180)
	p := Position{sinTheta * cosPhi, sinTheta * sinPhi, cosTheta}
	if math.Abs(p.X) < 1e-12 {
		p.X = 0 // so that the sign of X tells the hemisphere
	}
	return p
}

// alongRow goes a share of the way from a row's middle to its right edge, along the circle
// that passes through the middle and both edges.
func alongRow(middle, edge Position, share float64) Position {
	m, e := r3.Vec(middle), r3.Vec(edge)
	axis := r3.Unit(r3.Cross(r3.Sub(m, e), r3.Vec{X: 1}))
	centre := r3.Scale(r3.Dot(axis, m), axis)
	from, to := r3.Sub(m, centre), r3.Sub(e, centre)
	sin, cos := math.Sincos(share * math.Acos(r3.Cos(from, to)))
	return Position(r3.Add(r3.Add(centre, r3.Scale(cos, from)), r3.Vec{X: sin * r3.Norm(from)}))
}
