package sim

const (
	closedAlpha = 2.5 // times the rhythm's amplitude with open eyes
	jawNoise    = 70  // µV, at the temples
)

// face is what the visitor does for the mirror. Times are the visitor's own, in seconds.
type face struct{ clenchedUntil, closedUntil float64 }

// ClenchJaw has the visitor bite for so many seconds.
func (s *source) ClenchJaw(seconds float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.visitor.face.clenchedUntil = s.visitor.time + seconds
}

// CloseEyes has the visitor close their eyes for so many seconds, and blink as they open.
func (s *source) CloseEyes(seconds float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.visitor.face.closedUntil = s.visitor.time + seconds
	s.visitor.nextBlink = s.visitor.face.closedUntil
}

func (v *visitor) alphaGain() float64 {
	if v.time < v.face.closedUntil {
		return closedAlpha
	}
	return 1
}

func (v *visitor) addJaw(eeg []float64) {
	if v.time >= v.face.clenchedUntil {
		return
	}
	for i, site := range v.sites {
		eeg[i] += jawNoise * site.X * site.X * v.random.NormFloat64()
	}
}
