package mirror

import (
	"math"
	"slices"
)

const (
	// A blink swings an electrode by this many µV and this many times its usual wave, and a second by blinkSupport of that.
	blinkSwing, blinkContrast = 45, 4.5
	blinkSupport              = 0.7
	// It reaches the rest of the head by less than this share; a tug at the cap moves it all.
	blinkSpread = 0.5
	// blinkFrames cover a blink's rise, and blinkHold the filter's swing back.
	blinkFrames, blinkHold = 3, 4

	// A clench raises the fast band of two electrodes to this many µV and this many times the usual, for clenchFrames.
	clenchLevel, clenchContrast = 8, 3
	clenchFrames                = 4
	// The fast band is at least this share of a clench's wave. The edges of a knock or a pop have less.
	clenchShare = 0.25
)

// blinkWatch recognises blinks. A quick series counts as one.
type blinkWatch struct{ hold int }

func (w *blinkWatch) active() bool { return w.hold > 0 }

func (w *blinkWatch) next(electrodes []*electrode, clenched bool) (begins bool) {
	if clenched || !blinking(electrodes) {
		w.hold = max(0, w.hold-1)
		return false
	}
	begins, w.hold = w.hold == 0, blinkHold
	return begins
}

func blinking(electrodes []*electrode) bool {
	near, far := nearTheEyes(electrodes)
	spread := quantileOf(far, 0.5, func(e *electrode) float64 { return math.Abs(e.now().swing) })
	for _, sign := range []float64{-1, 1} {
		swings := func(share float64) func(*electrode) bool {
			return func(e *electrode) bool {
				return sign*e.now().swing >= max(share*blinkSwing, share*blinkContrast*e.usual.wave, spread/blinkSpread)
			}
		}
		if slices.ContainsFunc(near, swings(1)) && twoOf(near, swings(blinkSupport)) {
			return true
		}
	}
	return false
}

// nearTheEyes picks the electrodes that show a blink. A headband such as the Muse has its reference
// on the forehead, so its blinks are largest behind the ears.
func nearTheEyes(electrodes []*electrode) (near, far []*electrode) {
	const bandHeight, headbandElectrodes = 0.2, 4
	above := func(e *electrode) bool { return e.place.Z > bandHeight }
	if len(electrodes) <= headbandElectrodes && !slices.ContainsFunc(electrodes, above) {
		return electrodes, nil
	}
	return outerRow(electrodes, 1)
}

// twoOf asks for a second electrode where there is one, since a single loose contact can do anything.
func twoOf(electrodes []*electrode, shows func(*electrode) bool) bool {
	count := 0
	for _, e := range electrodes {
		if shows(e) {
			count++
		}
	}
	return count > 0 && count >= min(2, len(electrodes))
}

// clenchWatch recognises a clenched jaw, on either side.
type clenchWatch struct {
	frames int // of muscle, less those without it since
	found  bool
}

func (w *clenchWatch) active() bool { return w.found }

func (w *clenchWatch) next(electrodes []*electrode) (begins bool) {
	if twoOf(electrodes, (*electrode).tense) {
		w.frames = min(w.frames+1, clenchFrames)
	} else {
		w.frames = max(w.frames-1, 0)
	}
	begins = !w.found && w.frames == clenchFrames
	w.found = begins || w.found && w.frames > 0
	return begins
}

func (e *electrode) tense() bool {
	now := e.now()
	return now.fast >= max(clenchLevel, clenchContrast*e.usual.fast, clenchShare*now.wave)
}
