package drivers

// Hand names what moves.
type Hand string

// The hands that a cue can ask for.
const (
	Neither Hand = "neither"
	Left    Hand = "left"
	Right   Hand = "right"
	Both    Hand = "both"
)

// Action is a movement for a simulated or spliced visitor to make. It replaces any that is under way,
// so an action with Neither stops the visitor. Times are in seconds.
type Action struct {
	Hand     Hand    `json:"hand"`
	Delay    float64 `json:"delay"` // until the movement starts; the readiness potential builds over its last 1.5 s
	Duration float64 `json:"duration"`
	Imagined bool    `json:"imagined"` // a weaker effect, and no muscle activity
	// Purpose holds from now on, for rest too. Empty leaves it as it was.
	Purpose Purpose `json:"purpose,omitempty"`
}

// Purpose says what the signal is used for. Once a visit has trained, a spliced source plays
// nothing for Testing that it may play for Training.
type Purpose string

// The purposes.
const (
	Training Purpose = "training"
	Testing  Purpose = "testing" // games too
)

// The events of a spliced source.
const (
	SplicedMovementLabel = "splice/movement"  // a recorded movement starts
	NoMovementLeftLabel  = "splice/none-left" // the visitor was to move, but the recorded movements are used up
)

// Spliced is the origin of a recorded person's rest and movements, joined so that they follow our cues.
const Spliced Origin = "spliced"

// Obeys reports whether a signal of this origin comes from an Actor.
func (o Origin) Obeys() bool { return o == Simulated || o == Spliced }

// Actor is a source with a simulated or spliced visitor in it. Its methods suit any goroutine.
type Actor interface {
	Act(Action)
	// Refit improves the contact of one channel, as wetting its sponge would.
	Refit(channel int)
	// NextVisitor seats another person, in a freshly fitted cap.
	NextVisitor()
}

// Script is the timeline of a replayed source: its recordings end to end.
type Script struct {
	Events    []Event
	TestStart int64 // what comes before may train a decoder; the rest tests it
	End       int64
}

// Scripted is a source that cannot obey cues, so its own events must drive them.
// Its methods suit any goroutine.
type Scripted interface {
	Script() Script
	// Loop continues the stream at from, and returns there each time it reaches to.
	// The next block carries an event labelled JumpLabel.
	Loop(from, to int64)
}

// JumpLabel marks the sample at which a replay went on from another place.
const JumpLabel = "BAD_jump"
