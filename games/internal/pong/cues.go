package pong

// CueStage is a part of the cued mode's cycle.
type CueStage int

// The stages. After Feedback comes Rest again.
const (
	Rest CueStage = iota
	Prepare
	Move
	Feedback
)

// Cue is where the cued mode's cycle stands.
type Cue struct {
	Stage CueStage
	Left  float64 // seconds
	Done  int     // whole cycles
	// Answer is above 0 for a movement or the right hand, below for rest or the left hand,
	// and 0 when artefacts held the decoder throughout.
	Answer float64
}

// Frozen reports whether ball and paddle wait for a cue to end.
func (m *Match) Frozen() bool {
	return m.Cued() && m.Settings.PauseDuringCues && (m.Cue.Stage == Prepare || m.Cue.Stage == Move)
}

// StageSeconds is how long a stage of the cycle takes.
func (m *Match) StageSeconds(stage CueStage) float64 {
	s := &m.Settings
	return [...]float64{Rest: s.Rest, Prepare: s.Prepare, Move: s.Move, Feedback: s.Feedback}[stage]
}

func (m *Match) runCues(seconds float64) {
	cue := &m.Cue
	// Only towards the end of the move stage has the decoder's window filled with it.
	if cue.Stage == Move && cue.Left-seconds < m.Settings.Move/4 {
		cue.Answer += m.Signal.raw * seconds
	}
	for cue.Left -= seconds; cue.Left <= 0; cue.Left += m.StageSeconds(cue.Stage) {
		cue.Stage = (cue.Stage + 1) % (Feedback + 1)
		switch cue.Stage {
		case Rest:
			cue.Done++
		case Prepare:
			m.brain.Mark("pong/prepare")
		case Move:
			cue.Answer = 0
			m.note(Prompted, "move")
		case Feedback:
			if m.Signal.Steered && cue.Answer*m.Paddle.Heading < 0 || !m.Signal.Steered && cue.Answer > 0 {
				m.turn()
			}
		}
	}
}

// turnChances is the flying time until the next answer can turn the paddle, and between answers.
func (m *Match) turnChances() (first, every float64) {
	flying := func(stage CueStage, seconds float64) float64 {
		if m.Settings.PauseDuringCues && (stage == Prepare || stage == Move) {
			return 0
		}
		return seconds
	}
	first = flying(m.Cue.Stage, m.Cue.Left)
	for stage := m.Cue.Stage; stage != Move; {
		stage = (stage + 1) % (Feedback + 1)
		first += flying(stage, m.StageSeconds(stage))
	}
	for stage := range Feedback + 1 {
		every += flying(stage, m.StageSeconds(stage))
	}
	return first, every
}
