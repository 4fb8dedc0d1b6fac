package mirror

import (
	"cmp"
	"math"
	"slices"
)

const (
	// The eyes count as closed once alpha has stood out for closingFrames, and as open once it has not for openingFrames.
	closingFrames, openingFrames = 50, 40
	// These are multiples of how far it stands out with open eyes.
	closedGain, openGain = 1.45, 1.2
	// openMemory frames of open eyes are what the present is held against, once there are fewestOpen.
	openMemory, fewestOpen = 600, 30
)

// eyeWatch recognises closed eyes by the alpha rhythm at the back of the head, when they open again.
// Alpha swells with open eyes too, but seldom for seconds on end without a blink.
type eyeWatch struct {
	recent []float64 // the log of alpha's swell in each frame since the last blink or clench
	open   []float64 // the same, of earlier frames with open eyes
	closed bool

	calm, strongest float64   // the RMS of before and during
	before, during  []float64 // excerpts, on the way to a Comparison
	result          Comparison
}

// Comparison is two excerpts of the alpha rhythm at the back of the head, in µV: a calm one with open eyes,
// and the strongest with closed ones.
type Comparison struct{ Open, Closed []float64 }

// next reports whether the eyes have just opened. busy says that the visitor blinks or clenches.
func (w *eyeWatch) next(electrodes []*electrode, busy bool, excerpt func(*electrode) []float64) (opened bool) {
	back, _ := outerRow(electrodes, -1)
	if len(back) == 0 {
		w.recent, w.closed = nil, false
		return false
	}
	if busy {
		return w.restart()
	}
	w.recent = append(w.recent, math.Log(quantileOf(back, 0.5, (*electrode).swell)))
	if len(w.recent) > closingFrames {
		w.retire(1)
	}
	if len(w.open) < fewestOpen || len(w.recent) < excerptFrames {
		return false
	}
	usual := quantileOf(w.open, 0.5, identity)
	gain := func(frames int) float64 {
		return math.Exp(quantileOf(w.recent[max(0, len(w.recent)-frames):], 0.5, identity) - usual)
	}
	cleanest := slices.MinFunc(back, func(a, b *electrode) int { return cmp.Compare(a.usual.fast, b.usual.fast) })
	switch alpha := cleanest.over(excerptFrames, func(l levels) float64 { return l.alpha }); {
	case w.before == nil || !w.closed && gain(excerptFrames) <= 1:
		w.before, w.calm, w.strongest = excerpt(cleanest), alpha, 0
	case alpha > w.strongest:
		w.during, w.strongest = excerpt(cleanest), alpha
	}
	if w.closed && gain(openingFrames) < openGain {
		return w.restart()
	}
	sustained := len(w.recent) == closingFrames && gain(closingFrames) >= closedGain
	w.closed = w.closed || sustained && w.strongest >= closedGain*w.calm
	return false
}

// restart forgets the recent frames, and reports whether the eyes were closed.
func (w *eyeWatch) restart() (wereClosed bool) {
	w.retire(len(w.recent))
	if w.closed {
		w.result = Comparison{Open: w.before, Closed: w.during}
	}
	wereClosed, w.closed, w.strongest = w.closed, false, 0
	return wereClosed
}

func (w *eyeWatch) retire(frames int) {
	if !w.closed {
		w.open = append(w.open, w.recent[:frames]...)
		w.open = w.open[max(0, len(w.open)-openMemory):]
	}
	w.recent = w.recent[frames:]
}

// prominence is how far alpha stands above the bands beside it. Noise and movement raise all three alike.
func (e *electrode) prominence() float64 {
	alpha, beside := e.alphaAndBeside()
	return alpha / beside
}

// swell is halfway between alpha's size and its prominence, since a strong rhythm also lifts the bands beside it.
func (e *electrode) swell() float64 {
	alpha, beside := e.alphaAndBeside()
	return alpha / math.Sqrt(beside)
}

func (e *electrode) alphaAndBeside() (alpha, beside float64) {
	const frames = 5
	theta := e.over(frames, func(l levels) float64 { return l.theta })
	alpha = e.over(frames, func(l levels) float64 { return l.alpha })
	beta := e.over(frames, func(l levels) float64 { return l.beta })
	return alpha + quietest, math.Sqrt(theta*beta) + quietest
}

func identity(value float64) float64 { return value }
