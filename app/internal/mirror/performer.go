package mirror

// Performer is a simulated visitor, who blinks unasked and can do the other tricks.
type Performer interface {
	ClenchJaw(seconds float64)
	CloseEyes(seconds float64)
}

// Direct has a simulated visitor do each trick that is asked for.
func (m *Mirror) Direct(p Performer) { m.performer = p }

func (m *Mirror) direct() {
	const readingFrames, clenchSeconds, closedSeconds = 25, 1.2, 8
	if m.performer == nil || m.guide.cheering != None || m.guide.frames != readingFrames {
		return
	}
	switch m.guide.asking {
	case Clench:
		m.performer.ClenchJaw(clenchSeconds)
	case CloseEyes:
		m.performer.CloseEyes(closedSeconds)
	}
}
