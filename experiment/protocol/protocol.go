// Package protocol reads the TOML files that say how a visit goes.
package protocol

import (
	"slices"
	"strings"

	"headstart/drivers"
	"headstart/model"
)

// version is the newest format that this program understands.
const version = 1

// Game names what the visitor plays.
type Game string

// The games.
const (
	PlayPong   Game = "pong"
	PlayBucket Game = "bucket"
)

// Task names what the decoder tells apart.
type Task string

// The tasks.
const (
	Move Task = "move" // movement from rest
	Side Task = "side" // the left hand from the right
)

// Style names how cues look.
type Style string

// The styles.
const (
	Text  Style = "text"
	Robot Style = "robot" // a game: the robot guesses each trial, and learns from it
	Graz  Style = "graz"  // a cross, a tone and an arrow, with a smiley for feedback
)

// Protocol is one kind of visit. Times are in seconds.
type Protocol struct {
	Version   int         `toml:"version"`
	Name      string      `toml:"name"`
	Game      Game        `toml:"game"`
	Task      Task        `toml:"task"`
	Imagined  bool        `toml:"imagined"`
	Style     Style       `toml:"style"`
	Train     Training    `toml:"train"`
	Calibrate Calibration `toml:"calibrate"`
	Test      Testing     `toml:"test"`
	Pong      Pong        `toml:"pong"`
	Bucket    Bucket      `toml:"bucket"`
	Replay    Labels      `toml:"replay"`

	// Source is the text that was parsed, comments included.
	Source string `toml:"-"`
}

// Trials is a series of cues, each rest, then prepare, then move.
type Trials struct {
	Cues      []drivers.Hand `toml:"cues"`
	Sets      int            `toml:"sets"`
	LeadIn    float64        `toml:"lead_in"`
	Rest      float64        `toml:"rest"`
	Jitter    float64        `toml:"jitter"`
	Prepare   float64        `toml:"prepare"`
	Move      float64        `toml:"move"`
	RunLength int            `toml:"run_length"`
	RunBreak  float64        `toml:"run_break"`
	Texts     Texts          `toml:"texts"`
}

// Training is the trials that a decoder learns from. Without sets, only the lead-in is left.
type Training struct {
	Trials
	Eyes      float64 `toml:"eyes"`
	StopEarly bool    `toml:"stop_early"`
}

// Testing is the trials that a decoder is scored on.
type Testing struct {
	Trials
	Feedback float64 `toml:"feedback"`
}

// Texts replace the usual words of the cues.
type Texts struct {
	Left    string `toml:"left"`
	Right   string `toml:"right"`
	Both    string `toml:"both"`
	Neither string `toml:"neither"`
}

// For returns the protocol's own words for a cue, or nothing.
func (t Texts) For(hand drivers.Hand) string {
	switch hand {
	case drivers.Left:
		return t.Left
	case drivers.Right:
		return t.Right
	case drivers.Both:
		return t.Both
	case drivers.Neither:
		return t.Neither
	}
	return ""
}

// Calibration says how the decoder is fitted.
type Calibration struct {
	Decoder      string     `toml:"decoder"`
	Channels     []string   `toml:"channels"`
	Window       [2]float64 `toml:"window"`
	Band         [2]float64 `toml:"band"`
	Filter       [2]float64 `toml:"filter"`
	Notch        float64    `toml:"notch"`
	RegressEOG   bool       `toml:"regress_eog"`
	Discriminant string     `toml:"discriminant"`
	Gamma        *float64   `toml:"gamma"`
	Prior        string     `toml:"prior"`
	Recordings   []string   `toml:"recordings"`
	Start        string     `toml:"start"`
}

// Labels lists the events of a recording that stand for each cue.
type Labels struct {
	Left    []string `toml:"left"`
	Right   []string `toml:"right"`
	Both    []string `toml:"both"`
	Neither []string `toml:"neither"`
}

// Hand tells which cue an event label stands for, whatever its case.
func (l Labels) Hand(label string) (drivers.Hand, bool) {
	for i, labels := range [][]string{l.Left, l.Right, l.Both, l.Neither} {
		if slices.ContainsFunc(labels, func(known string) bool { return strings.EqualFold(known, label) }) {
			return hands[i], true
		}
	}
	return "", false
}

var hands = []drivers.Hand{drivers.Left, drivers.Right, drivers.Both, drivers.Neither}

// Class returns the index, among Classes, that a cue belongs to, or -1 if the task has no use for it.
func (t Task) Class(hand drivers.Hand) int {
	switch {
	case t == Side:
		return slices.Index(hands[:2], hand)
	case hand == drivers.Neither:
		return 0
	case slices.Contains(hands, hand):
		return 1
	}
	return -1
}

// Classes names the task's two classes, with the events of ours and of other programs that mark them.
func (p Protocol) Classes() []model.Class {
	r := p.Replay
	if p.Task == Side {
		return []model.Class{{Name: "left", Labels: r.Left}, {Name: "right", Labels: r.Right}}
	}
	return []model.Class{{Name: "rest", Labels: r.Neither}, {Name: "move", Labels: slices.Concat(r.Left, r.Right, r.Both)}}
}

// Trains reports whether the visitor gets cues to learn from.
func (p Protocol) Trains() bool { return p.Game == PlayPong && p.Train.Sets > 0 }

// defaults fill in what a file leaves out. Stored protocols rely on them, so they must not change.
func defaults() Protocol {
	timing := Trials{Sets: 8, LeadIn: 3, Rest: 1, Prepare: 1, Move: 3}
	return Protocol{
		Version: version, Game: PlayPong, Task: Move, Style: Text,
		Train:     Training{Trials: timing, StopEarly: true},
		Calibrate: Calibration{Window: [2]float64{0.5, 2.5}},
		Test:      Testing{Trials: timing, Feedback: 1},
		Pong:      DefaultPong(),
		Bucket:    DefaultBucket(),
		Replay: Labels{
			Left:    []string{"train/left", "test/left", "T1", "769", "left"},
			Right:   []string{"train/right", "test/right", "T2", "770", "right"},
			Both:    []string{"train/both", "test/both", "both", "move"},
			Neither: []string{"train/neither", "test/neither", "T0", "neither", "rest"},
		},
	}
}

// fillCues gives a file that names no cues the usual ones for its task.
func (p *Protocol) fillCues() {
	train := []drivers.Hand{drivers.Left, drivers.Right, drivers.Neither, drivers.Neither}
	test := []drivers.Hand{drivers.Both, drivers.Neither}
	if p.Task == Side {
		train, test = []drivers.Hand{drivers.Left, drivers.Right}, []drivers.Hand{drivers.Left, drivers.Right}
	}
	if p.Train.Cues == nil {
		p.Train.Cues = train
	}
	if p.Test.Cues == nil {
		p.Test.Cues = test
	}
}
