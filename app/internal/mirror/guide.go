package mirror

import "slices"

const (
	// A trick that doesn't come is asked for this long before the next is, so that nobody gets stuck.
	askFrames, askEyesFrames = 12 * framesPerSecond, 30 * framesPerSecond
	// The eyes' result stays longest, since they may open some seconds after alpha fades.
	cheerFrames, cheerEyesFrames = 4 * framesPerSecond, 14 * framesPerSecond
	// welcomeFrames give time to read what the waves are, before a chance blink is celebrated.
	welcomeFrames = 2 * framesPerSecond
)

// Progress is where the visitor stands with the tricks.
type Progress struct {
	Listening bool  // some electrode is on the scalp
	Asking    Trick // None once all are done
	Cheering  Trick
	Cheers    int // celebrations so far
	Done      [CloseEyes + 1]bool
}

// guide asks for one trick at a time, and celebrates each the first time that it comes. The eyes get their result
// every time, since the visitor may not have been looking.
type guide struct {
	listening bool
	asking    Trick
	cheering  Trick
	cheers    int
	frames    int // since either changed
	watched   int // frames
	waiting   []Trick
	done      [CloseEyes + 1]bool
	// askedEyes keeps a swell of alpha from being celebrated in someone who had no reason to close their eyes.
	askedEyes bool
}

// Progress says what to ask for, and what to celebrate.
func (m *Mirror) Progress() Progress {
	g := &m.guide
	return Progress{Listening: g.listening, Asking: g.asking, Cheering: g.cheering, Cheers: g.cheers, Done: g.done}
}

// Comparison is the result of the eyes' latest opening.
func (m *Mirror) Comparison() Comparison { return m.eyes.result }

func (g *guide) next(seen []Trick, eyesClosed, listening bool) {
	g.listening = listening
	if !listening {
		return
	}
	g.frames++
	g.watched++
	for _, trick := range slices.Backward(seen) { // the eyes' result goes before the blink with which they open
		if trick == CloseEyes && g.askedEyes || trick != CloseEyes && !g.done[trick] {
			g.done[trick], g.waiting = true, append(g.waiting, trick)
		}
	}
	switch {
	case g.watched < welcomeFrames:
	case g.cheering != None && g.frames < g.cheerLength():
	case len(g.waiting) > 0:
		g.cheering, g.waiting, g.frames = g.waiting[0], g.waiting[1:], 0
		g.cheers++
	case g.cheering != None:
		g.ask(g.asking)
	case g.asking == CloseEyes && eyesClosed:
	case g.frames >= longerForEyes(g.asking, askFrames, askEyesFrames):
		g.ask(g.asking + 1)
	}
}

// cheerLength is shorter when the next celebration waits, whose waves are scrolling out of sight.
func (g *guide) cheerLength() int {
	switch {
	case len(g.waiting) == 0:
		return longerForEyes(g.cheering, cheerFrames, cheerEyesFrames)
	case g.waiting[0] == g.cheering:
		return 0
	}
	return longerForEyes(g.cheering, cheerFrames*3/4, cheerEyesFrames/2)
}

// ask takes the first trick that is not done, from one onwards and round again.
func (g *guide) ask(from Trick) {
	g.asking, g.cheering, g.frames = None, None, 0
	at := max(0, slices.Index(Tricks, from))
	for _, trick := range slices.Concat(Tricks[at:], Tricks[:at]) {
		if !g.done[trick] {
			g.asking = trick
			break
		}
	}
	g.askedEyes = g.askedEyes || g.asking == CloseEyes
}

func longerForEyes(trick Trick, usual, eyes int) int {
	if trick == CloseEyes {
		return eyes
	}
	return usual
}
